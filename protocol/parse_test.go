package protocol

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNumbersAsPeopleTypeThem(t *testing.T) {
	volts, degrees, seconds := Scale{Unit: Volt, Decimals: 2}, Scale{Unit: Celsius}, Scale{Unit: Second}
	for _, text := range []string{
		"4.15", "4,15", " 4.15 V ", "4,15v", "4.150", "+4.15", "415e-2",
		"4.150000000000001", "4.1500001", "4.15\u00a0V", "４．１５",
	} {
		raw, err := volts.Parse(text)
		require.NoError(t, err, text)
		require.EqualValues(t, 415, raw, text)
	}
	for _, text := range []string{"-18", "−18 °C", "–18C", "-18ºc", "-18℃", "-18.0"} {
		raw, err := degrees.Parse(text)
		require.NoError(t, err, text)
		require.EqualValues(t, -18, raw, text)
	}
	for _, c := range []struct {
		scale      Scale
		text, want string
	}{
		{volts, " ", "empty"},
		{volts, "4.155", "use 4.15 V or 4.16 V"},
		{volts, "4150 mV", "give it in volts"},
		{volts, "4.1.5", "not a number"},
		{volts, "NaN", "not a number"},
		{volts, "1e99", "too large"},
		{degrees, "-0.5", "use -1 °C or 0 °C"},
		{degrees, "140 °F", "wrong unit"},
		{seconds, "1,000", "thousands or a fraction"},
		{Scale{Unit: Second, Decimals: 3, Factor: 25}, "0.03", "use 0.025 s or 0.050 s"},
	} {
		_, err := c.scale.Parse(c.text)
		require.ErrorContains(t, err, c.want, c.text)
	}
}

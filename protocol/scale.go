package protocol

import (
	"strconv"
	"strings"
)

// Raw is a number in a board's own resolution. Its [Scale] gives it meaning.
type Raw int64

// Unit is a unit's symbol.
type Unit string

// The units that the families use.
const (
	Volt        Unit = "V"
	Millivolt   Unit = "mV"
	Ampere      Unit = "A"
	Milliampere Unit = "mA"
	Celsius     Unit = "°C"
	AmpereHour  Unit = "Ah"
	WattHour    Unit = "Wh"
	Percent     Unit = "%"
	Second      Unit = "s"
)

// Scale turns a [Raw] into a decimal: raw × Factor / 10^Decimals, in Unit.
// Steps of 10 mV are {Volt, 2, 1}, and steps of 25 ms are {Second, 3, 25}.
type Scale struct {
	Unit     Unit
	Decimals int
	Factor   int64 // 0 counts as 1
}

func (s Scale) factor() int64 { return max(s.Factor, 1) }

// Number formats raw without its unit: "4.15".
func (s Scale) Number(raw Raw) string {
	n, sign := int64(raw)*s.factor(), ""
	if n < 0 {
		n, sign = -n, "-"
	}
	digits := strconv.FormatInt(n, 10)
	if s.Decimals == 0 {
		return sign + digits
	}
	digits = strings.Repeat("0", max(0, s.Decimals+1-len(digits))) + digits
	point := len(digits) - s.Decimals
	return sign + digits[:point] + "." + digits[point:]
}

// Format formats raw with its unit: "4.15 V".
func (s Scale) Format(raw Raw) string {
	if s.Unit == "" {
		return s.Number(raw)
	}
	return s.Number(raw) + " " + string(s.Unit)
}

// Milli gives raw in thousandths of the unit, so that numbers of different
// resolution can be compared. Finer digits are cut off.
func (s Scale) Milli(raw Raw) int64 {
	return int64(raw) * s.factor() * 1000 / pow10(s.Decimals)
}

func pow10(n int) int64 {
	power := int64(1)
	for range n {
		power *= 10
	}
	return power
}

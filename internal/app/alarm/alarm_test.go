package alarm_test

import (
	"packwright/internal/app/alarm"
	"packwright/protocol"
	"packwright/protocol/pace"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSummaryNamesTheCellWhereThereIsOne(t *testing.T) {
	r := protocol.Reading{
		Cells: []protocol.Millivolts{3300, 2750, 4224},
		Flags: map[protocol.Key]bool{
			"cell_under_voltage_warning": true, "cell_over_voltage": true, "charger_reversed": true, "charging": true,
		},
	}
	require.Equal(t, "Cell 3 over-voltage, 4.224 V; Charger reversed; Cell 2 voltage low, 2.750 V",
		alarm.Summary(alarm.Active(pace.Family(), r)))
	r.Cells = nil
	require.Equal(t, "Cell over-voltage; Charger reversed; Cell voltage low",
		alarm.Summary(alarm.Active(pace.Family(), r)))
}

func TestATemperatureAlarmNamesASensorThatItWatches(t *testing.T) {
	r := protocol.Reading{
		Values: protocol.Values{
			"sensor_1_temperature_c": 250, "sensor_2_temperature_c": -50,
			"mosfet_temperature_c": 900, "ambient_temperature_c": -100,
		},
		Flags: map[protocol.Key]bool{"charge_under_temperature": true, "mosfet_over_temperature": true},
	}
	require.Equal(t, "Charge under-temperature: Sensor 2, -5.0 °C; MOSFET over-temperature: MOSFET, 90.0 °C",
		alarm.Summary(alarm.Active(pace.Family(), r)))
	require.Equal(t, map[protocol.Key]bool{"sensor_2_temperature_c": false, "mosfet_temperature_c": true},
		alarm.Sensors(pace.Family(), r, nil))
}

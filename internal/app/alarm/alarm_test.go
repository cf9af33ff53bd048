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

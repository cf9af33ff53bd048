package inspect

import (
	"fmt"
	"packwright/internal/app/alarm"
	"packwright/protocol"
	"strings"
)

// limitSlack, in percent, allows for a charger's tolerance and for the sag under load.
const limitSlack = 5

// voltageLimits holds a battery's voltage against the range that it says it allows.
func (j *judge) voltageLimits(b subject) {
	voltage, _ := j.Family.Value(protocol.RoleVoltage)
	c := b.course(voltage)
	if c.readings == 0 || j.tripped(b) || j.found(b.ID, 0, Unreadable) {
		return
	}
	lowest, highest := voltage.Scale.Milli(c.lowest), voltage.Scale.Milli(c.highest)
	for _, limit := range j.Family.Values {
		raw := b.Last.Values[limit.Key]
		allowed := limit.Scale.Milli(raw)
		var nearest protocol.Raw
		switch {
		case allowed <= 0:
			continue
		case limit.Key == j.Family.Protection.MaxVoltage && 100*lowest > (100+limitSlack)*allowed:
			nearest = c.lowest
		case limit.Key == j.Family.Protection.MinVoltage && 100*highest < (100-limitSlack)*allowed:
			nearest = c.highest
		default:
			continue
		}
		j.add(BeyondLimit, Warn, at(b.ID),
			fmt.Sprintf("It is at %s and gives its own %s as %s, yet it has not tripped.",
				voltage.Scale.Format(nearest), strings.ToLower(limit.Label), limit.Scale.Format(raw)),
			"Stop charging and discharging, and check the voltage with a meter.")
	}
}

// flat finds an empty battery that raises no alarm of its own.
func (j *judge) flat(b subject) {
	charge, reported := j.Family.Milli(b.Last, protocol.RoleCharge)
	if !reported || charge >= alarm.EmptyBelow || len(b.Alarms) > 0 || j.found(b.ID, 0, Unreadable) {
		return
	}
	mv, _ := j.Family.Milli(b.Last, protocol.RoleVoltage)
	j.add(Flat, Warn, at(b.ID), fmt.Sprintf("It reports no charge left, at %s.", protocol.Millivolts(mv)),
		"Before charging it, check that this voltage is one that its maker allows.")
}

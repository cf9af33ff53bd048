package scan

import (
	"packwright/protocol/families"
	"packwright/protocol/sim"
)

// Demo returns the query with simulated boards in place of the ports.
func (q Query) Demo() Query {
	if q.Family == nil {
		q.Family = families.All()[0]
	}
	q.Ports, q.Port, q.Baud = sim.NewDemo(q.Family), sim.DemoPort, 0
	return q
}

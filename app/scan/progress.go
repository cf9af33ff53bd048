package scan

import (
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/protocol"
	"slices"
	"sync"
)

// Step is what a search is trying, and how far it is.
type Step struct {
	Port   string
	Family *protocol.Family
	IDs    []protocol.ID
	// Done of Total addresses have been tried, over all ports and families.
	// Most searches end long before Total.
	Done, Total int
}

func (s Step) String() string {
	noun := "IDs"
	if len(s.IDs) == 1 {
		noun = "ID"
	}
	return fmt.Sprintf("Trying %s, %s %s, on %s", s.Family.Title, noun, connection.FormatIDs(s.IDs), s.Port)
}

// reporter adds up the progress of all ports.
type reporter struct {
	query Query

	mu      sync.Mutex
	done    map[string]int
	perPort int
	ports   int
	ended   bool
}

func newReporter(q Query, plan []turn, ports int) *reporter {
	r := &reporter{query: q, done: map[string]int{}, ports: ports}
	for _, t := range plan {
		r.perPort += len(t.ids)
	}
	return r
}

// report says that a port has had so many addresses tried. A turn's first report has begins set.
func (r *reporter) report(portName string, t turn, done int, begins bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done[portName] = min(max(done, r.done[portName]), r.perPort)
	if r.ended {
		return
	}
	step := Step{Port: portName, Family: t.family, IDs: slices.Sorted(slices.Values(t.ids)), Total: r.perPort * r.ports}
	for _, n := range r.done {
		step.Done += n
	}
	if begins && r.query.Status != nil {
		r.query.Status(step.String())
	}
	if r.query.Progress != nil {
		r.query.Progress(step)
	}
}

// finish counts a port as done, however far it got.
func (r *reporter) finish(portName string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done[portName] = r.perPort
}

// slowest says how far the port is that has most left to do.
func (r *reporter) slowest() (done, total int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.done) < r.ports {
		return 0, r.perPort
	}
	return slices.Min(slices.Collect(maps.Values(r.done))), r.perPort
}

// end stops all reports.
func (r *reporter) end() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.ended = true
}

package inspect

import "time"

const (
	// swingFrom is the least move of a board's median, in mV, that counts as a swing.
	swingFrom = 20
	// swingWithin keeps a slow discharge from adding up to a swing.
	swingWithin = 3 * time.Second
	// enoughSwings outvote those in which a reading was taken in mid-step.
	enoughSwings = 10
)

// swingFinder measures a load that never settles, as on a drive. One swing
// proves nothing, but a high resistance shows in nearly all of them.
type swingFinder struct {
	// from is the reading that the next swing is measured from, or nil.
	from  *sample
	total stepTotal
}

// restart keeps the next reading from being compared with those before.
func (f *swingFinder) restart() { f.from = nil }

func (f *swingFinder) observe(s sample) {
	switch {
	case f.from == nil || len(s.Cells) < fewestCells:
	case abs(s.median-f.from.median) >= swingFrom:
		f.total.add(measure([]sample{*f.from}, []sample{s}))
	case s.Time.Sub(f.from.Time) < swingWithin:
		return
	}
	from := s
	f.from = &from
}

// enough reports whether there were swings enough to judge the cells by.
func (f *swingFinder) enough() bool { return f.total.count >= enoughSwings }

// names reports whether a cell moved too far in two swings out of three.
func (f *swingFinder) names(index int) bool {
	return f.enough() && 3*f.total.cells[index].count >= 2*f.total.count
}

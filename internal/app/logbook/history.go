package logbook

import (
	"iter"
	"slices"
)

// History is all that can be read of a pack, oldest first.
type History struct {
	Pack   Pack
	Visits []Visit
	Swaps  []Swap
}

// LastNumber is the number of the last visit, or 0.
func (h History) LastNumber() int {
	if len(h.Visits) == 0 {
		return 0
	}
	return h.Visits[len(h.Visits)-1].Number()
}

// History reads every record. Those that it passes over are in the result's Pack.Problems.
func (p Pack) History() History {
	p.Problems = slices.Clone(p.Problems)
	h := History{Visits: slices.Collect(p.Newest())}
	slices.Reverse(h.Visits)
	for _, file := range p.files() {
		if file.kind != swapKind {
			continue
		}
		swap := Swap{Header: Header{File: file.Name()}}
		if err := load(p.path(file.Name()), &swap); err != nil {
			p.note(file.Name(), err)
		} else {
			h.Swaps = append(h.Swaps, swap)
		}
	}
	p.Visits = len(h.Visits)
	h.Pack = p
	return h
}

// Newest reads the visits one by one, newest first. It adds those that it passes over to Problems.
func (p *Pack) Newest() iter.Seq[Visit] {
	return func(yield func(Visit) bool) {
		for _, file := range slices.Backward(p.files()) {
			if file.kind != visitKind {
				continue
			}
			visit := Visit{Header: Header{File: file.Name()}}
			if err := load(p.path(file.Name()), &visit); err != nil {
				p.note(file.Name(), err)
			} else if !yield(visit) {
				return
			}
		}
	}
}

package heatmap

import (
	"packwright/protocol"
	"slices"
	"testing"
)

func TestAWildCellLeavesTheScaleAlone(t *testing.T) {
	cells := append(slices.Repeat([]protocol.Millivolts{3700, 3704, 3708}, 5), 0)
	if got, want := New(cells), (Scale{3704, leastReach}); got != want {
		t.Errorf("scale = %v, want %v", got, want)
	}
}

func TestTenMillivoltsShowInTheWidestPack(t *testing.T) {
	s := New([]protocol.Millivolts{3000, 3200, 3400, 3600, 3800})
	middle, below, above := s.Color(3400), s.Color(3390), s.Color(3410)
	if middle.R-below.R < 25 || middle.B-above.B < 25 || below.B <= below.R || above.R <= above.B {
		t.Errorf("colours = %v, %v, %v; want clearly blue, white and orange", below, middle, above)
	}
}

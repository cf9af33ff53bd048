package heatmap

import (
	"image/color"
	"math"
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

// luminance and the ratio of 4.5 are those of the web's accessibility guidelines.
func luminance(c color.NRGBA) float64 {
	linear := func(channel uint8) float64 { return math.Pow((float64(channel)/255+0.055)/1.055, 2.4) }
	return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B)
}

func TestTheDarkScaleIsDarkAndItsTextCanBeRead(t *testing.T) {
	s := Scale{3700, mostReach}
	for mv := s.Median - s.Reach; mv <= s.Median+s.Reach; mv += 5 {
		ground := luminance(s.DarkColor(mv))
		if contrast := (luminance(DarkInk()) + 0.05) / (ground + 0.05); ground > 0.2 || contrast < 4.5 {
			t.Errorf("%s: luminance %.2f, contrast %.1f", mv, ground, contrast)
		}
	}
}

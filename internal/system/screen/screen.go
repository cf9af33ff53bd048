// Package screen fits a window to the part of the screen that the taskbar leaves.
package screen

import "math"

// Size is a width and a height.
type Size struct{ Width, Height float32 }

// Room is what a screen offers a window's contents.
type Room struct {
	// Pixels is the work area, less the window's title bar and borders.
	Pixels Size
	// Scale is the user's setting: 1.5 for 150 %.
	Scale float32
}

// smallestTenths is the scale below which text cannot be read. A window then overhangs.
const smallestTenths = 7

// Fit gives the scale to draw at, and the window's size in units of it. The scale is the
// user's, unless the least size would not fit: smaller text is better than a hidden Cancel.
func (r Room) Fit(wanted, least Size) (scale float32, size Size) {
	// Fyne draws at whole tenths only, so 125 % becomes 1.3.
	tenths := math.Round(float64(r.Scale) * 10)
	fitting := math.Floor(10 * float64(min(r.Pixels.Width/least.Width, r.Pixels.Height/least.Height)))
	scale = float32(min(tenths, max(fitting, smallestTenths))) / 10
	fit := func(wanted, least, pixels float32) float32 {
		return max(least, min(wanted, float32(math.Floor(float64(pixels/scale)))))
	}
	size.Width = fit(wanted.Width, least.Width, r.Pixels.Width)
	size.Height = fit(wanted.Height, least.Height, r.Pixels.Height)
	return scale, size
}

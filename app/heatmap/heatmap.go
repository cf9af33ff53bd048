// Package heatmap is the rule that colours cells by their distance from the
// pack's median, for the window and the report alike.
package heatmap

import (
	"image/color"
	"math"
	"packwright/app/tally"
	"packwright/protocol"
	"slices"
)

const (
	// leastReach keeps a millivolt of noise pale.
	leastReach = 20
	// mostReach keeps 10 mV at a fifth of the way to full colour.
	mostReach = 50
)

// Scale runs from blue at Median-Reach, through near white, to orange at
// Median+Reach. It has no red, which is kept for faults.
type Scale struct{ Median, Reach protocol.Millivolts }

// New fits a scale to cells. The furthest tenth has no say in its reach, so
// that a wild cell does not wash out the rest.
func New(cells []protocol.Millivolts) Scale {
	if len(cells) == 0 {
		return Scale{Reach: leastReach}
	}
	median := tally.Median(cells)
	distances := make([]protocol.Millivolts, len(cells))
	for i, mv := range cells {
		distances[i] = max(mv-median, median-mv)
	}
	slices.Sort(distances)
	// Steps of 10 mV keep the legend round, and still from one reading to the next.
	reach := (distances[(len(distances)-1)*9/10] + 9) / 10 * 10
	return Scale{median, min(max(reach, leastReach), mostReach)}
}

// Position places a voltage from -1 (full blue) to 1 (full orange).
func (s Scale) Position(mv protocol.Millivolts) float64 {
	return min(max(float64(mv-s.Median)/float64(max(s.Reach, 1)), -1), 1)
}

// Color is a cell's background. [Ink] can be read on all of them.
func (s Scale) Color(mv protocol.Millivolts) color.NRGBA {
	middle, end := color.NRGBA{0xF4, 0xF4, 0xF1, 0xFF}, color.NRGBA{0xF0, 0x9A, 0x2E, 0xFF}
	position := s.Position(mv)
	if position < 0 {
		end = color.NRGBA{0x55, 0x9B, 0xD8, 0xFF}
	}
	mix := func(from, to uint8) uint8 {
		return uint8(math.Round(float64(from) + (float64(to)-float64(from))*math.Abs(position)))
	}
	return color.NRGBA{mix(middle.R, end.R), mix(middle.G, end.G), mix(middle.B, end.B), 0xFF}
}

// Ink is the colour of text on a cell, in a light theme or a dark one.
func Ink() color.NRGBA { return color.NRGBA{0x14, 0x1A, 0x21, 0xFF} }

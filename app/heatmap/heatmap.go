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

// Scale runs from blue at Median-Reach, through a neutral grey, to orange at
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

// Color is a cell's background on a light ground. [Ink] can be read on all of them.
func (s Scale) Color(mv protocol.Millivolts) color.NRGBA {
	return s.between(rgb(0x559BD8), rgb(0xF4F4F1), rgb(0xF09A2E), mv)
}

// DarkColor is [Scale.Color] for a dark ground: the median is near black, and
// cells grow brighter as they stray. [DarkInk] can be read on all of them.
func (s Scale) DarkColor(mv protocol.Millivolts) color.NRGBA {
	return s.between(rgb(0x1F6BB8), rgb(0x2B3038), rgb(0xA35A08), mv)
}

// Ink is the colour of text on a [Scale.Color].
func Ink() color.NRGBA { return rgb(0x141A21) }

// DarkInk is the colour of text on a [Scale.DarkColor].
func DarkInk() color.NRGBA { return rgb(0xF2F4F7) }

func (s Scale) between(low, middle, high color.NRGBA, mv protocol.Millivolts) color.NRGBA {
	end, position := high, s.Position(mv)
	if position < 0 {
		end = low
	}
	mix := func(from, to uint8) uint8 {
		return uint8(math.Round(float64(from) + (float64(to)-float64(from))*math.Abs(position)))
	}
	return color.NRGBA{mix(middle.R, end.R), mix(middle.G, end.G), mix(middle.B, end.B), 0xFF}
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xFF}
}

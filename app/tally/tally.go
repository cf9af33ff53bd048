// Package tally finds what is typical of a pack, so that every page and report
// blames the same odd board or cell.
package tally

import "slices"

// Commonest returns the value that occurs most often. A tie goes to the one
// that comes first, and no values give the zero value.
func Commonest[T comparable](values []T) T {
	counts := map[T]int{}
	for _, value := range values {
		counts[value]++
	}
	var commonest T
	most := 0
	for _, value := range values {
		if counts[value] > most {
			commonest, most = value, counts[value]
		}
	}
	return commonest
}

// Median gives the middle of some values, or 0 for none.
func Median[T ~int32 | ~int64](values []T) T {
	if len(values) == 0 {
		return 0
	}
	var room [32]T // enough for a board's cells without an allocation
	sorted := append(room[:0], values...)
	slices.Sort(sorted)
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

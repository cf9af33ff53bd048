// Package tally finds what most boards of a pack agree on, so that every page
// and report blames the same odd one.
package tally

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

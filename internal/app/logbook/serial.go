package logbook

import (
	"strings"
	"time"
	"unicode"
)

// Telling reports whether a serial number can tell one board from another. A
// factory's placeholder cannot: a blank, one repeated character, counting up, or a date.
func Telling(serial string) bool {
	for part := range strings.SplitSeq(serial, " / ") { // some boards have two
		if !placeholder(strings.TrimSpace(part)) {
			return true
		}
	}
	return false
}

func placeholder(text string) bool {
	bare := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, text)
	if bare == "" || strings.Trim(bare, bare[:1]) == "" {
		return true
	}
	const counting = "0123456789012345678901234567890"
	if len(bare) >= 6 && (strings.HasPrefix(counting, bare) || strings.HasPrefix(counting[1:], bare)) {
		return true
	}
	for _, layout := range []string{"Jan _2 2006", "2006-01-02", "2006/01/02", "2006.01.02", "20060102"} {
		if date, err := time.Parse(layout, text); err == nil && date.Year()/100 == 20 {
			return true
		}
	}
	return false
}

// Distinct reports whether a serial number is telling, and no two boards of the line have it.
func Distinct(line []Member, serial string) bool { return Telling(serial) && !shared(line, serial) }

func shared(line []Member, serial string) bool {
	count := 0
	for _, m := range line {
		if m.Serial == serial {
			count++
		}
	}
	return count > 1
}

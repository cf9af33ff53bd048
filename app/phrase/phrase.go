// Package phrase holds the bits of English that findings and the window both need.
package phrase

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

// Count gives a number with its noun, whose plural must end in s: "1 cell" or "12 cells".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Capital puts the first letter in upper case.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

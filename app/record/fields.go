package record

import (
	"bytes"
	"math"
	"packwright/protocol"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// splitFields appends a line's fields, trimmed and without their quotes. Unlike
// encoding/csv it allocates nothing, and a stray quote costs one line only.
func splitFields(fields [][]byte, line []byte, separator byte) [][]byte {
	start, quoted := 0, false
	for i, c := range line {
		if c == '"' {
			quoted = !quoted
		} else if c == separator && !quoted {
			fields, start = append(fields, bare(line[start:i])), i+1
		}
	}
	return append(fields, bare(line[start:]))
}

func bare(field []byte) []byte {
	if n := len(field); n == 0 || isDigit(field[0]) && isDigit(field[n-1]) {
		return field
	}
	return bytes.Trim(field, "\"' \t\u00a0\uFEFF")
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func blank(fields [][]byte) bool {
	for _, field := range fields {
		if len(field) > 0 {
			return false
		}
	}
	return true
}

// parseNumber reads a decimal with a point or a comma, to the nearest step of scale.
func parseNumber(field []byte, scale protocol.Scale) (protocol.Raw, bool) {
	if raw, ok := parsePlain(field, scale); ok {
		return raw, true
	}
	value, err := strconv.ParseFloat(unformatted(string(field), scale.Unit), 64)
	steps := math.Round(value * math.Pow10(scale.Decimals) / float64(max(scale.Factor, 1)))
	if err != nil || math.IsNaN(steps) || math.Abs(steps) > math.MaxInt32 {
		return 0, false
	}
	return protocol.Raw(steps), true
}

// unformatted undoes a spreadsheet's number format: a unit, a decimal comma,
// wide digits, and the other ways of writing a minus.
func unformatted(text string, unit protocol.Unit) string {
	text = strings.ToLower(norm.NFKC.String(text))
	text = strings.TrimSpace(strings.TrimSuffix(text, strings.ToLower(string(unit))))
	text = strings.Replace(strings.Replace(text, ",", ".", 1), "−", "-", 1)
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		return "-" + text[1:len(text)-1]
	}
	if number, ok := strings.CutSuffix(text, "-"); ok {
		return "-" + number
	}
	return text
}

// parsePlain reads numbers as they are recorded, exactly and quickly.
func parsePlain(field []byte, scale protocol.Scale) (protocol.Raw, bool) {
	digits, negative := bytes.CutPrefix(field, []byte("-"))
	if len(digits) == 0 || len(digits) > 9 || !isDigit(digits[0]) || scale.Factor > 1 {
		return 0, false
	}
	var raw protocol.Raw
	decimals := 0
	for i, c := range digits {
		switch {
		case isDigit(c):
			raw = raw*10 + protocol.Raw(c-'0')
		case (c == '.' || c == ',') && decimals == 0:
			decimals = len(digits) - 1 - i
		default:
			return 0, false
		}
	}
	for ; decimals < scale.Decimals; decimals++ {
		raw *= 10
	}
	if negative {
		raw = -raw
	}
	return raw, decimals == scale.Decimals
}

// isAbsent recognises an empty field, and what other programs write for one.
func isAbsent(field []byte) bool {
	if len(field) == 0 || isDigit(field[len(field)-1]) {
		return len(field) == 0
	}
	switch strings.ToLower(string(field)) {
	case "-", "na", "n/a", "#n/a", "nan", "null", "none":
		return true
	}
	return false
}

package record

import (
	"bytes"
	"packwright/protocol"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const timeLayout = "2006-01-02T15:04:05.000-07:00"

// row builds one line of CSV in a buffer that is used again.
type row struct {
	decimalComma bool
	line         []byte
}

func (r *row) separator() byte {
	if r.decimalComma {
		return ';'
	}
	return ','
}

func (r *row) empty() { r.line = append(r.line, r.separator()) }

func (r *row) time(t time.Time) {
	r.line = t.AppendFormat(r.line, timeLayout)
	r.empty()
}

// localTimes adds the time twice, since no one form is a time to every spreadsheet: Excel
// wants a space before the hour, and LibreOffice by default a T. Neither takes an offset.
func (r *row) localTimes(t time.Time) {
	for _, layout := range []string{time.DateTime, "2006-01-02T15:04:05"} {
		r.line = t.AppendFormat(r.line, layout)
		r.empty()
	}
}

func (r *row) seconds(milliseconds int64) {
	r.decimal(strconv.FormatFloat(float64(milliseconds)/1000, 'f', 3, 64))
}

func (r *row) number(scale protocol.Scale, raw protocol.Raw) { r.decimal(scale.Number(raw)) }

func (r *row) decimal(number string) {
	start := len(r.line)
	r.line = append(r.line, number...)
	if point := bytes.IndexByte(r.line[start:], '.'); point >= 0 && r.decimalComma {
		r.line[start+point] = ','
	}
	r.empty()
}

func (r *row) integer(n int) { r.number(protocol.Scale{}, protocol.Raw(n)) }

func (r *row) text(text string) {
	text = defused(text)
	if strings.ContainsAny(text, `,;"`) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	r.line = append(r.line, text...)
	r.empty()
}

// end returns the line, which is valid until the next field is added.
func (r *row) end() []byte {
	r.line = append(r.line[:len(r.line)-1], '\r', '\n')
	line := r.line
	r.line = r.line[:0]
	return line
}

// defused keeps text on one line, and puts an apostrophe before whatever a
// spreadsheet could take for a formula, whichever separator it splits on.
func defused(text string) string {
	var safe strings.Builder
	mayStartField := true
	for _, c := range text {
		if unicode.IsControl(c) {
			c = ' '
		}
		if mayStartField && strings.ContainsRune("=+-@", c) {
			safe.WriteByte('\'')
		}
		safe.WriteRune(c)
		mayStartField = c == ',' || c == ';' || mayStartField && (unicode.IsSpace(c) || c == '"')
	}
	return safe.String()
}

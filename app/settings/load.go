package settings

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"packwright/app/textfile"
	"packwright/protocol"
	"packwright/protocol/families"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/tailscale/hujson"
	"golang.org/x/text/encoding/japanese"
)

const (
	largestFile = 1 << 20
	// mostBrackets is far more than a file for 247 boards has, and keeps the parser's recursion short.
	mostBrackets = 2000
)

// Load reads a settings file as people save and type them. It does not check
// ranges, which only a board knows for certain: see [File.Check] and [Prepare].
func Load(path string) (File, error) {
	data, err := readLimited(path)
	if err != nil {
		return File{}, fmt.Errorf("cannot read %s: %w", path, textfile.Cause(err))
	}
	file, err := Parse(data)
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(file, largestFile+1))
}

// Parse is [Load] for a file's contents.
func Parse(data []byte) (File, error) {
	if len(data) > largestFile {
		return File{}, errors.New("the file is over 1 MB, too large to be a settings file; pick another")
	}
	text, err := io.ReadAll(textfile.NewReader(bytes.NewReader(data)))
	if err != nil {
		return File{}, fmt.Errorf("the file is not text: %w", err)
	}
	// Old editors end a file in Ctrl-Z and a line in CR alone; a last comment needs its newline.
	trimmed := strings.TrimRight(string(text), "\x1a\x00\r\n")
	text = []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(trimmed) + "\n")
	if len(bytes.TrimSpace(text)) == 0 {
		return File{}, errors.New("the file is empty")
	}
	if bytes.Count(text, []byte("{"))+bytes.Count(text, []byte("[")) > mostBrackets {
		return File{}, errors.New("the file is nested deeper than a settings file; pick another")
	}
	root, err := hujson.Parse(text)
	if err != nil {
		remedy := ""
		if textfile.InCodePage(data) {
			if file, ok := parseShiftJIS(data); ok {
				return file, nil
			}
			remedy = ", perhaps because it is not Unicode: save it as UTF-8"
		}
		return File{}, fmt.Errorf("%s; the file is not valid JSON there%s",
			strings.TrimPrefix(err.Error(), "hujson: "), remedy)
	}
	file, err := (&parser{text: text}).file(root)
	accented := strings.ContainsFunc(file.Note, func(r rune) bool { return r > unicode.MaxASCII })
	file.NoteGuessed = accented && textfile.InCodePage(data)
	return file, err
}

// parseShiftJIS tries the Japanese code page, in which half of a character can read as a backslash.
func parseShiftJIS(data []byte) (File, bool) {
	text, err := japanese.ShiftJIS.NewDecoder().Bytes(data)
	if err != nil {
		return File{}, false
	}
	file, err := Parse(text)
	file.NoteGuessed = true
	return file, err == nil
}

type parser struct {
	text   []byte
	family *protocol.Family
	// saved is set for a file from boards, which must open whatever they held.
	saved bool
}

// field is one member of an object.
type field struct {
	name  string // trimmed and in lower case
	value hujson.Value
	line  int
}

func (f field) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %s: %w", f.line, f.name, fmt.Errorf(format, args...))
}

// fields lists an object's members, and refuses a name given twice.
func (p *parser) fields(of field) ([]field, error) {
	object, ok := of.value.Value.(*hujson.Object)
	if !ok {
		return nil, of.errorf("expected keys and values in { }")
	}
	fields := make([]field, len(object.Members))
	lines := map[string]int{}
	line, counted := 1, 0
	for i, m := range object.Members {
		line += bytes.Count(p.text[counted:m.Name.StartOffset], []byte("\n"))
		counted = m.Name.StartOffset
		name, _ := m.Name.Value.(hujson.Literal)
		f := field{protocol.Fold(name.String()), m.Value, line}
		if first, twice := lines[f.name]; twice {
			return nil, f.errorf("the key is given twice, first on line %d; keep one", first)
		}
		fields[i], lines[f.name] = f, line
	}
	return fields, nil
}

func (f field) literal() (hujson.Literal, error) {
	literal, ok := f.value.Value.(hujson.Literal)
	switch {
	case !ok:
		return nil, f.errorf("the value is nested deeper than the format allows; give a single value")
	case literal.Kind() == 'n':
		return nil, f.errorf("the value is empty (null); give one, or leave the key out")
	default:
		return literal, nil
	}
}

func (f field) text() (string, error) {
	literal, err := f.literal()
	if err != nil {
		return "", err
	}
	return literal.String(), nil
}

func (p *parser) file(root hujson.Value) (File, error) {
	fields, err := p.fields(field{"the file", root, 1})
	if err != nil {
		return File{}, err
	}
	if err := p.header(fields); err != nil {
		return File{}, err
	}
	_, p.saved = findField(fields, "saved_at")
	file := File{Family: p.family}
	for _, f := range fields {
		if err := p.member(&file, f); err != nil {
			return File{}, err
		}
	}
	if file.Shared == nil && file.Overrides == nil {
		return File{}, errors.New(`the key "settings" is missing; put the values in "settings": { }`)
	}
	return file, nil
}

// header reads the format and family, without which nothing else has a meaning.
func (p *parser) header(fields []field) error {
	for _, part := range []struct {
		name, example string
		read          func(string) error
	}{{"format", "1", checkFormat}, {"family", `"` + families.All()[0].Name + `"`, p.setFamily}} {
		f, ok := findField(fields, part.name)
		if !ok {
			return missingKey(fields, part.name, part.example)
		}
		text, err := f.text()
		if err != nil {
			return err
		}
		if err := part.read(text); err != nil {
			return f.errorf("%w", err)
		}
	}
	return nil
}

func findField(fields []field, name string) (field, bool) {
	for _, f := range fields {
		if f.name == name {
			return f, true
		}
	}
	return field{}, false
}

func missingKey(fields []field, name, example string) error {
	for _, f := range fields {
		if !isTopKey(f.name) && nearest(f.name, topKeys()) == name {
			return f.errorf("%w", unknownKey(f.name, topKeys()))
		}
	}
	return fmt.Errorf(`the key %q is missing; a settings file has a line such as "%s": %s`, name, name, example)
}

func checkFormat(text string) error {
	version, err := protocol.Scale{}.Parse(text)
	switch {
	case err != nil || version < 1:
		return fmt.Errorf("%q is not a format; use %d", text, format)
	case version > format:
		return fmt.Errorf("format %d is newer than this Packwright, which reads format %d; update Packwright",
			version, format)
	default:
		return nil
	}
}

func (p *parser) setFamily(name string) error {
	family, err := families.Named(name)
	if err != nil {
		return err
	}
	p.family = family
	return Supported(p.family)
}

func (p *parser) member(file *File, f field) (err error) {
	switch f.name {
	case "format", "family", "$schema":
	case "note":
		if literal, ok := f.value.Value.(hujson.Literal); !ok || literal.Kind() != 'n' {
			file.Note, err = f.text()
		}
	case "saved_at":
		file.SavedAt, err = f.time()
	case "serial_numbers":
		file.Serials, err = byIDs(p, f, field.text)
	case "settings":
		file.Shared, err = p.values(f)
	case "overrides":
		file.Overrides, err = byIDs(p, f, p.values)
	default:
		err = f.errorf("%w, and a file may have %s", unknownKey(f.name, topKeys()), strings.Join(topKeys(), ", "))
	}
	return err
}

func (f field) time() (time.Time, error) {
	text, err := f.text()
	if err != nil {
		return time.Time{}, err
	}
	at, err := time.Parse(time.RFC3339, strings.ToUpper(strings.TrimSpace(text)))
	if err != nil {
		return time.Time{}, f.errorf("%q is not a time; write it as 2026-01-31T14:05:00+01:00, or leave the key out",
			text)
	}
	return at, nil
}

func byIDs[T any](p *parser, of field, read func(field) (T, error)) (map[protocol.ID]T, error) {
	fields, err := p.fields(of)
	if err != nil {
		return nil, err
	}
	table, addresses := map[protocol.ID]T{}, p.family.Addresses
	for _, f := range fields {
		number, err := strconv.ParseUint(f.name, 10, 8)
		id := protocol.ID(number)
		f.name = of.name + " " + strconv.Quote(f.name)
		if err != nil || id < addresses.First || id > addresses.Highest {
			return nil, f.errorf("that is not a %s ID; use %d to %d",
				p.family.Title, addresses.First, addresses.Highest)
		}
		if _, twice := table[id]; twice {
			return nil, f.errorf("ID %d is given twice; keep one", id)
		}
		table[id], err = read(f)
		if err != nil {
			return nil, err
		}
	}
	return table, nil
}

func (p *parser) values(of field) (protocol.Values, error) {
	fields, err := p.fields(of)
	if err != nil {
		return nil, err
	}
	values := protocol.Values{}
	for _, f := range fields {
		s, err := findSetting(p.family, f.name)
		if err != nil {
			return nil, f.errorf("%w", err)
		}
		literal, err := f.literal()
		if err != nil {
			return nil, err
		}
		values[s.Key], err = p.parseLiteral(s, literal)
		if err != nil {
			return nil, f.errorf("%w", err)
		}
	}
	return values, nil
}

// parseLiteral takes a bare number for a choice too: a board can hold a code that has no name.
func (p *parser) parseLiteral(s protocol.Setting, literal hujson.Literal) (protocol.Raw, error) {
	if literal.Kind() != '0' {
		return ParseValue(s, literal.String())
	}
	value, err := s.Scale.ParseNumber(string(literal))
	if err != nil || p.saved && fitsRegister(s, value) {
		return value, err
	}
	return value, checkMagnitude(s, value)
}

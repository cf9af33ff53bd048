package logbook

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"packwright/app/textfile"
	"packwright/internal/app/held"
	"regexp"
	"strings"
	"unicode/utf8"
)

// format is the version of the files that this program writes, and the newest that it reads.
const format = 1

// Why a file cannot be used, besides the system's own errors.
var (
	ErrDamaged = errors.New("is damaged, and is passed over")
	ErrNewer   = errors.New("was written by a newer Packwright; update this one")
)

// Problem is a file that had to be passed over.
type Problem struct {
	Path string
	Err  error
}

func (p Problem) Error() string { return fmt.Sprintf("the logbook's file %s %v", p.Path, p.Err) }

func (p Problem) Unwrap() error { return p.Err }

// document is the content of a file.
type document interface {
	version() int
	// whole reports whether it has what every file of its kind has.
	whole() bool
}

// load reads a file. Of a newer format, whatever this one can make out is left in into.
func load(path string, into document) error {
	data, err := readFile(path)
	if err != nil {
		return fmt.Errorf("cannot be read: %w", textfile.Cause(err))
	}
	err = json.Unmarshal(data, into)
	switch {
	case into.version() > format:
		return ErrNewer
	case err != nil || into.version() < 1 || !into.whole():
		return ErrDamaged
	default:
		return nil
	}
}

// readFile also takes a file that an editor has saved in another encoding.
func readFile(path string) ([]byte, error) {
	file, err := held.Open(path, os.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(file)
	if err != nil || len(data) > 1 && data[0] == '{' && data[1] != 0 && utf8.Valid(data) {
		return data, err
	}
	return io.ReadAll(textfile.NewReader(strings.NewReader(string(data))))
}

// numberList matches an indented list of numbers. A string cannot match, since it holds no raw line break.
var numberList = regexp.MustCompile(`\[\n[-\d,\s]+\]`)

// save writes a file and returns its size. Each list of numbers goes on one line.
func save(path string, content document) (int64, error) {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	if err := encoder.Encode(content); err != nil {
		return 0, fmt.Errorf("cannot save %s: %w", path, err)
	}
	text := numberList.ReplaceAllStringFunc(out.String(), func(list string) string {
		return strings.Join(strings.Fields(list), "")
	})
	return int64(len(text)), textfile.Save(path, []byte(text))
}

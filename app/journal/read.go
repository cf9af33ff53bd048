package journal

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"packwright/app/home"
	"packwright/app/textfile"
	"packwright/internal/app/held"
	"slices"
	"strconv"
)

const longestLine = 16 << 20

// Read returns the entries, oldest first. It passes over lines that a crash cut short.
func Read(dir home.Dir) ([]Entry, error) {
	return readWhere(dir, func([]byte) bool { return true })
}

// Replacing returns at least the entries in which one of the keys had its Old
// value. It decodes few others, so it is quick on a long journal.
func Replacing(dir home.Dir, values []Change) ([]Entry, error) {
	var pairs [][2][]byte
	for _, value := range values {
		pairs = append(pairs, [2][]byte{[]byte(value.Key), []byte(strconv.Quote(value.Old))})
	}
	return readWhere(dir, func(line []byte) bool {
		return slices.ContainsFunc(pairs, func(pair [2][]byte) bool {
			return bytes.Contains(line, pair[1]) && bytes.Contains(line, pair[0])
		})
	})
}

// OfAction returns the entries of one kind, oldest first, as quickly as [Replacing].
func OfAction(dir home.Dir, action Action) ([]Entry, error) {
	word := []byte(strconv.Quote(string(action)))
	entries, err := readWhere(dir, func(line []byte) bool { return bytes.Contains(line, word) })
	return slices.DeleteFunc(entries, func(e Entry) bool { return e.Action != action }), err
}

// Backward gives the entries newest first, and decodes only those that are asked for.
func Backward(dir home.Dir) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		var lines [][]byte
		err := eachLine(dir, func(line []byte) error {
			lines = append(lines, bytes.Clone(line))
			return nil
		})
		if err != nil {
			yield(Entry{}, err)
			return
		}
		seen := map[string]bool{}
		for _, line := range slices.Backward(lines) {
			entry, err := decode(dir, line)
			if err != nil {
				yield(Entry{}, err)
				return
			}
			if entry.Key != "" && !seen[entry.Key] && !yield(entry, nil) {
				return
			}
			seen[entry.Key] = true
		}
	}
}

func readWhere(dir home.Dir, wanted func(line []byte) bool) ([]Entry, error) {
	var entries []Entry
	places := map[string]int{}
	err := eachLine(dir, func(line []byte) error {
		if !wanted(line) {
			return nil
		}
		entry, err := decode(dir, line)
		if err != nil || entry.Key == "" {
			return err
		}
		if at, seen := places[entry.Key]; seen {
			entries[at] = entry
			return nil
		}
		places[entry.Key] = len(entries)
		entries = append(entries, entry)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return entries, nil
}

// decode gives an entry with no key for a damaged line.
func decode(dir home.Dir, line []byte) (Entry, error) {
	var entry Entry
	if json.Unmarshal(bytes.TrimSpace(line), &entry) != nil {
		entry = Entry{Format: entry.Format}
	}
	if entry.Format > format {
		return Entry{}, fmt.Errorf("%s was written by a newer Packwright; update this one", dir.Journal())
	}
	return entry, nil
}

func eachLine(dir home.Dir, use func(line []byte) error) error {
	file, err := held.Open(dir.Journal(), os.O_RDONLY, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("cannot read the journal: %w", err)
	}
	defer func() { _ = file.Close() }()
	lines := bufio.NewScanner(textfile.NewReader(file))
	lines.Buffer(make([]byte, 64<<10), longestLine)
	for lines.Scan() {
		if err := use(lines.Bytes()); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("cannot read the journal: %w", err)
	}
	return nil
}

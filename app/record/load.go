package record

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"packwright/app/history"
	"packwright/app/textfile"
	"packwright/internal/app/held"
	"packwright/protocol"
	"time"
)

const (
	longestLine = 64 << 10
	// headerWithin allows for a title and notes that someone put above the header.
	headerWithin  = 50
	progressEvery = 4096 // lines
)

var errNoHeader = errors.New(
	"this is not a Packwright recording: no row names the columns time and id, and a measurement")

// Recording is a file that has been opened.
type Recording struct {
	History *history.History
	// Rows were read, and Skipped could not be.
	Rows, Skipped int
	// Notes says what was left out or assumed, a sentence each. Show them.
	Notes []string
}

// Load opens a recording. If progress is not nil, it is told the share that has
// been read, from 0 to 1.
func Load(ctx context.Context, path string, progress func(done float64)) (*Recording, error) {
	return Each(ctx, path, progress, nil)
}

// Visitor is given a row as a reading that it may keep. afterLoss is set if
// readings were dropped before it. The family lists only the values and flags
// that the file has, and has no Name if this version does not know it.
type Visitor func(family *protocol.Family, r protocol.Reading, afterLoss bool)

// Each is [Load] that also hands every row to visit, with all of its values and flags.
func Each(ctx context.Context, path string, progress func(done float64), visit Visitor) (*Recording, error) {
	f, err := held.Open(path, os.O_RDONLY, 0)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, textfile.Cause(err))
	}
	defer func() { _ = f.Close() }() // it was only read
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	recording, err := read(ctx, f, visit, func() {
		if at, err := f.Seek(0, io.SeekCurrent); err == nil && progress != nil && info.Size() > 0 {
			progress(min(1, float64(at)/float64(info.Size())))
		}
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return recording, nil
}

func read(ctx context.Context, r io.Reader, visit Visitor, tick func()) (*Recording, error) {
	l := loader{visit: visit}
	var lines lineSplitter
	scanner := bufio.NewScanner(textfile.NewReader(r))
	scanner.Buffer(make([]byte, 2*longestLine), 2*longestLine)
	scanner.Split(lines.split)
	for number := 1; scanner.Scan(); number++ {
		if number%progressEvery == 1 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			tick()
		}
		if l.table == nil && number > headerWithin {
			break
		}
		if err := l.line(scanner.Bytes(), number, lines.unfinished); err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
	}
	if err := scanner.Err(); err != nil {
		return nil, err
	}
	tick()
	return l.result()
}

// lineSplitter ends lines at LF, CRLF or CR, and breaks up endless ones such
// as the zeros that a power cut leaves.
type lineSplitter struct {
	// unfinished is set when the last line had no ending.
	unfinished bool
}

func (s *lineSplitter) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexByte(data, '\n')
	if end < 0 {
		end = len(data)
	}
	if cr := bytes.IndexByte(data[:end], '\r'); cr >= 0 && cr < end-1 {
		return cr + 1, data[:cr], nil
	}
	switch {
	case end < len(data):
		return end + 1, bytes.TrimSuffix(data[:end], []byte("\r")), nil
	case atEOF && end > 0 || end >= longestLine:
		line, ended := bytes.CutSuffix(data, []byte("\r"))
		s.unfinished = atEOF && !ended
		return end, line, nil
	default:
		return 0, nil, nil
	}
}

// loader gathers a file's rows into a history.
type loader struct {
	Recording
	visit        Visitor
	table        *table
	fields       [][]byte
	firstProblem string
	cutShort     bool
	otherColumns bool             // the rows are under a header unlike the first
	previous     protocol.Reading // only its ID and time are used
	sortedByID   bool
}

func (l *loader) line(line []byte, number int, unfinished bool) error {
	line = bytes.Trim(line, "\x00\x1a")
	if l.table == nil {
		var err error
		l.table, err = parseHeader(line)
		return err
	}
	l.fields = splitFields(l.fields[:0], line, l.table.separator)
	if blank(l.fields) {
		return nil
	}
	if unfinished && len(l.fields) < l.table.width {
		l.cutShort = true
		return nil
	}
	if l.table.isHeader(l.fields) {
		l.otherColumns = !l.table.rejoin(line)
		return nil
	}
	err := l.add()
	if errors.Is(err, errAmbiguousDate) {
		return err
	}
	if err != nil {
		l.Skipped++
		if l.Skipped == 1 {
			l.firstProblem = fmt.Sprintf("line %d: %v", number, err)
		}
	}
	return nil
}

func (l *loader) add() error {
	if l.otherColumns {
		return errors.New("it is under a header with other columns; keep each recording in its own file")
	}
	reading, afterLoss, err := l.table.parse(l.fields)
	if err == nil && l.visit != nil {
		reading, err = l.table.whole(reading, l.fields)
	}
	if err != nil {
		return err
	}
	if l.History == nil {
		l.History = history.New(l.table.family)
	}
	if afterLoss {
		l.History.MarkLoss()
	}
	if !l.History.Add(reading) {
		return fmt.Errorf("ID %d is one board more than a history can hold", reading.ID)
	}
	if l.visit != nil {
		l.visit(l.table.source, reading, afterLoss)
	}
	const outOfOrder = 5 * time.Second
	if l.Rows > 0 && reading.ID > l.previous.ID && l.previous.Time.Sub(reading.Time) > outOfOrder {
		l.sortedByID = true
	}
	l.previous = reading
	l.Rows++
	return nil
}

func (l *loader) result() (*Recording, error) {
	switch {
	case l.table == nil:
		return nil, errNoHeader
	case l.Rows == 0 && l.Skipped > 0:
		return nil, fmt.Errorf("no row could be read; %s", l.firstProblem)
	case l.Rows == 0:
		return nil, errors.New("the recording holds no readings")
	}
	l.History.MarkLoss() // completes the pack's last round
	if l.Skipped > 0 {
		l.Notes = append(l.Notes, fmt.Sprintf("%d of %d rows could not be read and are left out. The first is %s.",
			l.Skipped, l.Skipped+l.Rows, l.firstProblem))
	}
	if l.cutShort {
		l.Notes = append(l.Notes, "The last row was cut short and is left out.")
	}
	if l.sortedByID {
		l.Notes = append(l.Notes,
			"The rows are not in order of time, so the whole pack's plots may be wrong. Sort them by time.")
	}
	if l.table.clock.local {
		l.Notes = append(l.Notes, "The times have no offset, and are taken as this computer's local time.")
	}
	return &l.Recording, nil
}

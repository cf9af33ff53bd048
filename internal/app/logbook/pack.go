package logbook

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"packwright/app/textfile"
	"packwright/protocol"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const summaryFile = "pack.json"

// Key tells one pack from every other for good, whatever it is called.
type Key string

// Pack is the summary of a pack's records.
type Pack struct {
	Format int    `json:"format"`
	Name   string `json:"name"`
	// Named is set if a user gave the name.
	Named  bool   `json:"named"`
	Family string `json:"family"`
	// Boards is how many the pack should have.
	Boards      int       `json:"boards"`
	LastVisit   time.Time `json:"last_visit,omitzero"`
	LastVerdict string    `json:"last_verdict,omitempty"`
	// Members holds the board last seen at each ID, by ID.
	Members []Member `json:"members"`
	// Departed holds the boards that were replaced or taken out, so that the pack is known when they come back.
	Departed []Member `json:"departed,omitempty"`
	// Records holds the size of each file that the summary accounts for.
	Records map[string]int64 `json:"records"`

	Key Key `json:"-"`
	// Visits counts those that are not known to be damaged.
	Visits int `json:"-"`
	// Problems names the pack's files that were found unusable.
	Problems []Problem `json:"-"`

	folder string
	// summaryErr is why pack.json could not be used.
	summaryErr error
}

// Member is a board in its place.
type Member struct {
	ID     protocol.ID `json:"id"`
	Serial string      `json:"serial_number,omitempty"`
	// Seen is when it last answered in this pack. Only a summary has it.
	Seen time.Time `json:"seen,omitzero"`
	// Former lists the serial numbers that the board had before Packwright changed them.
	Former []string `json:"-"`
}

// Is reports whether a serial number is or was the board's.
func (m Member) Is(serial string) bool {
	return m.Serial == serial || slices.Contains(m.Former, serial)
}

func (p *Pack) version() int { return p.Format }

func (p *Pack) whole() bool { return p.Family != "" && p.Name != "" }

// usable is false for a pack of a newer format, and for a folder with nothing that can be read.
func (p *Pack) usable() bool { return p.whole() && p.Format <= format }

// Member finds the board last seen at an ID.
func (p Pack) Member(id protocol.ID) (Member, bool) { return MemberAt(p.Members, id) }

// MemberAt finds the board at an ID.
func MemberAt(members []Member, id protocol.ID) (Member, bool) {
	at := slices.IndexFunc(members, func(m Member) bool { return m.ID == id })
	if at < 0 {
		return Member{}, false
	}
	return members[at], true
}

// readPack reads a pack's summary or, failing that, makes one from its records.
func readPack(folder string) *Pack {
	p := &Pack{Key: Key(filepath.Base(folder)), folder: folder}
	err := load(p.path(summaryFile), p)
	if err == nil {
		return p
	}
	if !errors.Is(err, ErrNewer) {
		p = &Pack{Key: p.Key, folder: folder}
		p.catchUp()
	}
	p.summaryErr = err
	if !errors.Is(err, fs.ErrNotExist) { // a new pack has none for a moment
		p.note(summaryFile, err)
	}
	return p
}

func (p *Pack) path(file string) string { return filepath.Join(p.folder, file) }

func (p *Pack) note(file string, err error) {
	path := p.path(file)
	if !slices.ContainsFunc(p.Problems, func(known Problem) bool { return known.Path == path }) {
		p.Problems = append(p.Problems, Problem{path, err})
	}
}

// kind is the kind of a record, and the word in its file's name.
type kind string

const (
	visitKind kind = "visit"
	swapKind  kind = "swap"
)

// recordFile is a file such as 00003-visit-2026-03-21.json. The number gives the
// order, which a laptop's clock cannot be trusted with.
type recordFile struct {
	fs.DirEntry
	number int
	kind   kind
}

// numberOf gives 0 for a file that is no record.
func numberOf(file string) int {
	digits, _, _ := strings.Cut(file, "-")
	number, err := strconv.Atoi(digits)
	if err != nil {
		return 0
	}
	return number
}

// files lists the pack's records, oldest first.
func (p *Pack) files() []recordFile {
	entries, err := os.ReadDir(p.folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		p.note("", fmt.Errorf("cannot be read: %w", textfile.Cause(err)))
	}
	var files []recordFile
	for _, entry := range entries {
		parts := strings.SplitN(entry.Name(), "-", 3)
		number := numberOf(entry.Name())
		if number == 0 || len(parts) < 3 || !strings.HasSuffix(entry.Name(), ".json") {
			continue
		}
		if k := kind(parts[1]); k == visitKind || k == swapKind {
			files = append(files, recordFile{entry, number, k})
		}
	}
	slices.SortStableFunc(files, func(a, b recordFile) int { return cmp.Compare(a.number, b.number) })
	return files
}

// catchUp takes in the records that the summary lacks, and checks those whose size has changed.
func (p *Pack) catchUp() {
	p.Visits = 0
	for _, file := range p.files() {
		if err := p.check(file); err != nil {
			p.note(file.Name(), err)
		} else if file.kind == visitKind {
			p.Visits++
		}
	}
}

func (p *Pack) check(file recordFile) error {
	info, err := file.Info()
	if err != nil {
		return fmt.Errorf("cannot be read: %w", textfile.Cause(err))
	}
	size, known := p.Records[file.Name()]
	if known && size == info.Size() {
		return nil
	}
	var visit Visit
	if file.kind == visitKind {
		err = load(p.path(file.Name()), &visit)
	} else {
		var swap Swap
		err = load(p.path(file.Name()), &swap)
		visit.Header = swap.Header
	}
	if err != nil {
		return err
	}
	if !known && !p.hasAfter(file.Name()) {
		p.takeIn(visit.Header, visit.Verdict)
	}
	p.account(file.Name(), info.Size())
	return nil
}

// hasAfter keeps an old record that was put back from a copy from setting the summary back.
func (p *Pack) hasAfter(file string) bool {
	for other := range p.Records {
		if numberOf(other) > numberOf(file) {
			return true
		}
	}
	return false
}

func (p *Pack) account(file string, size int64) {
	if p.Records == nil {
		p.Records = map[string]int64{}
	}
	p.Records[file] = size
}

// takeIn brings the summary up to a record. verdict is "" for a swap.
func (p *Pack) takeIn(h Header, verdict string) {
	p.Name, p.Named, p.Family, p.Boards = h.Pack, h.Named, h.Family, h.Boards
	if verdict != "" {
		p.LastVisit, p.LastVerdict = h.Time, verdict
	}
	var members []Member
	for _, seen := range h.Line {
		member := Member{ID: seen.ID, Serial: seen.Serial, Seen: h.Time}
		// A board that is relayed or unreadable today is still the one that was there.
		if old, ok := p.Member(seen.ID); ok && seen.Serial == "" {
			member = old
		}
		members = append(members, member)
	}
	if len(h.Line) < h.Boards { // the missing ones still belong to it
		members = append(members, p.Silent(h.Line)...)
	}
	slices.SortFunc(members, func(a, b Member) int { return cmp.Compare(a.ID, b.ID) })
	p.Departed = slices.DeleteFunc(p.Ever(), func(old Member) bool {
		return !Distinct(p.Ever(), old.Serial) || holds(members, old.Serial) || holds(h.Line, old.Serial)
	})
	p.Members = members
}

// Silent lists the members that a line has neither at their IDs nor at others.
func (p Pack) Silent(line []Member) []Member {
	return slices.DeleteFunc(slices.Clone(p.Members), func(old Member) bool {
		_, answered := MemberAt(line, old.ID)
		return answered || Telling(old.Serial) && holds(line, old.Serial)
	})
}

// Ever lists the boards that the pack has, and then those that it has had.
func (p Pack) Ever() []Member { return slices.Concat(p.Members, p.Departed) }

func holds(line []Member, serial string) bool {
	return slices.ContainsFunc(line, func(m Member) bool { return m.Is(serial) })
}

// writable says why the pack must be left as it is, or returns nil.
func (p *Pack) writable() error {
	if p.summaryErr == nil || errors.Is(p.summaryErr, ErrDamaged) || errors.Is(p.summaryErr, fs.ErrNotExist) {
		return nil
	}
	return Problem{p.path(summaryFile), p.summaryErr}
}

// saveSummary writes pack.json. A damaged one is kept beside it.
func (p *Pack) saveSummary() error {
	if err := p.writable(); err != nil {
		return err
	}
	path := p.path(summaryFile)
	if errors.Is(p.summaryErr, ErrDamaged) {
		if err := os.Rename(path, path+".damaged"); err != nil {
			return fmt.Errorf("cannot set %s aside: %w", path, textfile.Cause(err))
		}
	}
	p.Format, p.summaryErr = format, nil
	_, err := save(path, p)
	return err
}

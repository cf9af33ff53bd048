// Package journal records every change made to a board: when, which board,
// old, new and result.
//
// The file has one JSON entry a line and is only ever added to. A change is
// entered before it is made and again when it has ended, so that a crash in
// between leaves it on record as unknown.
package journal

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/app/textfile"
	"packwright/internal/app/filelock"
	"packwright/internal/app/held"
	"packwright/protocol"
	"slices"
	"time"
)

const format = 1

// Action is the kind of an entry.
type Action string

// The actions.
const (
	Write    Action = "write"
	Undo     Action = "undo"
	Defaults Action = "defaults"
	Control  Action = "control"
	SetID    Action = "set_id"
	SetText  Action = "set_text"
)

// Entry is one job on one or more boards.
type Entry struct {
	Format int       `json:"format"`
	Key    string    `json:"entry"`
	Time   time.Time `json:"time"`
	Action Action    `json:"action"`
	Family string    `json:"family"`
	Port   string    `json:"port"`
	// Backup is the name of a file in the backups folder.
	Backup string `json:"backup,omitempty"`
	// Undoes is the key of the entry that this one puts back.
	Undoes string  `json:"undoes,omitempty"`
	Boards []Board `json:"boards"`
	// Others lists the rest of the boards known on the line. They tie the entry to its pack once its own have left.
	Others []Seen `json:"others,omitempty"`
}

// Seen is a board that an entry did not touch.
type Seen struct {
	ID     protocol.ID `json:"id"`
	Serial string      `json:"serial_number"`
}

// NoteOthers fills in Others from the boards on the line.
func (e *Entry) NoteOthers(boards []connection.Board) {
	e.Others = nil
	ids := e.IDs()
	for _, board := range boards {
		if board.Identity.Serial != "" && !slices.Contains(ids, board.ID) {
			e.Others = append(e.Others, Seen{board.ID, board.Identity.Serial})
		}
	}
}

// Board is what an entry did to one board.
type Board struct {
	ID      protocol.ID      `json:"id"`
	Serial  string           `json:"serial_number,omitempty"`
	Cells   int              `json:"cells,omitempty"`
	Result  protocol.Outcome `json:"result"`
	Changes []Change         `json:"changes,omitempty"`
	Error   string           `json:"error,omitempty"`
}

// NewBoard starts a board's part of an entry.
func NewBoard(id protocol.ID, identity protocol.Identity, result protocol.Outcome) Board {
	return Board{ID: id, Serial: identity.Serial, Cells: identity.Cells, Result: result}
}

// Identity says which board it was.
func (b Board) Identity() protocol.Identity {
	return protocol.Identity{Serial: b.Serial, Cells: b.Cells}
}

// Change is one value, written as it would be typed: "4.15" or "multipoint".
type Change struct {
	Key protocol.Key `json:"key"`
	Old string       `json:"old"`
	New string       `json:"new"`
	// Holds is what was read back, or "" if nothing was.
	Holds string `json:"holds,omitempty"`
}

// New starts an entry.
func New(action Action, family *protocol.Family, port string) Entry {
	now := time.Now()
	return Entry{
		Format: format, Key: fmt.Sprintf("%s-%08x", now.UTC().Format("20060102T150405"), rand.Uint32()),
		Time: now.Truncate(time.Millisecond), Action: action, Family: family.Name, Port: port,
	}
}

// Append puts an entry on the disk. It replaces any earlier one with its key.
func Append(dir home.Dir, entry Entry) error {
	line, err := json.Marshal(entry)
	if err == nil {
		err = dir.Create()
	}
	if err == nil {
		err = filelock.With(dir.Journal(), func() error { return appendLine(dir.Journal(), line) })
	}
	if err != nil {
		return fmt.Errorf("cannot write the journal: %w", err)
	}
	return nil
}

func appendLine(path string, line []byte) error {
	file, err := held.Open(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	// A line that a crash cut short must not swallow this one.
	if info, err := file.Stat(); err == nil && info.Size() > 0 {
		var last [1]byte
		if _, err := file.ReadAt(last[:], info.Size()-1); err != nil || last[0] != '\n' {
			line = append([]byte{'\n'}, line...)
		}
	}
	return textfile.WriteAndClose(file, append(line, '\n'))
}

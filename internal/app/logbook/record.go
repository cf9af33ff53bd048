package logbook

import (
	"encoding/json"
	"packwright/app/journal"
	"packwright/protocol"
	"time"
)

// Header is what visits and swaps have in common: enough to make the pack's summary again.
type Header struct {
	Format int       `json:"format"`
	Time   time.Time `json:"time"`
	Family string    `json:"family"`
	// Pack, Named and Boards are the pack's name and number of boards at the time.
	Pack   string `json:"pack"`
	Named  bool   `json:"named"`
	Boards int    `json:"boards"`
	// Line lists every board that answered, inspected or not.
	Line []Member `json:"line"`

	// File is the record's name in its pack's folder.
	File string `json:"-"`
}

// Number counts a pack's visits and swaps together, from 1.
func (h *Header) Number() int { return numberOf(h.File) }

func (h *Header) version() int { return h.Format }

func (h *Header) whole() bool { return h.Family != "" && !h.Time.IsZero() }

// Visit is one inspection, with all that its report shows.
type Visit struct {
	Header
	Technician string `json:"technician"`
	Notes      string `json:"notes"`
	// Version is the program's.
	Version   string `json:"packwright"`
	Port      string `json:"port"`
	WatchedMS int64  `json:"watched_ms"`
	// Only lists the boards to which the inspection was limited, if it was.
	Only     IDs  `json:"only,omitempty"`
	CutShort bool `json:"cut_short,omitempty"`
	Gaps     IDs  `json:"gaps,omitempty"`
	Garbled  IDs  `json:"garbled,omitempty"`

	Verdict string `json:"verdict"`
	// Scope says how the verdict falls short of the whole pack, if it does.
	Scope    string    `json:"scope,omitempty"`
	Findings []Finding `json:"findings"`
	// Chemistry, CellMin and CellMax are the limits that it was judged by.
	Chemistry string              `json:"chemistry,omitempty"`
	CellMin   protocol.Millivolts `json:"cell_min_mv,omitempty"`
	CellMax   protocol.Millivolts `json:"cell_max_mv,omitempty"`
	// Previous is the time of the visit before, and zero for a first one.
	Previous    time.Time    `json:"previous_visit,omitzero"`
	Differences []Difference `json:"differences,omitempty"`

	Devices []Board `json:"devices"`
	// Changes holds the journal's entries for these boards in the hours before.
	Changes []journal.Entry `json:"changes,omitempty"`
}

func (v *Visit) whole() bool { return v.Header.whole() && v.Verdict != "" }

// Board finds what the visit holds of an ID.
func (v Visit) Board(id protocol.ID) (Board, bool) {
	for _, b := range v.Devices {
		if b.ID == id {
			return b, true
		}
	}
	return Board{}, false
}

// Board is what a visit saw of one board. Values and settings are written as
// they would be typed, so that they do not depend on a family's scales.
type Board struct {
	ID       protocol.ID             `json:"id"`
	Serial   string                  `json:"serial_number,omitempty"`
	Relayed  bool                    `json:"relayed,omitempty"`
	ReadOnly string                  `json:"read_only,omitempty"`
	Info     map[protocol.Key]string `json:"info,omitempty"`

	// Readings counts them. The rest is of the last one.
	Readings  int                     `json:"readings"`
	Cells     []protocol.Millivolts   `json:"cells_mv,omitempty"`
	Balancing protocol.CellSet        `json:"balancing,omitempty"`
	Values    map[protocol.Key]string `json:"values,omitempty"`
	State     string                  `json:"state,omitempty"`
	// Flags lists those that were set.
	Flags []protocol.Key `json:"flags,omitempty"`
	// Loaded is set if the pack was not at rest.
	Loaded   bool                    `json:"loaded,omitempty"`
	Settings map[protocol.Key]string `json:"settings,omitempty"`

	Requests int    `json:"requests"`
	Timeouts int    `json:"timeouts,omitempty"`
	Garbled  int    `json:"garbled,omitempty"`
	Problem  string `json:"problem,omitempty"`
}

// Finding is one of an inspection's findings.
type Finding struct {
	Check    string       `json:"check"`
	Severity string       `json:"severity"`
	ID       *protocol.ID `json:"id"`
	Cells    []int        `json:"cells"`
	Place    string       `json:"place"`
	Evidence string       `json:"evidence"`
	Advice   string       `json:"advice"`
}

// Difference is one thing that had changed since the visit before.
type Difference struct {
	Place  string `json:"place"`
	What   string `json:"what"`
	Before string `json:"before"`
	Now    string `json:"now"`
}

// Swap records that a board took another's place.
type Swap struct {
	Header
	ID protocol.ID `json:"id"`
	// Old is "" if the predecessor is not known, or had no serial number.
	Old string `json:"old_serial_number"`
	New string `json:"new_serial_number"`
	// Source is where the settings came from, and SourceTime when that record was made.
	Source     Source           `json:"source"`
	SourceTime time.Time        `json:"source_time,omitzero"`
	Result     protocol.Outcome `json:"result"`
	// Settings is what the new board holds, if that was verified.
	Settings map[protocol.Key]string `json:"settings,omitempty"`
}

func (s *Swap) whole() bool { return s.Header.whole() && s.Result != "" }

// Source says where a new board's settings came from.
type Source string

// The sources.
const (
	FromLogbook    Source = "logbook"
	FromBackup     Source = "backup"
	FromJournal    Source = "journal"
	FromNeighbours Source = "neighbours"
)

// IDs is a list of IDs that JSON holds as numbers. It would take a plain slice of them for bytes.
type IDs []protocol.ID

func (ids IDs) MarshalJSON() ([]byte, error) {
	numbers := make([]int, len(ids))
	for i, id := range ids {
		numbers[i] = int(id)
	}
	return json.Marshal(numbers)
}

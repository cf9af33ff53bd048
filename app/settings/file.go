package settings

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"packwright/app/textfile"
	"packwright/protocol"
	"slices"
	"strings"
	"time"
)

// format is the version of the settings file that this program writes, and the newest it reads.
const format = 1

// File is a settings file. A backup is one too.
type File struct {
	Family *protocol.Family
	Note   string
	// NoteGuessed is set when the note is not Unicode, and was taken for Western European.
	NoteGuessed bool
	// SavedAt and Serials are set in a file that was saved from boards.
	SavedAt time.Time
	Serials map[protocol.ID]string
	// Shared holds what the boards have in common, and Overrides what differs.
	Shared    protocol.Values
	Overrides map[protocol.ID]protocol.Values
}

// FileOf describes boards that have just been read.
func FileOf(family *protocol.Family, boards []Board, note string) File {
	f := File{
		Family: family, Note: note, SavedAt: time.Now().Truncate(time.Second), Serials: map[protocol.ID]string{},
		Shared: Usual(boards), Overrides: map[protocol.ID]protocol.Values{},
	}
	for _, board := range boards {
		// A setting that one board lacks cannot be shared, or the file could not go back to that board.
		maps.DeleteFunc(f.Shared, func(key protocol.Key, _ protocol.Raw) bool {
			_, has := board.Values[key]
			return !has
		})
	}
	for _, board := range boards {
		f.Serials[board.ID] = board.Identity.Serial
		if own := differing(f.Shared, board.Values); len(own) > 0 {
			f.Overrides[board.ID] = own
		}
	}
	return f
}

// differing returns the values of wanted that held lacks or holds otherwise.
func differing(held, wanted protocol.Values) protocol.Values {
	changes := protocol.Values{}
	for key, value := range wanted {
		if old, ok := held[key]; !ok || old != value {
			changes[key] = value
		}
	}
	return changes
}

// overlay returns base with changes on top.
func overlay(base, changes protocol.Values) protocol.Values {
	values := protocol.Values{}
	maps.Copy(values, base)
	maps.Copy(values, changes)
	return values
}

// For gives the values that the file names for one board.
func (f File) For(id protocol.ID) protocol.Values { return overlay(f.Shared, f.Overrides[id]) }

// Wanted gives the values that the file names for each of the boards.
func (f File) Wanted(ids []protocol.ID) Wanted {
	wanted := Wanted{}
	for _, id := range ids {
		wanted[id] = f.For(id)
	}
	return wanted
}

// Unused lists the IDs that have overrides but are not among ids.
func (f File) Unused(ids []protocol.ID) []protocol.ID {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(f.Overrides)), func(id protocol.ID) bool {
		return slices.Contains(ids, id)
	})
}

// Fits says why the file cannot be used with a family's boards, or returns nil.
func (f File) Fits(family *protocol.Family) error {
	if f.Family.Name != family.Name {
		return fmt.Errorf("the file's \"family\" is %s (%s), but these are %s (%s) boards; "+
			"use a file saved from this family",
			f.Family.Name, f.Family.Title, family.Name, family.Title)
	}
	return nil
}

// Check judges the file with no board at hand: by the family's ranges and,
// unless force is set, its rules.
func (f File) Check(force bool) error {
	problems := f.outOfRange("", f.Shared)
	for _, id := range slices.Sorted(maps.Keys(f.Overrides)) {
		problems = append(problems, f.outOfRange(fmt.Sprintf("overrides for ID %d: ", id), f.Overrides[id])...)
	}
	if !force {
		for _, text := range f.contradictions() {
			problems = append(problems, errors.New(text))
		}
	}
	return errors.Join(problems...)
}

func (f File) outOfRange(where string, values protocol.Values) (problems []error) {
	for _, s := range f.Family.Settings {
		limit := s.Limit()
		if !f.SavedAt.IsZero() {
			limit.Step = 1 // it may come from a board with finer steps
		}
		if value, ok := values[s.Key]; ok {
			if err := s.Check(value, limit); err != nil {
				problems = append(problems, fmt.Errorf("%s%s: %w", where, s.Key, err))
			}
		}
	}
	return problems
}

// contradictions judges a saved file by its boards: its shared values are each
// the most common one, and together may be no board's.
func (f File) contradictions() []string {
	var broken concerns
	if len(f.Serials) == 0 {
		broken, _ = contradictions(f.Family, f.Shared, f.Shared)
	}
	ids := slices.AppendSeq(f.savedIDs(), maps.Keys(f.Overrides))
	slices.Sort(ids)
	for _, id := range slices.Compact(ids) {
		own, shared := contradictions(f.Family, f.For(id), f.Overrides[id])
		broken.add(id, own...)
		if len(f.Serials) > 0 {
			broken.add(id, shared...)
		}
	}
	return broken.lines(f.Family, ByKey)
}

// Save replaces the file at path, or leaves it as it was.
func (f File) Save(path string) error { return textfile.Save(path, f.Encode()) }

// Encode writes the file as JSON, with the settings in the order of the family's table.
func (f File) Encode() []byte {
	members := []string{member("format", fmt.Sprint(format)), member("family", quote(f.Family.Name))}
	if f.Note != "" {
		members = append(members, member("note", quote(f.Note)))
	}
	if !f.SavedAt.IsZero() {
		members = append(members, member("saved_at", quote(f.SavedAt.Format(time.RFC3339))))
	}
	if len(f.Serials) > 0 {
		members = append(members, member("serial_numbers", byID(f.Serials, quote)))
	}
	members = append(members, member("settings", f.encodeValues(f.Shared)),
		member("overrides", byID(f.Overrides, f.encodeValues)))
	var out bytes.Buffer
	_ = json.Indent(&out, []byte(object(members)), "", "  ") // the parts are valid by construction
	return append(out.Bytes(), '\n')
}

func (f File) encodeValues(values protocol.Values) string {
	var members []string
	for _, s := range f.Family.Settings {
		if value, ok := values[s.Key]; ok {
			members = append(members, member(string(s.Key), string(JSON(s, value))))
		}
	}
	return object(members)
}

// JSON gives a value as a settings file holds it.
func JSON(s protocol.Setting, value protocol.Raw) json.RawMessage {
	switch choice, named := s.Choice(value); {
	case named && s.Switch:
		return json.RawMessage(fmt.Sprint(value == 1))
	case named:
		return json.RawMessage(quote(choice.Name))
	default:
		return json.RawMessage(s.Text(value))
	}
}

func byID[T any](table map[protocol.ID]T, encode func(T) string) string {
	var members []string
	for _, id := range slices.Sorted(maps.Keys(table)) {
		members = append(members, member(fmt.Sprint(id), encode(table[id])))
	}
	return object(members)
}

func object(members []string) string { return "{" + strings.Join(members, ",") + "}" }

func member(name, value string) string { return quote(name) + ":" + value }

func quote(text string) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // any string can be encoded
	return strings.TrimSpace(out.String())
}

package settings

import (
	"errors"
	"fmt"
	"maps"
	"packwright/protocol"
)

// Draft is what a user has typed or loaded but not written. It belongs to no
// board and no connection, so it survives a change of either.
type Draft struct {
	Family *protocol.Family
	// File is the loaded file, or nil.
	File  *File
	edits map[protocol.Key]string
}

// Field is how one setting of a draft stands on one board.
type Field struct {
	Text string
	// Edited is set when writing would change the board, and Typed when that is not the file's doing.
	Edited, Typed bool
	// Err says why the text cannot be written.
	Err error
}

// Field gives what the form shows for a setting.
func (d *Draft) Field(s protocol.Setting, board Board) Field {
	held, has := board.Values[s.Key]
	value, named := d.fileValue(s.Key, board.ID)
	text, typed := d.edits[s.Key]
	var err error
	switch {
	case typed:
		value, err = ParseValue(s, text)
	case named:
		text = s.Text(value)
	case has:
		return Field{Text: s.Text(held)}
	default:
		return Field{}
	}
	edited := err != nil || !has || value != held
	if err == nil && edited {
		err = s.Check(value, board.Limit(s))
	}
	return Field{Text: text, Edited: edited, Typed: typed, Err: err}
}

// Conflicts names, for each edited setting that has one, a rule that the board would break afterwards.
func (d *Draft) Conflicts(board Board) map[protocol.Key]string {
	after, edited := protocol.Values{}, map[protocol.Key]bool{}
	for _, s := range d.Family.Settings {
		field := d.Field(s, board)
		if value, err := s.Parse(field.Text); err == nil && field.Err == nil {
			after[s.Key], edited[s.Key] = value, field.Edited
		}
	}
	conflicts := map[protocol.Key]string{}
	for _, rule := range d.Family.Rules {
		for key, otherKey := range map[protocol.Key]protocol.Key{rule.Low: rule.High, rule.High: rule.Low} {
			if edited[key] && !rule.Holds(after) && conflicts[key] == "" {
				other, _ := d.Family.Setting(otherKey)
				conflicts[key] = fmt.Sprintf("%s %s (%s)", rule.Demand(key), other.Label, other.Format(after[otherKey]))
			}
		}
	}
	return conflicts
}

func (d *Draft) fileValue(key protocol.Key, id protocol.ID) (protocol.Raw, bool) {
	if d.File == nil {
		return 0, false
	}
	value, ok := d.File.For(id)[key]
	return value, ok
}

// Edit takes what was typed. It is meant for every board, so it is kept even if the board
// that is shown holds it already. Only what the loaded file gives to every board needs no edit.
func (d *Draft) Edit(s protocol.Setting, _ Board, text string) {
	if value, err := s.Parse(text); err == nil && d.fileGivesAll(s.Key, value) {
		delete(d.edits, s.Key)
		return
	}
	if d.edits == nil {
		d.edits = map[protocol.Key]string{}
	}
	d.edits[s.Key] = text
}

func (d *Draft) fileGivesAll(key protocol.Key, value protocol.Raw) bool {
	if d.File == nil || d.File.IsBackup() { // a backup goes only to its own boards
		return false
	}
	for _, own := range d.File.Overrides {
		if other, named := own[key]; named && other != value {
			return false
		}
	}
	shared, named := d.File.Shared[key]
	return named && shared == value
}

// Clone returns a copy that later edits do not change, for a job to work on.
func (d *Draft) Clone() *Draft {
	return &Draft{Family: d.Family, File: d.File, edits: maps.Clone(d.edits)}
}

// DropWritten forgets the typed values that a clone has written. Whatever has been typed since is kept.
func (d *Draft) DropWritten(clone *Draft) {
	maps.DeleteFunc(d.edits, func(key protocol.Key, text string) bool {
		written, ok := clone.edits[key]
		return ok && written == text
	})
}

// SameEdits reports whether two drafts have the same typed values.
func (d *Draft) SameEdits(other *Draft) bool { return maps.Equal(d.edits, other.edits) }

// Edits counts the typed values.
func (d *Draft) Edits() int { return len(d.edits) }

// Empty reports whether nothing has been typed or loaded.
func (d *Draft) Empty() bool { return len(d.edits) == 0 && d.File == nil }

// DropEdits forgets the typed values, and keeps the file.
func (d *Draft) DropEdits() { d.edits = nil }

// Typed gives the typed values, and an error that names each one that is not valid.
func (d *Draft) Typed() (protocol.Values, error) {
	typed := protocol.Values{}
	var problems []error
	for _, s := range d.Family.Settings {
		text, ok := d.edits[s.Key]
		if !ok {
			continue
		}
		value, err := ParseValue(s, text)
		if err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", s.Label, err))
		}
		typed[s.Key] = value
	}
	return typed, errors.Join(problems...)
}

// Over returns a file's values with the draft on top.
func (d *Draft) Over(base File) (File, error) {
	typed, err := d.Typed()
	if d.File != nil {
		base = base.under(*d.File)
	}
	base.Family = d.Family
	return base.under(File{Shared: typed}), err
}

// under returns f with top's values in place of its own.
func (f File) under(top File) File {
	shared, overrides := overlay(f.Shared, top.Shared), map[protocol.ID]protocol.Values{}
	for _, source := range []File{f, top} {
		for id := range source.Overrides {
			if own := differing(shared, overlay(f.For(id), top.For(id))); len(own) > 0 {
				overrides[id] = own
			}
		}
	}
	f.Shared, f.Overrides = shared, overrides
	return f
}

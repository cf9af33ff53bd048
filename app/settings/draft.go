package settings

import (
	"errors"
	"fmt"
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

// Edit takes what was typed while board was shown. Typing back what was there takes the edit away.
func (d *Draft) Edit(s protocol.Setting, board Board, text string) {
	delete(d.edits, s.Key)
	untouched, had := d.fileValue(s.Key, board.ID)
	if !had {
		untouched, had = board.Values[s.Key]
	}
	if value, err := s.Parse(text); had && err == nil && value == untouched {
		return
	}
	if d.edits == nil {
		d.edits = map[protocol.Key]string{}
	}
	d.edits[s.Key] = text
}

// Edits counts the typed values.
func (d *Draft) Edits() int { return len(d.edits) }

// Empty reports whether nothing has been typed or loaded.
func (d *Draft) Empty() bool { return len(d.edits) == 0 && d.File == nil }

// DropEdits forgets the typed values, and keeps the file.
func (d *Draft) DropEdits() { d.edits = nil }

// Over returns a file's values with the draft on top.
func (d *Draft) Over(base File) (File, error) {
	typed := protocol.Values{}
	var problems []error
	for _, s := range d.Family.Settings {
		if text, ok := d.edits[s.Key]; ok {
			var err error
			if typed[s.Key], err = ParseValue(s, text); err != nil {
				problems = append(problems, fmt.Errorf("%s: %w", s.Label, err))
			}
		}
	}
	if d.File != nil {
		base = base.under(*d.File)
	}
	base.Family = d.Family
	return base.under(File{Shared: typed}), errors.Join(problems...)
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

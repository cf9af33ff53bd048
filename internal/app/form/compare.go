package form

import (
	"packwright/app/settings"
	"packwright/protocol"
	"slices"
)

// Row is one setting on all boards.
type Row struct {
	Setting protocol.Setting
	// File is what the loaded file gives to every board that it has no override for.
	File Value
	// Boards has a value for each board, in the order in which they were given.
	Boards []Value
}

// Value is one entry of a [Row]. It is not Present where the board or the file lacks the setting.
type Value struct {
	Raw                                protocol.Raw
	Present                            bool
	DiffersFromOthers, DiffersFromFile bool
}

// Differs reports whether any board differs from the others or from the file.
func (r Row) Differs() bool {
	return slices.ContainsFunc(r.Boards, func(v Value) bool { return v.DiffersFromOthers || v.DiffersFromFile })
}

// Compare sets boards side by side, and beside a file unless that is nil.
func Compare(family *protocol.Family, boards []settings.Board, file *settings.File) []Row {
	if file == nil {
		file = &settings.File{}
	}
	usual := settings.Usual(boards)
	rows := make([]Row, len(family.Settings))
	for i, s := range family.Settings {
		rows[i].Setting = s
		rows[i].File.Raw, rows[i].File.Present = file.Shared[s.Key]
	}
	for _, board := range boards {
		wanted := file.For(board.ID)
		for i, s := range family.Settings {
			held, present := board.Values[s.Key]
			inFile, named := wanted[s.Key]
			rows[i].Boards = append(rows[i].Boards, Value{
				Raw:               held,
				Present:           present,
				DiffersFromOthers: present && held != usual[s.Key],
				DiffersFromFile:   present && named && held != inFile,
			})
		}
	}
	return rows
}

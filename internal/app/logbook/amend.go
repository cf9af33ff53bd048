package logbook

import (
	"os"
	"packwright/protocol"
	"slices"
)

// Details is what a user can add to a visit after the inspection.
type Details struct{ Pack, Technician, Notes string }

// Amend changes a visit's details. It names a pack that has no name or no other record.
// The visit of a pack that went unrecognised moves to the pack of that name, if it can be that pack's.
func (b Book) Amend(family *protocol.Family, key Key, file string, d Details) (filed Filed, err error) {
	err = b.change(func(packs shelf) error {
		p := packs.withKey(key)
		if p == nil {
			return ErrUnknownPack
		}
		if err := p.writable(); err != nil {
			return err
		}
		p.catchUp()
		v := Visit{Header: Header{File: file}}
		if err := load(p.path(file), &v); err != nil {
			return Problem{p.path(file), err}
		}
		v.Technician, v.Notes = d.Technician, d.Notes
		s := Sighting{Family: family, Line: v.Line, Name: d.Pack}
		owner := packs.named(d.Pack)
		only := len(p.files()) == 1
		if owner != nil && owner != p && !p.Named && only && owner.mayBe(s) {
			filed, err = move(p, owner, v)
			return err
		}
		if only {
			filed.rename(packs, p, d.Pack)
		} else {
			filed.name(packs, p, s)
		}
		v.Pack, v.Named = p.Name, p.Named
		size, err := save(p.path(file), &v)
		if err != nil {
			return err
		}
		p.account(file, size)
		filed.Pack, filed.File = *p, file
		return p.saveSummary()
	})
	return filed, err
}

// move files a pack's only visit under another pack.
func move(from, to *Pack, v Visit) (Filed, error) {
	file := v.File
	to.catchUp()
	if err := to.append(Sighting{Line: v.Line}, entry{visitKind, &v.Header, &v, v.Verdict}); err != nil {
		return Filed{}, err
	}
	from.remove(file)
	return Filed{Pack: *to, File: v.File}, nil
}

// join moves all of a pack's records to another. If one cannot be read, they all stay.
func (f *Filed) join(from, to *Pack) error {
	h := from.History()
	if len(h.Pack.Problems) > 0 {
		return nil
	}
	var entries []entry
	for _, v := range h.Visits {
		entries = append(entries, entry{visitKind, &v.Header, &v, v.Verdict})
	}
	for _, swap := range h.Swaps {
		entries = append(entries, entry{swapKind, &swap.Header, &swap, ""})
	}
	slices.SortFunc(entries, func(a, b entry) int { return a.header.Number() - b.header.Number() })
	var files []string
	for _, e := range entries {
		files = append(files, e.header.File)
		if err := to.append(Sighting{Line: e.header.Line}, e); err != nil {
			return err
		}
	}
	from.remove(files...)
	f.Joined = from.Name
	return nil
}

// remove deletes a pack whose records have been copied. Whatever cannot be removed is a copy, and does no harm.
func (p *Pack) remove(records ...string) {
	for _, name := range slices.Concat([]string{summaryFile}, records, []string{""}) {
		_ = os.Remove(p.path(name))
	}
}

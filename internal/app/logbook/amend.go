package logbook

import (
	"os"
	"packwright/protocol"
)

// Details is what a user can add to a visit after the inspection.
type Details struct{ Pack, Technician, Notes string }

// Amend changes a visit's details, and with them the pack's name. A visit that
// nothing identified moves to the pack of that name, if it can be that pack's.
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
		s := Sighting{Family: family, Line: v.Line}
		owner := packs.named(d.Pack)
		if owner != nil && owner != p && !p.Named && len(p.files()) == 1 && owner.mayBe(s) {
			filed, err = move(p, owner, s, v)
			return err
		}
		filed.rename(packs, p, d.Pack)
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
func move(from, to *Pack, s Sighting, v Visit) (Filed, error) {
	file := v.File
	to.catchUp()
	if err := to.append(s, entry{visitKind, &v.Header, &v, v.Verdict}); err != nil {
		return Filed{}, err
	}
	// Whatever cannot be removed is a copy, and does no harm.
	for _, name := range []string{summaryFile, file, ""} {
		_ = os.Remove(from.path(name))
	}
	return Filed{Pack: *to, File: v.File}, nil
}

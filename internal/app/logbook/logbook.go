// Package logbook keeps each pack's visits and swaps, and recognises a pack by
// its boards' serial numbers.
//
// A pack is a folder with a made-up name. Each visit or swap is one file in it,
// and pack.json sums them up, so that recognising a pack reads one small file
// per pack. A record is saved before the summary: after a crash in between, or
// damage to the summary, the records bring it up to date.
//
// Writers take turns under a lock. Readers need none, since files are replaced whole.
package logbook

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"packwright/app/home"
	"packwright/app/textfile"
	"packwright/internal/app/filelock"
	"path/filepath"
	"slices"
	"sync"
)

// Book is the logbook in one of Packwright's folders.
type Book struct{ folder string }

// Open gives the logbook in dir. Nothing is created until something is added.
func Open(dir home.Dir) Book { return Book{dir.Logbook()} }

// Packs lists the packs, the one last visited first, and the files that had to be passed over.
func (b Book) Packs() ([]Pack, []Problem, error) {
	all, err := b.summaries()
	if err != nil {
		return nil, nil, err
	}
	var packs []Pack
	var problems []Problem
	for _, p := range all {
		if p.usable() {
			p.catchUp()
			packs = append(packs, *p)
		}
		problems = append(problems, p.Problems...)
	}
	slices.SortFunc(packs, func(x, y Pack) int {
		return cmp.Or(y.LastVisit.Compare(x.LastVisit), cmp.Compare(x.Name, y.Name))
	})
	return packs, problems, nil
}

// summaries reads every pack's summary, in the order of their keys.
func (b Book) summaries() (shelf, error) {
	entries, err := os.ReadDir(b.folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot read the logbook in %s: %w", b.folder, textfile.Cause(err))
	}
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool { return !entry.IsDir() })
	packs := make(shelf, len(entries))
	// Opening a file is slow where a virus scanner looks at each, so several are read at once.
	const readers = 8
	var group sync.WaitGroup
	for first := range min(readers, len(entries)) {
		group.Go(func() {
			for i := first; i < len(entries); i += readers {
				packs[i] = readPack(filepath.Join(b.folder, entries[i].Name()))
			}
		})
	}
	group.Wait()
	return packs, nil
}

// change runs work on the packs while no other program can change them.
func (b Book) change(work func(shelf) error) error {
	if err := os.MkdirAll(b.folder, 0o755); err != nil {
		return fmt.Errorf("cannot use the folder %s: %w", b.folder, textfile.Cause(err))
	}
	return filelock.With(b.folder, func() error {
		packs, err := b.summaries()
		if err != nil {
			return err
		}
		return work(packs)
	})
}

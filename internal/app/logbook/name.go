package logbook

import (
	"errors"
	"fmt"
	"packwright/protocol"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// ErrUnknownPack means that the logbook has no pack of a name or key.
var ErrUnknownPack = errors.New("the logbook has no such pack")

// CleanName gives a name as the logbook keeps it. Any text will do.
func CleanName(name string) string {
	return norm.NFC.String(strings.TrimSpace(strings.ToValidUTF8(name, "\uFFFD")))
}

// Find gives the pack of a name, in any letter case.
func (b Book) Find(name string) (Pack, error) {
	packs, err := b.summaries()
	if err != nil {
		return Pack{}, err
	}
	p := packs.named(name)
	if p == nil {
		return Pack{}, fmt.Errorf("%w: %q", ErrUnknownPack, name)
	}
	if !p.usable() {
		return Pack{}, Problem{p.path(summaryFile), ErrNewer}
	}
	p.catchUp()
	return *p, nil
}

func (packs shelf) named(name string) *Pack {
	name = CleanName(name)
	for _, p := range packs {
		if name != "" && strings.EqualFold(p.Name, name) {
			return p
		}
	}
	return nil
}

// giveName names a pack as the user asked. If another has that name, a pack that
// has been named before keeps its own, and any other gets a number after it.
func (packs shelf) giveName(p *Pack, name string) {
	name = CleanName(name)
	owner := packs.named(name)
	if name == "" || p.Named && owner != nil && owner != p {
		return
	}
	p.Name, p.Named = packs.freeName(p, name), true
}

func (packs shelf) freeName(p *Pack, wanted string) string {
	name := wanted
	for n := 2; ; n++ {
		if owner := packs.named(name); owner == nil || owner == p {
			return name
		}
		name = fmt.Sprintf("%s (%d)", wanted, n)
	}
}

// madeUpName is what a pack is called until a user names it.
func madeUpName(s Sighting, when time.Time) string {
	for _, m := range s.Line {
		if Distinct(s.Line, m.Serial) {
			first, _, _ := strings.Cut(m.Serial, " / ")
			return CleanName(s.Family.Title + " " + serialTail(first))
		}
	}
	return s.Family.Title + " " + when.Format("2006-01-02 15:04")
}

// serialTail gives the end of a serial number. One that is made of words is cut only between them.
func serialTail(serial string) string {
	const tail, separators = 6, " -_/."
	letters := []rune(serial)
	start := max(0, len(letters)-tail)
	if strings.ContainsAny(serial, separators) {
		for start > 0 && !strings.ContainsRune(separators, letters[start-1]) {
			start--
		}
	}
	return string(letters[start:])
}

// Called names a pack in a sentence: `the Tiny AFE pack "Rear box"`. name may be "".
func Called(family *protocol.Family, name string) string {
	switch {
	case name == "":
		return "the " + family.Title + " pack"
	case strings.HasPrefix(name, family.Title): // as a made-up name does
		return `the pack "` + name + `"`
	default:
		return "the " + family.Title + ` pack "` + name + `"`
	}
}

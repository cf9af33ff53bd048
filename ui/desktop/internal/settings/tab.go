// Package settings is the Settings tab: the form, and all boards side by side.
package settings

import (
	"packwright/app/settings"
	"packwright/internal/app/cached"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
)

// Host is what the tab needs of the shell.
type Host interface {
	shell.Viewer
	shell.Navigator
	shell.Asker
	shell.Runner
	shell.Changer
	shell.Filer
}

// Tab is the tab, with the drafts that its pages share, and what the menu can ask of it.
type Tab struct {
	shell.Tab
	host Host
	// drafts has one for each family met, so that no edit is lost by connecting to another.
	drafts map[draftKey]*draft
	// last is the family of the last pack or loaded file, or nil.
	last *protocol.Family
}

// draftKey keeps what was tried in the demo away from a real pack.
type draftKey struct {
	family string
	demo   bool
}

// draft is what has been typed or loaded for one family.
type draft struct {
	*settings.Draft
	fileName string
	// saved is how it stood when it was last saved to a file, or nil.
	saved *settings.Draft
}

// unsaved reports whether there are typed values that are in no file.
func (d *draft) unsaved() bool { return d.Edits() > 0 && (d.saved == nil || !d.SameEdits(d.saved)) }

// New returns the tab.
func New(host Host) *Tab {
	t := &Tab{host: host, drafts: map[draftKey]*draft{}}
	t.Title = "Settings"
	t.Pages = []*shell.Page{
		newFormPage(t),
		newComparePage(t),
	}
	return t
}

// Unsaved reports whether closing would lose typed values.
func (t *Tab) Unsaved() bool {
	for _, d := range t.drafts {
		if d.unsaved() {
			return true
		}
	}
	return false
}

func (t *Tab) draftOf(family *protocol.Family) *draft {
	key := draftKey{family.Name, t.host.View().Demo}
	if t.drafts[key] == nil {
		t.drafts[key] = &draft{Draft: &settings.Draft{Family: family}}
	}
	return t.drafts[key]
}

// draft is the one in the form, or nil before there is a family.
func (t *Tab) draft() *draft {
	if v := t.host.View(); v.Live != nil {
		t.last = v.Family
	}
	if t.last == nil {
		return nil
	}
	return t.draftOf(t.last)
}

// board is what the active board holds. It has no values while they are unknown.
func (t *Tab) board() settings.Board {
	v := t.host.View()
	board, _ := v.Settings.Of(v.Current.ID)
	return board.Board
}

// keepFresh has the settings read at once when a page is entered, and again as they age.
func (t *Tab) keepFresh(entered bool) {
	if entered {
		t.host.ReadSettings(cached.Now)
	} else {
		t.host.ReadSettings(cached.Fresh)
	}
}

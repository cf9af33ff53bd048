// Package settings is the Settings tab: the form, and all boards side by side.
package settings

import (
	"fmt"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/internal/app/cached"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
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

// Tab is the form, and the state that loading, saving and writing share.
type Tab struct {
	shell.Tab
	host     Host
	formPage *shell.Page
	// drafts has one for each family met, so that no edit is lost by connecting to another.
	drafts map[draftKey]*settings.Draft
	// draft is the one in the form, or nil before there is a family.
	draft    *settings.Draft
	fileName string
	// saved is set while the typed values are in a file.
	saved bool

	built            *settings.Draft
	rows             []*settingRow
	cards            *fyne.Container
	footer           *fyne.Container
	summary, heading *widgets.Drawing
	discard          *widgets.Button
	writeButtons     []fyne.Disableable
}

// New returns the tab.
func New(host Host) *Tab {
	t := &Tab{host: host, drafts: map[draftKey]*settings.Draft{}, cards: widgets.Columns(410)}
	t.heading, t.summary = widgets.NewDrawing(0, 31, t.drawHeading), widgets.NewDrawing(0, 31, t.drawSummary)
	t.discard = widgets.NewButton("Discard", t.askToDiscard)
	active := widgets.NewMainButton("Write To Active ID", func() { t.Write(false) })
	network := widgets.NewButton("Write To All Network", func() { t.Write(true) })
	t.writeButtons = []fyne.Disableable{active, network}
	t.footer = widgets.Row(widgets.Grow(t.summary), t.discard, widgets.NewButton("Load file…", t.Load), widgets.NewButton("Save file…", t.Save), network, active)
	scroll := container.NewVScroll(t.cards)
	t.formPage = &shell.Page{
		Title: "Form", Object: widgets.Frame(nil, scroll, t.footer), Tools: t.heading, Scroll: scroll, Refresh: t.refresh,
		Offline: func() bool { return t.draft != nil && !t.use(t.draft.Family).Empty() },
	}
	t.Title = "Settings"
	t.Pages = []*shell.Page{t.formPage, newComparePage(host, t)}
	return t
}

// use makes a family's draft the present one.
func (t *Tab) use(family *protocol.Family) *settings.Draft {
	key := t.keyOf(family)
	if t.drafts[key] == nil {
		t.drafts[key] = &settings.Draft{Family: family}
	}
	t.draft = t.drafts[key]
	return t.draft
}

// draftKey keeps what was tried in the demo away from a real pack.
type draftKey struct {
	family string
	demo   bool
}

func (t *Tab) keyOf(family *protocol.Family) draftKey {
	return draftKey{family.Name, t.host.View().Demo}
}

func (t *Tab) Unsaved() bool {
	for _, draft := range t.drafts {
		if draft.Edits() > 0 && (!t.saved || draft != t.draft) {
			return true
		}
	}
	return false
}

// board is what the active board holds. It has no values while they are unknown.
func (t *Tab) board() settings.Board {
	v := t.host.View()
	board, _ := v.Settings.Of(v.Current.ID)
	return board.Board
}

// need has the settings read at once when a page is entered.
func need(entered bool) cached.Need {
	if entered {
		return cached.Now
	}
	return cached.Fresh
}

func (t *Tab) refresh(entered bool) {
	v := t.host.View()
	if v.Live != nil {
		t.use(v.Family)
		t.host.ReadSettings(need(entered))
	}
	if t.built != t.draft {
		t.build()
	}
	board, others := t.board(), v.Settings.All()
	others = slices.DeleteFunc(others, func(b settings.Board) bool { return b.ID == board.ID })
	usual := settings.Usual(append(others, board))
	conflicts := t.draft.Conflicts(board)
	for _, row := range t.rows {
		row.update(board, usual, conflicts[row.setting.Key])
	}
	widgets.SetEnabled(v.Live != nil && t.host.Job() == nil, t.writeButtons...)
	widgets.SetEnabled(!t.draft.Empty(), t.discard)
	t.heading.Refresh()
	t.summary.Refresh()
}

func (t *Tab) build() {
	t.built, t.rows = t.draft, nil
	family := t.draft.Family
	var groups []string
	members := map[string][]fyne.CanvasObject{}
	for _, s := range family.Settings {
		if members[s.Group] == nil {
			groups = append(groups, s.Group)
		}
		row := newSettingRow(t, s)
		t.rows, members[s.Group] = append(t.rows, row), append(members[s.Group], row.object)
	}
	var cards []fyne.CanvasObject
	for _, group := range groups {
		cards = append(cards, widgets.Card(group, 1, members[group]...))
	}
	if err := settings.Supported(family); err != nil {
		cards = append(cards, shell.Muted(shell.Sentences(err.Error())))
	}
	widgets.SetVisible(groups != nil, t.footer)
	shell.Replace(t.cards, t.formPage.Scroll, cards...)
	t.formPage.Object.Refresh()
}

func (t *Tab) drawHeading(p *widgets.Painter) {
	v := t.host.View()
	if v.Live == nil {
		p.Text("Not connected. Edits are kept until you write or discard them.", 0, p.Bounds.MidY(), widgets.Style{Tone: widgets.Warning, Bold: true})
		return
	}
	state, known := v.Settings.Of(v.Current.ID)
	warning := v.Doubt()
	switch {
	case len(v.Family.Settings) == 0:
		warning = ""
	case known && v.Current.Stale:
		warning = "Not being read; this is what it held at " + state.ReadAt.Format(time.TimeOnly) + "."
	case state.Err != nil:
		warning = shell.Sentences(state.Err.Error())
	}
	shell.DrawBoardHeading(p, v, warning)
}

func (t *Tab) drawSummary(p *widgets.Painter) {
	if t.draft == nil {
		return
	}
	edited, invalid := 0, 0
	for _, row := range t.rows {
		if row.field.Err != nil {
			invalid++
		} else if row.field.Edited {
			edited++
		}
	}
	text, tone := either(t.draft.Empty(), "No changes", "No changes for this "+t.draft.Family.Noun), widgets.Muted
	if invalid > 0 {
		text, tone = phrase.Count(invalid, "invalid value"), widgets.Fault
	} else if edited > 0 {
		text, tone = phrase.Count(edited, "change")+" not written", widgets.Accent
	}
	x := 14 + p.Text(text, 4, p.Bounds.MidY(), widgets.Style{Tone: tone, Bold: tone != widgets.Muted})
	if t.draft.File != nil {
		p.Text(fmt.Sprintf("Loaded: %s", t.fileName), x, p.Bounds.MidY(), widgets.Style{Tone: widgets.Muted, Width: p.Bounds.W - x})
	}
}

func (t *Tab) askToDiscard() {
	discard := func() {
		t.draft.DropEdits()
		t.draft.File = nil
		t.host.Refresh()
	}
	if t.draft.Edits() == 0 || t.saved {
		discard()
		return
	}
	t.host.Ask("Discard the edits?", []fyne.CanvasObject{shell.Plain(phrase.Count(t.draft.Edits(), "typed value") + " would be lost.")}, shell.Harmful("Discard", discard))
}

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

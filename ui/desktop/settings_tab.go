package desktop

import (
	"fmt"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"time"

	"fyne.io/fyne/v2"
)

// settingsTab is the form, and the state that loading, saving and writing share.
type settingsTab struct {
	w        *Window
	formPage *page
	held     heldSettings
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

func newSettingsTab(w *Window) *settingsTab {
	t := &settingsTab{w: w, held: heldSettings{w: w}, drafts: map[draftKey]*settings.Draft{}, cards: widgets.Columns(410)}
	t.heading, t.summary = widgets.NewDrawing(0, 31, t.drawHeading), widgets.NewDrawing(0, 31, t.drawSummary)
	t.discard = widgets.NewButton("Discard", t.askToDiscard)
	active := widgets.NewMainButton("Write To Active ID", func() { t.write(false) })
	network := widgets.NewButton("Write To All Network", func() { t.write(true) })
	t.writeButtons = []fyne.Disableable{active, network}
	t.footer = widgets.Row(widgets.Grow(t.summary), t.discard, widgets.NewButton("Load file…", t.load), widgets.NewButton("Save file…", t.save), network, active)
	scroll := scrolled(t.cards)
	t.formPage = &page{
		title: "Form", object: widgets.Frame(nil, scroll, t.footer), tools: t.heading, scroll: scroll, refresh: t.refresh,
		offline: func() bool { return t.draft != nil && !t.use(t.draft.Family).Empty() },
	}
	return t
}

// use makes a family's draft the present one.
func (t *settingsTab) use(family *protocol.Family) *settings.Draft {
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

func (t *settingsTab) keyOf(family *protocol.Family) draftKey {
	return draftKey{family.Name, t.w.link.demo.Load()}
}

func (t *settingsTab) unsaved() bool {
	for _, draft := range t.drafts {
		if draft.Edits() > 0 && (!t.saved || draft != t.draft) {
			return true
		}
	}
	return false
}

// board is what the active board holds. It has no values while they are unknown.
func (t *settingsTab) board() settings.Board {
	id := t.w.view.active.ID
	if board, ok := t.held.get(id); ok {
		return board
	}
	return settings.Board{ID: id}
}

func (t *settingsTab) refresh(entered bool) {
	v := t.w.view
	if v.Live != nil {
		t.use(v.Family)
		t.held.keepFresh(entered)
	}
	if t.built != t.draft {
		t.build()
	}
	board, others := t.board(), t.held.all()
	others = slices.DeleteFunc(others, func(b settings.Board) bool { return b.ID == board.ID })
	usual := settings.Usual(append(others, board))
	conflicts := t.draft.Conflicts(board)
	for _, row := range t.rows {
		row.update(board, usual, conflicts[row.setting.Key])
	}
	widgets.SetEnabled(v.Live != nil && t.w.job == nil, t.writeButtons...)
	widgets.SetEnabled(!t.draft.Empty(), t.discard)
	t.heading.Refresh()
	t.summary.Refresh()
}

func (t *settingsTab) build() {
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
		cards = append(cards, muted(sentences(err.Error())))
	}
	widgets.SetVisible(groups != nil, t.footer)
	replace(t.cards, t.formPage.scroll, cards...)
	t.formPage.object.Refresh()
}

func (t *settingsTab) drawHeading(p *widgets.Painter) {
	v := t.w.view
	if v.Live == nil {
		p.Text("Not connected. Edits are kept until you write or discard them.", 0, p.Bounds.MidY(), widgets.Style{Tone: widgets.Warning, Bold: true})
		return
	}
	_, known := t.held.get(v.active.ID)
	warning := v.doubt()
	switch state := t.held.boards[v.active.ID]; {
	case len(v.Family.Settings) == 0:
		warning = ""
	case known && v.active.Stale:
		warning = "Not being read; this is what it held at " + state.readAt.Format(time.TimeOnly) + "."
	case state.err != nil:
		warning = sentences(state.err.Error())
	}
	drawBoardHeading(p, v, warning)
}

func (t *settingsTab) drawSummary(p *widgets.Painter) {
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

func (t *settingsTab) askToDiscard() {
	discard := func() {
		t.draft.DropEdits()
		t.draft.File = nil
		t.w.refresh()
	}
	if t.draft.Edits() == 0 || t.saved {
		discard()
		return
	}
	t.w.ask("Discard the edits?", []fyne.CanvasObject{plain(phrase.Count(t.draft.Edits(), "typed value") + " would be lost.")}, harmful("Discard", discard))
}

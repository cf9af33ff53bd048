package settings

import (
	"fmt"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/internal/app/form"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// longForm is the number of settings from which a form has a filter.
const longForm = 12

// formPage is the active board's settings, with what has been typed or loaded on top.
type formPage struct {
	tab  *Tab
	host Host
	page *shell.Page

	// draft is the one that the rows were built for.
	draft *draft
	rows  []*row

	filter           *widgets.Entry
	filterBox        *fyne.Container
	readOnly         *widgets.Paragraph
	cards, footer    *fyne.Container
	heading, summary *widgets.Drawing

	discard, copy, writeAll, writeActive *widgets.Button
}

func newFormPage(tab *Tab) *shell.Page {
	f := &formPage{tab: tab, host: tab.host, cards: widgets.Columns(410)}
	f.heading, f.summary = widgets.NewDrawing(0, 31, f.drawHeading), widgets.NewDrawing(0, 31, f.drawSummary)
	f.readOnly = widgets.NewNotice("", widgets.Warning)
	f.filter = widgets.NewEntry("")
	f.filter.PlaceHolder, f.filter.OnChanged = "such as: cell over", func(string) { f.layOut() }
	f.filterBox = widgets.Row(shell.Label("Filter"), widgets.Wide(200, f.filter))
	f.discard = widgets.NewButton("Discard", tab.askToDiscard)
	f.copy = widgets.NewButton("Copy To Others…", tab.Copy)
	f.writeAll = widgets.NewButton("Write To All Network", func() { tab.Write(true) })
	f.writeActive = widgets.NewMainButton("Write To Active ID", func() { tab.Write(false) })
	f.footer = widgets.Row(widgets.Grow(f.summary), f.discard, widgets.NewButton("Load file…", tab.Load),
		widgets.NewButton("Save file…", tab.Save), f.copy, f.writeAll, f.writeActive)
	scroll := container.NewVScroll(f.cards)
	f.page = &shell.Page{
		Title:   "Form",
		Object:  widgets.Frame(f.readOnly, scroll, f.footer),
		Tools:   widgets.Row(widgets.Grow(f.heading), f.filterBox),
		Scroll:  scroll,
		Refresh: f.refresh,
		Offline: func() bool { return tab.draft() != nil && !tab.draft().Empty() },
	}
	return f.page
}

func (f *formPage) refresh(entered bool) {
	f.tab.keepFresh(entered)
	if draft := f.tab.draft(); draft != f.draft {
		f.build(draft)
	}
	v := f.host.View()
	if f.readOnly.Set(v.ReadOnly(), widgets.Warning) {
		f.layOut()
	}
	board := f.tab.board()
	others := slices.DeleteFunc(v.Settings.All(), func(b settings.Board) bool { return b.ID == board.ID })
	state := formState{
		board: board, others: others, usual: settings.Usual(append(slices.Clone(others), board)),
		conflicts: f.draft.Conflicts(board), reading: isReading(v),
	}
	for _, row := range f.rows {
		row.update(state)
	}
	writable := v.Live != nil && v.ReadOnly() == "" && f.host.Job() == nil
	widgets.SetEnabled(writable, f.writeAll, f.writeActive)
	widgets.SetEnabled(writable && form.CanCopy(v.Boards), f.copy)
	widgets.SetEnabled(!f.draft.Empty(), f.discard)
	f.heading.Refresh()
	f.summary.Refresh()
}

// isReading reports whether the active board's settings are on their way.
func isReading(v shell.View) bool {
	if v.Live == nil || v.Current.Stale || v.ReadOnly() != "" || len(v.Family.Settings) == 0 {
		return false
	}
	held, known := v.Settings.Of(v.Current.ID)
	return !known && held.Err == nil
}

func (f *formPage) build(draft *draft) {
	f.draft, f.rows = draft, nil
	for _, s := range draft.Family.Settings {
		f.rows = append(f.rows, newRow(draft.Draft, s, f.edited))
	}
	f.filter.Fill("")
	widgets.SetVisible(len(f.rows) > 0, f.footer)
	f.layOut()
}

// edited counts typing as picking the board, so that another cannot take its place under the user's fingers.
func (f *formPage) edited() {
	if v := f.host.View(); v.Known {
		f.host.Choose(v.Current.ID)
	} else {
		f.host.Refresh()
	}
}

// layOut puts the rows that pass the filter on a card for each group. A read-only board has none.
func (f *formPage) layOut() {
	var cards []fyne.CanvasObject
	if !f.readOnly.Visible() {
		cards = f.groupCards()
	}
	widgets.SetVisible(len(f.rows) >= longForm && !f.readOnly.Visible(), f.filterBox)
	f.cards.Objects, f.page.Scroll.Offset = cards, fyne.Position{}
	f.page.Object.Refresh()
	f.page.Tools.Refresh()
}

func (f *formPage) groupCards() []fyne.CanvasObject {
	if err := settings.Supported(f.draft.Family); err != nil {
		return []fyne.CanvasObject{shell.Muted(shell.Sentences(err.Error()))}
	}
	var groups []string
	members := map[string][]fyne.CanvasObject{}
	for _, row := range f.rows {
		if !form.Matches(row.setting, f.filter.Text) {
			continue
		}
		group := row.setting.Group
		if members[group] == nil {
			groups = append(groups, group)
		}
		members[group] = append(members[group], row.object)
	}
	if groups == nil {
		return []fyne.CanvasObject{shell.Muted(fmt.Sprintf("No setting matches %q.", f.filter.Text))}
	}
	var cards []fyne.CanvasObject
	for _, group := range groups {
		cards = append(cards, widgets.Card(group, 1, members[group]...))
	}
	return cards
}

func (f *formPage) drawHeading(p *widgets.Painter) {
	v := f.host.View()
	if v.Live == nil {
		style := widgets.Style{Tone: widgets.Warning, Bold: true, Width: p.Bounds.W}
		p.Text("Not connected. Edits are kept until you write or discard them.", 0, p.Bounds.MidY(), style)
		return
	}
	held, known := v.Settings.Of(v.Current.ID)
	switch {
	case len(v.Family.Settings) == 0:
		shell.DrawBoardHeading(p, v, "")
	case isReading(v):
		shell.DrawBoardRemark(p, v, "Reading its settings…", widgets.Accent)
	case known && v.Current.Stale:
		shell.DrawBoardHeading(p, v, "Not being read; this is what it held at "+held.ReadAt.Format(time.TimeOnly)+".")
	case held.Err != nil:
		shell.DrawBoardHeading(p, v, shell.Sentences(held.Err.Error()))
	default:
		shell.DrawBoardHeading(p, v, v.Doubt())
	}
}

func (f *formPage) drawSummary(p *widgets.Painter) {
	if f.draft == nil || f.readOnly.Visible() {
		return
	}
	text, tone := f.summaryText()
	style := widgets.Style{Tone: tone, Bold: tone != widgets.Muted, Width: p.Bounds.W}
	x := 14 + p.Text(text, 4, p.Bounds.MidY(), style)
	if f.draft.File != nil {
		style := widgets.Style{Tone: widgets.Muted, Width: p.Bounds.W - x}
		p.Text("Loaded: "+f.draft.fileName, x, p.Bounds.MidY(), style)
	}
}

// summaryText counts every row, also those that the filter hides.
func (f *formPage) summaryText() (string, widgets.Tone) {
	edited, invalid := 0, 0
	for _, row := range f.rows {
		if row.field.Err != nil {
			invalid++
		} else if row.field.Edited && !row.absent() {
			edited++
		}
	}
	switch {
	case invalid > 0:
		return phrase.Count(invalid, "invalid value"), widgets.Fault
	case edited > 0:
		return phrase.Count(edited, "change") + " not written", widgets.Accent
	case f.draft.Empty():
		return "No changes", widgets.Muted
	default:
		return "No changes for this " + f.draft.Family.Noun, widgets.Muted
	}
}

package desktop

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/app/station"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

// idsPage numbers new boards one at a time, renumbers one, and checks the network.
type idsPage struct {
	w     *Window
	page  *page
	cards *fyne.Container
	built string
	// assignment is set while the guided loop runs; it began with before boards.
	assignment *maintenance.Assignment
	before     int
	// expected holds the IDs that were given out, for the check to insist on.
	expected []protocol.ID
	verdict  *widgets.Paragraph
}

func newIDsPage(w *Window) *page {
	i := &idsPage{w: w, cards: widgets.Columns(480), verdict: widgets.NewNotice("", widgets.Good)}
	scroll := scrolled(i.cards)
	i.page = &page{title: "IDs", object: scroll, scroll: scroll, offline: always, refresh: func(entered bool) {
		if state := fmt.Sprint(i.family().Name, w.view.Live != nil, len(w.view.Ports), len(w.view.Garbled), w.view.Addresses == 0); entered || state != i.built {
			i.built = state
			i.build()
		}
	}}
	return i.page
}

// family is the connected or picked one, or else the first whose IDs can be set.
func (i *idsPage) family() *protocol.Family {
	if i.w.view.Live != nil {
		return i.w.view.Family
	}
	if picked := i.w.link.pickedFamily(); picked != nil {
		return picked
	}
	return i.w.link.families[slices.IndexFunc(i.w.link.families, maintenance.SetsIDs)]
}

func (i *idsPage) build() {
	family := i.family()
	if !maintenance.SetsIDs(family) {
		replace(i.cards, i.page.scroll, muted(fmt.Sprintf("The IDs of %s boards cannot be set over the line.", family.Title)))
		return
	}
	guided := i.introCard(family)
	if i.assignment != nil && i.w.view.Live != nil {
		guided = i.loopCard(family)
	}
	cards := []fyne.CanvasObject{guided}
	if i.w.view.Live != nil {
		cards = append(cards, widgets.Stack(widgets.Gap, i.checkCard(family), i.renumberCard(family)))
	}
	replace(i.cards, i.page.scroll, cards...)
}

func idSelect(family *protocol.Family, selected protocol.ID) (*widgets.Select, func() protocol.ID) {
	var labels []string
	for _, id := range family.Addresses.Searched() {
		labels = append(labels, fmt.Sprint(id))
	}
	choice := widgets.NewSelect(labels, fmt.Sprint(max(selected, family.Addresses.First)), nil)
	return choice, func() protocol.ID { return family.Addresses.First + protocol.ID(max(choice.SelectedIndex(), 0)) }
}

// quietly stops polling while a job listens to the line.
func quietly(live *station.Live) (resume func()) {
	paused := live.Monitor.Paused()
	live.Monitor.SetPaused(true)
	return func() { live.Monitor.SetPaused(paused) }
}

func (i *idsPage) renumberCard(family *protocol.Family) fyne.CanvasObject {
	w := i.w
	taken := maintenance.Assignment{Taken: w.view.Live.Conn.Boards()}
	for _, id := range w.view.Garbled {
		taken.Taken = append(taken.Taken, connection.Board{ID: id})
	}
	free, _ := taken.Next(family)
	oldChoice, old := idSelect(family, w.view.active.ID)
	newChoice, wanted := idSelect(family, free)
	renumber := func() {
		job, ok := w.boardJob(false)
		if !ok {
			return
		}
		from, to, live := old(), wanted(), w.view.Live
		send := func() {
			w.changeBoards(job, "Changing the ID", "Set ID", nil, func(ctx context.Context, job settings.Job) (journal.Entry, error) {
				defer quietly(live)()
				return maintenance.SetID(ctx, job, from, to)
			})
		}
		w.ask(fmt.Sprintf("Change the ID of %s to %d?", family.Board(from), to),
			[]fyne.CanvasObject{plain("The pack's own controller will find it at the new ID only.")}, harmful("Change the ID", send))
	}
	return widgets.Card("Change an ID", 10, muted(fmt.Sprintf("For a %s that already has one. The others can stay connected.", family.Noun)),
		widgets.Row(label("Target ID"), widgets.Wide(70, oldChoice), label("New ID"), widgets.Wide(70, newChoice), widgets.NewButton("Change…", renumber)))
}

func (i *idsPage) checkCard(family *protocol.Family) fyne.CanvasObject {
	check := func() {
		job, ok := i.w.boardJob(true)
		if !ok {
			return
		}
		live := i.w.view.Live
		i.w.runOn(job, "Checking the network", "Not checked", func(ctx context.Context, job settings.Job) (func(), error) {
			defer quietly(live)()
			survey, err := maintenance.CheckNetwork(ctx, job.Conn, job.Progress)
			if err != nil {
				return nil, err
			}
			return func() { i.showSurvey(family, survey) }, nil
		})
	}
	return widgets.Card("Check the network", 10, muted(fmt.Sprintf("Looks for gaps in the IDs, and for two %s that share one.", family.Nouns())),
		i.verdict, widgets.Row(widgets.NewButton("Check", check)))
}

func (i *idsPage) showSurvey(family *protocol.Family, survey maintenance.Survey) {
	text, tone := strings.Join(survey.Problems(family, i.expected), "\n"), widgets.Fault
	if text == "" {
		text, tone = phrase.Capital(connection.NameBoards(family, survey.IDs()))+": no gaps, and no shared IDs.", widgets.Good
	}
	i.verdict.Set(text, tone)
	i.w.tell(tone, text)
	i.build()
}

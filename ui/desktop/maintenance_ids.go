package desktop

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/maintenance"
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
		if state := fmt.Sprint(i.family().Name, w.view.Live != nil, len(w.view.Ports)); entered || state != i.built {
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
		cards = append(cards, i.checkCard(family), i.renumberCard(family))
	}
	replace(i.cards, i.page.scroll, cards...)
}

func idSelect(family *protocol.Family, selected protocol.ID) (*widgets.Select, func() protocol.ID) {
	var labels []string
	for _, id := range family.Addresses.Searched() {
		labels = append(labels, fmt.Sprint(id))
	}
	choice := widgets.NewSelect(labels, fmt.Sprint(selected), nil)
	return choice, func() protocol.ID { return family.Addresses.First + protocol.ID(max(choice.SelectedIndex(), 0)) }
}

func (i *idsPage) introCard(family *protocol.Family) fyne.CanvasObject {
	w := i.w
	rows := []fyne.CanvasObject{plain(fmt.Sprintf("A %s %s comes from the factory with ID 0, and answers nothing until it has an ID of its own. "+
		"Connect them to the adapter one at a time; Packwright gives each the next free ID and notes its serial number.", family.Title, family.Noun))}
	title := fmt.Sprintf("Number new %s", family.Nouns())
	if live := w.view.Live; live != nil {
		return widgets.Card(title, 10, append(rows, widgets.Row(widgets.NewMainButton("Start", func() { i.begin(live) })))...)
	}
	var names []string
	for _, info := range w.view.Ports {
		names = append(names, info.Name)
	}
	name := w.link.pickedPort()
	if name == "" && len(names) == 1 {
		name = names[0]
	}
	port := widgets.NewPicker(name, func() {})
	port.SetChoices(names)
	start := widgets.NewMainButton("Start", func() { i.openPort(family, port.Text) })
	return widgets.Card(title, 10, append(rows, widgets.Row(label("The adapter's port"), widgets.Grow(port), start))...)
}

// openPort opens a port on which nothing answers yet.
func (i *idsPage) openPort(family *protocol.Family, name string) {
	w := i.w
	if w.link.busy() {
		return
	}
	if w.link.port.SetText(name); w.link.pickedPort() == "" {
		w.link.port.SetText(autoChoice)
		w.fail("No port", errors.New("pick the adapter's port: a board from the factory answers no search"))
		return
	}
	q := w.link.query()
	q.Family, q.IDs = family, nil
	w.station.Open(q)
	w.run("Opening the port", "The port did not open", func(ctx context.Context, _ settings.Progress) (func(), error) {
		live, err := w.station.AwaitPack(ctx)
		if err != nil {
			return nil, err
		}
		return func() { i.begin(live) }, nil
	})
}

func (i *idsPage) begin(live *station.Live) {
	i.assignment = &maintenance.Assignment{Taken: live.Conn.Boards()}
	i.before = len(i.assignment.Taken)
	i.w.refresh()
	i.build()
}

func (i *idsPage) loopCard(family *protocol.Family) fyne.CanvasObject {
	a, noun := i.assignment, family.Noun
	next, free := a.Next(family)
	step := fmt.Sprintf("Connect one new %s to the adapter, alone and powered.", noun)
	table := widgets.NewTable()
	var rows [][]widgets.Cell
	for _, board := range a.Taken[i.before:] {
		rows = append(rows, widgets.Cells(fmt.Sprint(board.ID), board.Identity.Serial))
		step = fmt.Sprintf("It has ID %d. Label it, disconnect it, and connect the next %s, alone and powered.", board.ID, noun)
	}
	table.Set([]string{"ID", "Serial number"}, rows)
	if table.Hidden = rows == nil; !free {
		step = "Every ID is taken."
	}
	choice, chosen := idSelect(family, next)
	assign := widgets.NewMainButton("Assign", func() { i.assign(chosen()) })
	assign.Disable()
	alone := widgets.NewCheck(fmt.Sprintf("Exactly one %s is connected", noun), false, func(checked bool) { widgets.SetEnabled(checked && free, assign) })
	finish := widgets.NewButton("Finish", func() {
		i.expected, i.assignment = a.IDs(), nil
		i.verdict.Set(fmt.Sprintf("Now connect all the %ss into one network, and check it.", noun), widgets.Accent)
		i.build()
	})
	return widgets.Card(fmt.Sprintf("Number new %ss", noun), 10,
		widgets.NewNotice(step, widgets.Accent),
		muted(fmt.Sprintf("The command goes to ID 0 and renumbers every %s that hears it, also one that cannot be heard.", noun)),
		alone, widgets.Row(label("New ID"), widgets.Wide(70, choice), assign, widgets.Spring(), finish),
		muted(either(len(a.Taken) == 0, "", "Taken: "+connection.FormatIDs(a.IDs())+".")), table)
}

// quietly stops polling while a job listens to the line.
func quietly(live *station.Live) (resume func()) {
	paused := live.Monitor.Paused()
	live.Monitor.SetPaused(true)
	return func() { live.Monitor.SetPaused(paused) }
}

func (i *idsPage) assign(id protocol.ID) {
	job, ok := i.w.boardJob(false)
	if !ok {
		return
	}
	// The job works on a copy, which the window's thread takes over at the end.
	live, a := i.w.view.Live, &maintenance.Assignment{Taken: slices.Clone(i.assignment.Taken)}
	done := func(entry journal.Entry) {
		if i.assignment = a; entry.OK() {
			i.w.choose(id)
		}
		i.build()
	}
	i.w.changeBoards(job, "Listening, then assigning", "Set ID", done, func(ctx context.Context, job settings.Job) (journal.Entry, error) {
		defer quietly(live)()
		return a.Assign(ctx, job, id)
	})
}

func (i *idsPage) renumberCard(family *protocol.Family) fyne.CanvasObject {
	w := i.w
	free, _ := (&maintenance.Assignment{Taken: w.view.Live.Conn.Boards()}).Next(family)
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
		text, tone = capital(connection.NameBoards(family, survey.IDs()))+": no gaps, and no shared IDs.", widgets.Good
	}
	i.verdict.Set(text, tone)
	i.w.tell(tone, text)
	i.build()
}

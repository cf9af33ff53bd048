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

	"fyne.io/fyne/v2"
)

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
	if w.busy() {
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
	if i.assignment == nil { // a loop that a disconnect interrupted goes on
		i.assignment = &maintenance.Assignment{Taken: live.Conn.Boards()}
		i.before = len(i.assignment.Taken)
	}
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
		i.verdict.Set(fmt.Sprintf("Now connect all the %s into one network, and check it.", family.Nouns()), widgets.Accent)
		i.build()
	})
	return widgets.Card(fmt.Sprintf("Number new %s", family.Nouns()), 10,
		widgets.NewNotice(step, widgets.Accent),
		muted(fmt.Sprintf("The command goes to ID 0 and renumbers every %s that hears it, also one that cannot be heard.", noun)),
		alone, widgets.Row(label("New ID"), widgets.Wide(70, choice), assign, widgets.Spring(), finish),
		muted(either(len(a.Taken) == 0, "", "Taken: "+connection.FormatIDs(a.IDs())+".")), table)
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

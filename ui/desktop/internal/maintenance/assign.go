package maintenance

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/app/station"
	"packwright/internal/app/change"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

func (i *idsPage) introCard(family *protocol.Family) fyne.CanvasObject {
	host := i.host
	about := shell.Plain(fmt.Sprintf("A %s %s comes from the factory with ID 0, and answers nothing until it has "+
		"an ID of its own. Connect them to the adapter one at a time; Packwright gives each the next free ID and "+
		"notes its serial number.", family.Title, family.Noun))
	title := fmt.Sprintf("Number new %s", family.Nouns())
	if live := host.View().Live; live != nil {
		return widgets.Card(title, 10, about, widgets.Row(widgets.NewMainButton("Start", func() { i.begin(live) })))
	}
	port := portPicker(host)
	start := widgets.NewMainButton("Start", func() { openPort(host, family, port.Text, i.begin) })
	return widgets.Card(title, 10, about, widgets.Row(shell.Label("The adapter's port"), widgets.Grow(port), start))
}

// portPicker starts with the port that was chosen, or the only one.
func portPicker(host Host) *widgets.Picker {
	var names []string
	for _, info := range host.View().Ports {
		names = append(names, info.Name)
	}
	name := host.Choice().Port
	if name == "" && len(names) == 1 {
		name = names[0]
	}
	port := widgets.NewPicker(name, func() {})
	port.SetChoices(names)
	return port
}

// openPort opens a port on which nothing answers yet.
func openPort(host Host, family *protocol.Family, name string, opened func(*station.Live)) {
	if host.Busy() {
		return
	}
	choice := host.Choice()
	name = strings.TrimSpace(name)
	if name == "" && !choice.Demo {
		host.Fail("No port", errors.New("pick the adapter's port: a board from the factory answers no search"))
		return
	}
	choice.Port, choice.Demo = name, name == ""
	host.SetChoice(choice)
	q := host.Query()
	q.Family, q.IDs = family, nil
	host.OpenPort(q)
	host.Run("Opening the port", "The port did not open", func(ctx context.Context, _ *shell.Progress) (func(), error) {
		live, err := host.AwaitPack(ctx)
		if err != nil {
			return nil, err
		}
		return func() { opened(live) }, nil
	})
}

func (i *idsPage) begin(live *station.Live) {
	if i.assignment == nil { // a loop that a disconnect interrupted goes on
		i.assignment = &maintenance.Assignment{Taken: live.Conn.Boards()}
		i.before = len(i.assignment.Taken)
	}
	i.host.Refresh()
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
		step = fmt.Sprintf("It has ID %d. Label it, disconnect it, and connect the next %s, alone and powered.",
			board.ID, noun)
	}
	table.Set([]string{"ID", "Serial number"}, rows)
	table.Hidden = rows == nil
	if !free {
		step = "Every ID is taken."
	}
	choice, chosen := idSelect(family, next)
	assign := widgets.NewMainButton("Assign", func() { i.assign(chosen()) })
	assign.Disable()
	alone := widgets.NewCheck(fmt.Sprintf("Exactly one %s is connected", noun), false,
		func(checked bool) { widgets.SetEnabled(checked && free, assign) })
	taken := ""
	if len(a.Taken) > 0 {
		taken = "Taken: " + connection.FormatIDs(a.IDs()) + "."
	}
	finish := widgets.NewButton("Finish", func() {
		i.expected, i.assignment = a.IDs(), nil
		i.verdict.Set("Now connect all the "+family.Nouns()+" into one network, and check it.", widgets.Accent)
		i.build()
	})
	return widgets.Card(fmt.Sprintf("Number new %s", family.Nouns()), 10,
		widgets.NewNotice(step, widgets.Accent),
		shell.Muted(change.FactoryWarning(family)),
		alone, widgets.Row(shell.Label("New ID"), widgets.Wide(70, choice), assign, widgets.Spring(), finish),
		shell.Muted(taken), table)
}

func (i *idsPage) assign(id protocol.ID) {
	job, ok := i.host.BoardJob(false)
	if !ok {
		return
	}
	// The job works on a copy, which the window's thread takes over at the end.
	live, a := i.host.View().Live, &maintenance.Assignment{Taken: slices.Clone(i.assignment.Taken)}
	done := func(result change.Result) {
		i.assignment = a
		if result.OK() {
			i.host.Choose(id)
		}
		i.build()
	}
	agreed(i.host, job, done, func(job settings.Job) (*change.Proposal, error) {
		return change.Assign(job, a, id, live.Monitor)
	})
}

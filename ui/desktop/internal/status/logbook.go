package status

import (
	"context"
	"fmt"
	"packwright/app/home"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// logbookPage lists the packs, and shows the chosen one's visits and how its cells have moved.
// All that it shows is read in the background.
type logbookPage struct {
	host   Host
	page   *shell.Page
	namer  *packNamer
	filter *widgets.Entry
	notice *widgets.Paragraph

	packList, visitList *rowList
	heading             *widgets.Drawing
	plot                *driftPlot
	detail              *fyne.Container
	empty               *widgets.Paragraph
	rename, boards      *widgets.Button
	report, findings    *widgets.Button

	shown logbookContent
	// listed holds the packs that pass the filter.
	listed []logbook.Pack
	// wanted is the pack to show. It follows the one last connected or inspected until the user picks another.
	wanted, connected logbook.Key
	// loads counts the readings that were begun, so that only the last one is shown.
	loads int
	// askedHome and askedVersion are what the last reading was for.
	askedHome    home.Dir
	askedVersion int
}

// logbookContent is one reading of the logbook.
type logbookContent struct {
	home     home.Dir
	demo     bool
	packs    []logbook.Pack
	problems []string
	// family is nil unless a pack is chosen.
	family  *protocol.Family
	history logbook.History
	// rows has the newest first.
	rows   []visit.Row
	trends []visit.Trend
}

func newLogbookPage(host Host, namer *packNamer) *logbookPage {
	l := &logbookPage{
		host: host, namer: namer, plot: newDriftPlot(),
		filter: widgets.NewEntry(""), notice: widgets.NewNotice("", widgets.Warning), empty: shell.Muted(""),
	}
	l.filter.PlaceHolder = "Find a pack"
	l.filter.OnChanged = func(string) { l.listPacks() }
	l.packList = newRowList(42, func() int { return len(l.listed) }, l.drawPack, l.choosePack)
	l.visitList = newRowList(22, func() int { return len(l.shown.rows) }, l.drawVisit, l.chooseVisit)
	l.visitList.open = l.openRow
	l.findings = widgets.NewButton("All findings…", func() { l.openRow(l.visitList.chosen) })
	l.heading = widgets.NewDrawing(0, 28, l.drawHeading)
	l.rename = widgets.NewButton("Rename…", l.askName)
	l.boards = widgets.NewButton("Number of boards…", l.askBoards)
	l.report = widgets.NewButton("Save this visit's report…", l.saveReport)

	const visitsHeight = 150
	top := widgets.Stack(widgets.Gap, widgets.Row(widgets.Grow(l.heading), l.findings),
		container.NewStack(widgets.NewDrawing(0, visitsHeight, func(*widgets.Painter) {}), l.visitList.object))
	l.detail = widgets.Frame(top, l.plot.object, nil)
	l.showDetail(false)
	packs := widgets.Frame(l.filter, l.packList.object, nil)
	right := container.NewStack(l.detail, widgets.Centred(520, 60, l.empty))
	l.page = &shell.Page{
		Title: "Logbook", Object: widgets.Frame(l.notice, widgets.Beside(260, packs, right), nil),
		Tools:   widgets.Row(widgets.Spring(), l.rename, l.boards, l.report),
		Offline: shell.Always, Refresh: l.refresh, Watch: l.namer.watch,
	}
	return l
}

func (l *logbookPage) refresh(entered bool) {
	if key := l.namer.key(); key != l.connected {
		l.connected = key
		if key != "" {
			l.wanted = key
		}
	}
	if entered || l.askedHome != l.host.View().Home || l.askedVersion != l.namer.version {
		l.load(nil)
	}
}

// load reads the chosen pack, and the list of packs unless it is given.
func (l *logbookPage) load(listed *logbookContent) {
	v := l.host.View()
	l.loads++
	l.askedHome, l.askedVersion = v.Home, l.namer.version
	load, wanted := l.loads, l.wanted
	content := logbookContent{home: v.Home, demo: v.Demo}
	if listed != nil {
		content = logbookContent{home: listed.home, demo: listed.demo, packs: listed.packs}
	}
	l.host.Background(func(context.Context) func() {
		content.read(wanted)
		return func() {
			if load == l.loads {
				l.show(content)
			}
		}
	})
}

func (c *logbookContent) read(wanted logbook.Key) {
	note := func(err error) {
		if text := err.Error(); !slices.Contains(c.problems, text) {
			c.problems = append(c.problems, text)
		}
	}
	if c.packs == nil {
		packs, problems, err := logbook.Open(c.home).Packs()
		if err != nil {
			note(err)
		}
		for _, problem := range problems {
			note(problem)
		}
		c.packs = packs
	}
	if len(c.packs) == 0 {
		return
	}
	at := slices.IndexFunc(c.packs, func(p logbook.Pack) bool { return p.Key == wanted })
	c.history = c.packs[max(at, 0)].History()
	for _, problem := range c.history.Pack.Problems {
		note(problem)
	}
	family, err := visit.Family(c.history.Pack)
	if err != nil {
		note(err)
		return
	}
	c.family, c.rows, c.trends = family, visit.Rows(family, c.history), visit.Trends(family, c.history.Visits)
	slices.Reverse(c.rows)
}

func (l *logbookPage) show(content logbookContent) {
	const namedProblems = 3
	samePack := content.history.Pack.Key == l.shown.history.Pack.Key
	sameRows := samePack && len(content.rows) == len(l.shown.rows)
	l.shown = content
	problems := content.problems
	if more := len(problems) - namedProblems; more > 0 {
		problems = append(problems[:namedProblems:namedProblems], fmt.Sprintf("%d more files cannot be used", more))
	}
	l.notice.Set(shell.Sentences(strings.Join(problems, "\n")), widgets.Warning)
	empty := ""
	if len(content.packs) == 0 {
		empty = "The logbook has no packs yet. Connect one and inspect it: each inspection is kept as a visit, " +
			"and the next one says what has changed."
	}
	l.empty.Set(empty, widgets.Muted)
	l.showDetail(content.family != nil)
	l.listPacks()
	l.plot.show(content.family, content.trends, samePack)
	row := l.visitList.chosen
	if !sameRows {
		row = slices.IndexFunc(content.rows, func(r visit.Row) bool { return r.Visit != nil })
	}
	l.visitList.reset(row)
	l.chooseVisit(row)
	l.page.Object.Refresh()
}

func (l *logbookPage) showDetail(shown bool) {
	widgets.SetVisible(shown, l.detail)
	for _, button := range []*widgets.Button{l.rename, l.boards, l.report} {
		widgets.SetEnabled(shown, button)
	}
}

func (l *logbookPage) listPacks() {
	wanted := strings.ToLower(strings.TrimSpace(l.filter.Text))
	l.listed = slices.DeleteFunc(slices.Clone(l.shown.packs), func(p logbook.Pack) bool {
		hasSerial := slices.ContainsFunc(p.Members, func(m logbook.Member) bool {
			return strings.Contains(strings.ToLower(m.Serial), wanted)
		})
		return !strings.Contains(strings.ToLower(p.Name), wanted) && !hasSerial
	})
	l.packList.reset(slices.IndexFunc(l.listed, func(p logbook.Pack) bool { return p.Key == l.shown.history.Pack.Key }))
}

func (l *logbookPage) choosePack(index int) {
	l.wanted = l.listed[index].Key
	l.load(&l.shown)
}

// chosenVisit is nil while a swap or nothing is chosen.
func (l *logbookPage) chosenVisit() *logbook.Visit {
	if at := l.visitList.chosen; at >= 0 && at < len(l.shown.rows) {
		return l.shown.rows[at].Visit
	}
	return nil
}

func (l *logbookPage) chooseVisit(int) {
	chosen := l.chosenVisit()
	widgets.SetEnabled(chosen != nil, l.report, l.findings)
	file := ""
	if chosen != nil {
		file = chosen.File
	}
	l.plot.markVisit(file)
}

package live

import (
	"context"
	"fmt"
	"packwright/app/history"
	"packwright/app/phrase"
	"packwright/app/record"
	"packwright/internal/app/cached"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
)

const wholePack = "Whole pack"

// span is a length of time to plot; 0 is all there is.
type span struct {
	label  string
	length time.Duration
}

func spans() []span {
	return []span{
		{"1 minute", time.Minute},
		{"10 minutes", 10 * time.Minute},
		{"1 hour", time.Hour},
		{"6 hours", 6 * time.Hour},
		{"24 hours", 24 * time.Hour},
		{"Everything", 0},
	}
}

// trendsPage plots the connected pack's past, or a recording.
type trendsPage struct {
	host                  Host
	page                  *shell.Page
	plot                  *widgets.Plot
	quantity, scope, span *widgets.Select
	notice                *widgets.Paragraph
	source                *widgets.Button
	record                *widgets.Button
	file                  *record.Recording
	beat                  shell.Beat
	// follows is the active board when the scope last followed it.
	follows protocol.ID
}

func newTrendsPage(host Host) *trendsPage {
	t := &trendsPage{host: host, plot: widgets.NewPlot(), notice: widgets.NewNotice("", widgets.Accent)}
	redraw := func(string) { t.draw() }
	var labels []string
	for _, s := range spans() {
		labels = append(labels, s.label)
	}
	t.quantity = widgets.NewSelect(nil, "", redraw)
	t.scope = widgets.NewSelect(nil, "", redraw)
	t.span = widgets.NewSelect(labels, labels[0], redraw)
	t.record = widgets.NewButton("Record…", host.ToggleRecording)
	t.source = widgets.NewButton("Open recording…", t.openOrClose)
	t.page = &shell.Page{
		Title:   "Trends",
		Object:  widgets.Frame(t.notice, t.plot.Object, nil),
		Refresh: t.refresh,
		Offline: func() bool { return t.file != nil },
		Tools: widgets.Row(widgets.Spring(), widgets.Wide(135, t.quantity), widgets.Wide(125, t.scope),
			widgets.Wide(120, t.span), widgets.Wide(124, t.record), widgets.Wide(140, t.source)),
	}
	return t
}

func (t *trendsPage) history() *history.History {
	switch {
	case t.file != nil:
		return t.file.History
	case t.host.View().Live != nil:
		return t.host.View().Live.History
	default:
		return nil
	}
}

func (t *trendsPage) refresh(entered bool) {
	if t.host.IsRecording() {
		t.record.SetText("Stop recording")
	} else {
		t.record.SetText("Record…")
	}
	if t.file == nil {
		t.host.ReadSettings(cached.Known)
	}
	if v := t.host.View(); t.file == nil && v.Current.ID != t.follows {
		t.follows, entered = v.Current.ID, true
		t.scope.Fill(v.CurrentName())
	}
	if t.beat.Due(t.host.View(), time.Second) && t.file == nil || entered {
		t.draw()
	}
}

// offer gives a choice new options, and keeps the selection if it is still among them.
func offer(choice *widgets.Select, options []string) (index int) {
	choice.Options = options
	index = max(slices.Index(options, choice.Selected), 0)
	choice.Fill(options[index])
	return index
}

func (t *trendsPage) draw() {
	past := t.history()
	if past == nil {
		return
	}
	var quantities, boards []string
	for _, q := range past.Quantities() {
		quantities = append(quantities, q.String())
	}
	ids := past.IDs()
	for _, id := range ids {
		boards = append(boards, phrase.Capital(past.Family().Board(id)))
	}
	window := history.Window{To: time.Now(), Columns: t.plot.Columns()}
	first, last, ok := past.Span()
	if !ok || quantities == nil {
		t.plot.Show(history.Trend{}, window.To, window.To)
		return
	}
	quantity, scope := past.Quantities()[offer(t.quantity, quantities)], offer(t.scope, append(boards, wholePack))
	if t.file != nil {
		window.To = last
	}
	window.From = first
	if length := spans()[t.span.SelectedIndex()].length; length > 0 {
		window.From = window.To.Add(-length)
	} else if window.To.Sub(first) < time.Second {
		window.From = window.To.Add(-time.Second)
	}
	var trend history.Trend
	var marks widgets.Marks
	v := t.host.View()
	if scope < len(ids) {
		trend, ids = past.Board(ids[scope], quantity, window), ids[scope:scope+1]
		if board, known := v.Board(ids[0]); known && quantity == history.Cells {
			marks = cellMarks(v, board)
		}
	} else {
		trend = past.Pack(quantity, window)
	}
	if t.file == nil {
		marks.Guides = trendGuides(v, ids, quantity)
	} else { // a recording holds no settings, and may be of another pack
		marks = widgets.Marks{}
	}
	t.plot.SetMarks(marks)
	t.plot.Show(trend, window.From, window.To)
}

func (t *trendsPage) openOrClose() {
	if t.file == nil {
		t.open()
	} else {
		t.show(nil, "")
	}
}

func (t *trendsPage) open() { t.host.AskToOpen("Open a recording", "Open", ".csv", t.load) }

func (t *trendsPage) load(path string) {
	load := func(ctx context.Context, progress *shell.Progress) (func(), error) {
		file, err := record.Load(ctx, path, progress.Share)
		if err != nil {
			return nil, err
		}
		return func() {
			about := fmt.Sprintf("Showing the recording %s (%s), not live data.",
				filepath.Base(path), phrase.Count(file.Rows, "row"))
			t.show(file, strings.Join(append([]string{about}, file.Notes...), " "))
			t.host.GoTo(shell.ToTrends)
		}, nil
	}
	t.host.Run("Opening the recording", "Recording not opened", load)
}

func (t *trendsPage) show(file *record.Recording, about string) {
	t.file = file
	t.notice.Set(about, widgets.Accent)
	if file == nil {
		t.source.SetText("Open recording…")
		t.span.Fill(spans()[0].label)
	} else {
		t.source.SetText("Close recording")
		t.span.Fill(spans()[len(spans())-1].label)
	}
	for _, object := range []fyne.CanvasObject{t.page.Object, t.page.Tools} {
		object.Refresh()
	}
	t.draw()
}

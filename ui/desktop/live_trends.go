package desktop

import (
	"context"
	"fmt"
	"packwright/app/history"
	"packwright/app/phrase"
	"packwright/app/record"
	"packwright/app/settings"
	"packwright/protocol"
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
	return []span{{"1 minute", time.Minute}, {"10 minutes", 10 * time.Minute}, {"1 hour", time.Hour}, {"6 hours", 6 * time.Hour}, {"24 hours", 24 * time.Hour}, {"Everything", 0}}
}

// trendsPage plots the connected pack's past, or a recording.
type trendsPage struct {
	w                     *Window
	page                  *page
	plot                  *widgets.Plot
	quantity, scope, span *widgets.Select
	notice                *widgets.Paragraph
	source                *widgets.Button
	record                *widgets.Button
	file                  *record.Recording
	drawnAt               time.Time
	// follows is the active board when the scope last followed it.
	follows protocol.ID
}

func newTrendsPage(w *Window) *trendsPage {
	t := &trendsPage{w: w, plot: widgets.NewPlot(), notice: widgets.NewNotice("", widgets.Accent)}
	redraw := func(string) { t.draw() }
	var labels []string
	for _, s := range spans() {
		labels = append(labels, s.label)
	}
	t.quantity, t.scope, t.span = widgets.NewSelect(nil, "", redraw), widgets.NewSelect(nil, "", redraw), widgets.NewSelect(labels, labels[0], redraw)
	t.record, t.source = widgets.NewButton("Record…", w.toggleRecording), widgets.NewButton("Open recording…", t.openOrClose)
	t.page = &page{
		title: "Trends", object: widgets.Frame(t.notice, t.plot.Object, nil), refresh: t.refresh, offline: func() bool { return t.file != nil },
		tools: widgets.Row(widgets.Spring(), widgets.Wide(135, t.quantity), widgets.Wide(125, t.scope), widgets.Wide(120, t.span),
			widgets.Wide(124, t.record), widgets.Wide(140, t.source)),
	}
	return t
}

func (t *trendsPage) history() *history.History {
	switch {
	case t.file != nil:
		return t.file.History
	case t.w.view.Live != nil:
		return t.w.view.Live.History
	default:
		return nil
	}
}

func (t *trendsPage) refresh(entered bool) {
	t.record.SetText(either(t.w.recording.recorder != nil, "Stop recording", "Record…"))
	if v := t.w.view; t.file == nil && v.active.ID != t.follows {
		t.follows, entered = v.active.ID, true
		t.scope.Fill(v.activeName())
	}
	if entered || time.Since(t.drawnAt) >= time.Second-tickEvery/2 && t.file == nil {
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
	t.drawnAt = time.Now()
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
	if window.From = first; spans()[t.span.SelectedIndex()].length > 0 {
		window.From = window.To.Add(-spans()[t.span.SelectedIndex()].length)
	} else if window.To.Sub(first) < time.Second {
		window.From = window.To.Add(-time.Second)
	}
	if scope < len(ids) {
		t.plot.Show(past.Board(ids[scope], quantity, window), window.From, window.To)
	} else {
		t.plot.Show(past.Pack(quantity, window), window.From, window.To)
	}
}

func (t *trendsPage) openOrClose() {
	if t.file == nil {
		t.open()
	} else {
		t.show(nil, "")
	}
}

func (t *trendsPage) open() {
	t.w.askToOpen("Open a recording", "Open", func(path string) {
		t.w.run("Opening the recording", "Recording not opened", func(ctx context.Context, progress settings.Progress) (func(), error) {
			file, err := record.Load(ctx, path, func(done float64) { progress(int(done*1000), 1000) })
			if err != nil {
				return nil, err
			}
			return func() {
				about := fmt.Sprintf("Showing the recording %s (%s), not live data.", filepath.Base(path), phrase.Count(file.Rows, "row"))
				t.show(file, strings.Join(append([]string{about}, file.Notes...), " "))
				t.w.goTo(toTrends)
			}, nil
		})
	})
}

func (t *trendsPage) show(file *record.Recording, about string) {
	t.file = file
	t.notice.Set(about, widgets.Accent)
	t.source.SetText(either(file == nil, "Open recording…", "Close recording"))
	t.span.Fill(spans()[either(file == nil, 0, len(spans())-1)].label)
	for _, object := range []fyne.CanvasObject{t.page.object, t.page.tools} {
		object.Refresh()
	}
	t.draw()
}

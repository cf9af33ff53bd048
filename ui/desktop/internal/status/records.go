package status

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/phrase"
	"packwright/app/record"
	"packwright/app/station"
	"packwright/internal/app/records"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// recordsPage lists the history that the active board has stored.
type recordsPage struct {
	host Host
	// readouts holds what has been read from each board of the connection live.
	readouts map[protocol.ID]*readout
	live     *station.Live

	family     *protocol.Family
	shown      records.History
	note       *widgets.Paragraph
	list       *widgets.Lines
	table      *fyne.Container
	content    *fyne.Container
	read, save *widgets.Button
}

// readout is one reading of a board's records. The job stores into it as they arrive.
type readout struct {
	history atomic.Pointer[records.History]
	running bool
}

func newRecordsPage(host Host) *shell.Page {
	r := &recordsPage{host: host, readouts: map[protocol.ID]*readout{}, note: shell.Muted("")}
	r.list = widgets.NewLines("", func() int { return len(r.shown.Records) }, r.drawRow)
	r.list.FromTop = true
	r.table = container.NewBorder(widgets.NewDrawing(0, 22, drawRecordTitles), nil, nil, nil, r.list)
	r.content = container.NewBorder(r.note, nil, nil, nil, r.table)
	r.read, r.save = widgets.NewButton("Read the records", r.start), widgets.NewButton("Save as CSV…", r.saveCSV)
	heading := widgets.NewDrawing(0, 31, func(p *widgets.Painter) { shell.DrawBoardHeading(p, host.View(), "") })
	return &shell.Page{
		Title: "Records", Object: r.content, Tools: widgets.Row(widgets.Grow(heading), r.read, r.save),
		Refresh: func(bool) {
			heading.Refresh()
			r.refresh()
		},
		// What has been read can still be saved once the cable is out.
		Offline: func() bool { return len(r.shown.Records) > 0 },
	}
}

func (r *recordsPage) refresh() {
	v := r.host.View()
	if v.Live == nil {
		widgets.SetEnabled(false, r.read)
		return
	}
	if v.Live != r.live {
		r.live, r.family, r.readouts = v.Live, v.Family, map[protocol.ID]*readout{}
	}
	history, running := records.History{}, false
	current := r.readouts[v.Current.ID]
	if current != nil && current.history.Load().Identity.Same(v.Current.Identity) {
		history, running = *current.history.Load(), current.running
	}
	grown := len(history.Records) != len(r.shown.Records) || history.ID != r.shown.ID
	r.shown = history
	obstacle := recordsObstacle(v)
	widgets.SetEnabled(obstacle == "" && !running, r.read)
	widgets.SetEnabled(len(history.Records) > 0, r.save)
	text := obstacle
	if text == "" {
		text = recordsNote(history, running)
	}
	r.table.Hidden = len(history.Records) == 0
	if r.note.Set(text, widgets.Muted) || grown {
		r.content.Refresh()
	}
}

// recordsObstacle says why the active board's records cannot be read, or returns "".
func recordsObstacle(v shell.View) string {
	if err := records.Supported(v.Family); err != nil {
		return shell.Sentences(err.Error())
	}
	if !v.Known {
		return v.Doubt()
	}
	if reason := v.Current.Identity.ReadOnly; reason != "" {
		return fmt.Sprintf("The records of %s cannot be read: %s.", v.Family.Board(v.Current.ID), reason)
	}
	return ""
}

func recordsNote(h records.History, running bool) string {
	count := phrase.Count(len(h.Records), "record")
	var text string
	switch {
	case running && h.Total > 0:
		text = fmt.Sprintf("Reading: %d of %d records so far.", len(h.Records), max(h.Total, len(h.Records)))
	case running:
		text = "Reading: " + count + " so far."
	case h.Complete && len(h.Records) == 0:
		return "It has stored no records."
	case h.Complete:
		text = count + ", newest first."
	case len(h.Records) > 0:
		text = "Cut short after the newest " + count + "."
	default:
		return "The board stores several records a day, so they are not all faults. Reading a few hundred takes " +
			"some minutes, and less with polling paused. The newest come first, and Cancel keeps them."
	}
	if h.Clock == "" {
		return text
	}
	return fmt.Sprintf("%s The times are by the board's own clock, which read %s as the reading began.", text, h.Clock)
}

func (r *recordsPage) start() {
	v := r.host.View()
	if v.Live == nil || r.host.Busy() {
		return
	}
	conn, id, out := v.Live.Conn, v.Current.ID, &readout{running: true}
	empty := records.History{}
	empty.ID, empty.Identity = id, v.Current.Identity
	out.history.Store(&empty)
	r.readouts[id] = out
	board := v.Family.Board(id)
	work := func(ctx context.Context, progress *shell.Progress) (func(), error) {
		history, err := records.Read(ctx, conn, id, func(h records.History) {
			out.history.Store(&h)
			if h.Total > 0 {
				progress.Steps(min(len(h.Records), h.Total), h.Total)
			}
		})
		out.history.Store(&history)
		count := phrase.Count(len(history.Records), "record")
		tone, result := widgets.Good, fmt.Sprintf("Read %s of %s", count, board)
		if errors.Is(err, context.Canceled) {
			tone, result, err = widgets.Muted, fmt.Sprintf("Cancelled after %s of %s", count, board), nil
		}
		return func() {
			out.running = false
			if err == nil {
				r.host.Tell(tone, result)
			}
		}, err
	}
	r.host.Run("Reading the records of "+board, "The records were not all read", work)
}

func (r *recordsPage) saveCSV() {
	family, history := r.family, r.shown
	data := func() ([]byte, error) {
		return record.StoredCSV(family, history.ID, history.Records, r.host.Prefs().DecimalComma), nil
	}
	title := "Save " + phrase.Count(len(history.Records), "record")
	extras := []fyne.CanvasObject{r.host.DecimalCommaCheck()}
	r.host.SaveAs("", title, shell.FileName("records", ".csv"), extras, data, nil)
}

func (r *recordsPage) drawRow(p *widgets.Painter, index int, area widgets.Rect) {
	drawRecordCells(p, records.Summary(r.family, r.shown.Records[index]), area, widgets.Style{})
}

func drawRecordTitles(p *widgets.Painter) {
	var titles []string
	for _, column := range records.Columns() {
		titles = append(titles, column.Title)
	}
	area := widgets.Rect{X: 10, W: p.Bounds.W - 28, H: p.Bounds.H}
	drawRecordCells(p, titles, area, widgets.Style{Tone: widgets.Muted, Bold: true, Size: widgets.SmallText})
}

func drawRecordCells(p *widgets.Painter, texts []string, area widgets.Rect, style widgets.Style) {
	const characterWidth, between = 7.2, 18
	x := area.X
	for i, column := range records.Columns() {
		cell, at := style, x
		cell.Width = area.Right() - x
		width := characterWidth * float32(column.Width)
		if column.Right {
			cell.Align, at = fyne.TextAlignTrailing, x+width
		}
		p.Text(texts[i], at, area.MidY(), cell)
		x += width + between
	}
}

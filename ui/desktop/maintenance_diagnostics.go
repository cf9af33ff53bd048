package desktop

import (
	"fmt"
	"os/exec"
	"packwright/protocol/bus"
	"packwright/ui/desktop/widgets"
	"runtime"
	"slices"
	"strings"
	"time"
)

const (
	diagnosticsEvery = time.Second
	linkWidth        = 460
	// The traffic list gives the words this much room, and each byte this much of the rest.
	wordsWidth, byteWidth = 310, 18.5
)

// trafficRow is a frame, or the rest of one that is too long for a row.
type trafficRow struct {
	frame       *bus.Frame
	first, last int
}

// diagnosticsPage shows each board's link counters, and the traffic.
type diagnosticsPage struct {
	w       *Window
	frames  []bus.Frame
	rows    []trafficRow
	drawnAt time.Time
}

func newDiagnosticsPage(w *Window) *page {
	d := &diagnosticsPage{w: w}
	table, advice := widgets.NewTable(), widgets.NewNotice("", widgets.Warning)
	table.FirstNumber = 1
	scroll := scrolled(widgets.Card("Link", 2, table))
	traffic := widgets.NewLines("No traffic yet.", func() int { return len(d.rows) }, d.drawRow)
	freeze := widgets.NewCheck("Freeze traffic", false, nil)
	pause := widgets.NewButton("Pause polling", w.togglePause)
	tools := widgets.Row(widgets.Spring(), freeze, widgets.NewButton("Save traffic…", d.save), widgets.Wide(126, pause))
	if runtime.GOOS == "windows" {
		tools.Add(widgets.NewButton("Device Manager", d.openDeviceManager))
	}
	object := widgets.Frame(advice, widgets.Beside(linkWidth, scroll, traffic), nil)
	return &page{title: "Diagnostics", object: object, scroll: scroll, tools: tools, refresh: func(entered bool) {
		pause.SetText(either(w.view.Paused, "Resume polling", "Pause polling"))
		if !entered && time.Since(d.drawnAt) < diagnosticsEvery {
			return
		}
		conn := w.view.Live.Conn
		if d.drawnAt = time.Now(); !freeze.Checked {
			d.frames = conn.Log.Frames()
			d.breakIntoRows(w.frame.Canvas().Size().Width - linkWidth - 52)
			traffic.Refresh()
		}
		if resized := table.Set(d.counters()); advice.Set(conn.LatencyAdvice(), widgets.Warning) || resized {
			object.Refresh()
		}
	}}
}

func (d *diagnosticsPage) counters() (header []string, rows [][]widgets.Cell) {
	v := d.w.view
	counters := v.Live.Conn.Log.Counters()
	errors := func(n int) widgets.Cell {
		return widgets.Cell{Text: fmt.Sprint(n), Tone: either(n > 0, widgets.Warning, widgets.Muted)}
	}
	for _, id := range slices.Sorted(slices.Values(slices.Concat(v.Live.Conn.IDs(), v.Garbled))) {
		link := counters[id]
		board, _ := v.Board(id)
		row := append(widgets.Cells(fmt.Sprint(id), fmt.Sprint(link.Requests)), errors(link.Timeouts), errors(link.Checksums), errors(link.Refusals))
		rows = append(rows, append(row, widgets.Cells(fmt.Sprintf("%.1f ms", link.RoundTrip.Seconds()*1000), fmt.Sprintf("%.1f Hz", either(board.Stale, 0, board.Rate)))...))
	}
	return []string{"ID", "Requests", "Time-outs", "Checksum", "NACKs", "Round trip", "Rate"}, rows
}

func (d *diagnosticsPage) breakIntoRows(width float32) {
	perRow := max(int((width-wordsWidth)/byteWidth), 8)
	d.rows = d.rows[:0]
	for i, frame := range d.frames {
		for first := 0; first == 0 || first < len(frame.Bytes); first += perRow {
			d.rows = append(d.rows, trafficRow{&d.frames[i], first, min(first+perRow, len(frame.Bytes))})
		}
	}
}

func (d *diagnosticsPage) drawRow(p *widgets.Painter, i int, area widgets.Rect) {
	row := d.rows[i]
	tone := map[bus.Kind]widgets.Tone{
		bus.Sent: widgets.Accent, bus.Late: widgets.Warning, bus.Garbled: widgets.Warning, bus.Silence: widgets.Muted, bus.Echo: widgets.Muted, bus.Stray: widgets.Muted,
	}[row.frame.Kind]
	if row.first == 0 {
		p.Text(row.frame.Words(), area.X, area.MidY(), widgets.Style{Tone: tone, Size: widgets.SmallText, Width: wordsWidth - 6})
	}
	hex := fmt.Sprintf("% X", row.frame.Bytes[row.first:row.last])
	p.Text(hex, area.X+wordsWidth, area.MidY(), widgets.Style{Tone: tone, Size: 10, Mono: true, Width: area.W - wordsWidth})
}

func (d *diagnosticsPage) save() {
	var text strings.Builder
	for _, frame := range d.frames {
		fmt.Fprintln(&text, frame)
	}
	d.w.saveAs("Save the traffic", fileName("traffic", ".txt"), nil, func() ([]byte, error) { return []byte(text.String()), nil }, nil)
}

func (d *diagnosticsPage) openDeviceManager() {
	manager := exec.Command("control.exe", "/name", "Microsoft.DeviceManager")
	if err := manager.Start(); err != nil {
		d.w.tell(widgets.Warning, "Device Manager did not start: "+err.Error())
		return
	}
	_ = manager.Process.Release() // nobody waits for it
}

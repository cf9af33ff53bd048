package maintenance

import (
	"fmt"
	"os/exec"
	"packwright/protocol/bus"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"runtime"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2/container"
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
	host    Host
	frames  []bus.Frame
	rows    []trafficRow
	drawnAt time.Time
	width   float32 // of the traffic list, when it was drawn
}

func newDiagnosticsPage(host Host) *shell.Page {
	d := &diagnosticsPage{host: host}
	table, advice := widgets.NewTable(), widgets.NewNotice("", widgets.Warning)
	table.FirstNumber = 1
	scroll := container.NewVScroll(widgets.Card("Link", 2, table))
	traffic := widgets.NewLines("No traffic yet.", func() int { return len(d.rows) }, d.drawRow)
	freeze := widgets.NewCheck("Freeze traffic", false, nil)
	pause := widgets.NewButton("Pause polling", host.TogglePause)
	save := widgets.NewButton("Save traffic…", d.save)
	tools := widgets.Row(widgets.Spring(), freeze, save, widgets.Wide(126, pause))
	if runtime.GOOS == "windows" {
		tools.Add(widgets.NewButton("Device Manager", d.openDeviceManager))
	}
	object := widgets.Frame(advice, widgets.Beside(linkWidth, scroll, traffic), nil)
	return &shell.Page{Title: "Diagnostics", Object: object, Scroll: scroll, Tools: tools, Refresh: func(entered bool) {
		if host.View().Paused {
			pause.SetText("Resume polling")
		} else {
			pause.SetText("Pause polling")
		}
		width := traffic.Size().Width
		if !entered && width == d.width && time.Since(d.drawnAt) < diagnosticsEvery {
			return
		}
		conn := host.View().Live.Conn
		d.drawnAt, d.width = time.Now(), width
		if !freeze.Checked {
			d.frames = conn.Log.Frames()
			d.breakIntoRows(width - 28)
			traffic.Refresh()
		}
		if resized := table.Set(d.counters()); advice.Set(conn.LatencyAdvice(), widgets.Warning) || resized {
			object.Refresh()
		}
	}}
}

func (d *diagnosticsPage) counters() (header []string, rows [][]widgets.Cell) {
	v := d.host.View()
	counters := v.Live.Conn.Log.Counters()
	errors := func(n int) widgets.Cell {
		if n == 0 {
			return widgets.Cell{Text: "0", Tone: widgets.Muted}
		}
		return widgets.Cell{Text: fmt.Sprint(n), Tone: widgets.Warning}
	}
	for _, id := range slices.Sorted(slices.Values(slices.Concat(v.Live.Conn.IDs(), v.Garbled))) {
		link := counters[id]
		board, _ := v.Board(id)
		if board.Stale {
			board.Rate = 0
		}
		roundTrip := widgets.Cell{Text: fmt.Sprintf("%.1f ms", link.RoundTrip.Seconds()*1000)}
		if board.Identity.Relayed { // its traffic is counted on the board that has the cable
			roundTrip = widgets.Cell{Text: "relayed", Tone: widgets.Muted}
		}
		rows = append(rows, []widgets.Cell{
			{Text: fmt.Sprint(id)},
			{Text: fmt.Sprint(link.Requests)},
			errors(link.Timeouts),
			errors(link.Checksums),
			errors(link.Refusals),
			roundTrip,
			{Text: fmt.Sprintf("%.1f Hz", board.Rate)},
		})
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
		bus.Sent: widgets.Accent, bus.Late: widgets.Warning, bus.Garbled: widgets.Warning,
		bus.Silence: widgets.Muted, bus.Echo: widgets.Muted, bus.Stray: widgets.Muted,
	}[row.frame.Kind]
	if row.first == 0 {
		style := widgets.Style{Tone: tone, Size: widgets.SmallText, Width: wordsWidth - 6}
		p.Text(row.frame.Words(), area.X, area.MidY(), style)
	}
	hex := fmt.Sprintf("% X", row.frame.Bytes[row.first:row.last])
	style := widgets.Style{Tone: tone, Size: 10, Mono: true, Width: area.W - wordsWidth}
	p.Text(hex, area.X+wordsWidth, area.MidY(), style)
}

func (d *diagnosticsPage) save() {
	var text strings.Builder
	for _, frame := range d.frames {
		fmt.Fprintln(&text, frame)
	}
	data := func() ([]byte, error) { return []byte(text.String()), nil }
	d.host.SaveAs("", "Save the traffic", shell.FileName("traffic", ".txt"), nil, data, nil)
}

func (d *diagnosticsPage) openDeviceManager() {
	manager := exec.Command("control.exe", "/name", "Microsoft.DeviceManager")
	if err := manager.Start(); err != nil {
		d.host.Tell(widgets.Warning, "Device Manager did not start: "+err.Error())
		return
	}
	_ = manager.Process.Release() // nobody waits for it
}

package status

import (
	"cmp"
	"fmt"
	"maps"
	"packwright/app/phrase"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

// plottedVisits is how many fit side by side. An older one comes into view when it is chosen.
const plottedVisits = 30

// driftPlot draws a line for each cell of a board: its distance from the median, from visit to visit.
type driftPlot struct {
	object  fyne.CanvasObject
	control *widgets.Control
	// lines holds the slanted lines, which a painter cannot draw.
	lines  *fyne.Container
	picker *shell.Picker[protocol.ID]

	family *protocol.Family
	trends []visit.Trend
	trend  visit.Trend
	// worst is the board with the cell that has sunk furthest.
	worst  protocol.ID
	points []visit.Point
	// cell is the one that stands out, or 0, and marked is the file of the chosen visit.
	cell      int
	marked    string
	low, high protocol.Millivolts
}

func newDriftPlot() *driftPlot {
	d := &driftPlot{lines: container.NewWithoutLayout()}
	d.control = widgets.NewControl(0, 0, d.draw)
	d.control.OnHover = d.hover
	d.control.OnKey = d.key
	d.picker = shell.NewPicker(nil, 0, d.choose)
	title := widgets.NewLabel("Each cell against its board's median", widgets.Style{Bold: true})
	hint := widgets.NewLabel("Point, or use the arrow keys",
		widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText})
	head := widgets.Row(title, widgets.Wide(300, d.picker.Select), widgets.Spring(), hint)
	d.object = widgets.Frame(head, container.NewStack(d.control, d.lines), nil)
	return d
}

// show opens on the board with the cell that has sunk furthest, unless it has shown that one of this pack before.
func (d *driftPlot) show(family *protocol.Family, trends []visit.Trend, samePack bool) {
	d.family, d.trends = family, trends
	var options []shell.Option[protocol.ID]
	var worst visit.Trend
	for i, t := range trends {
		label := phrase.Capital(family.Board(t.ID))
		if t.Sunk > 0 {
			label += fmt.Sprintf(": cell %d has sunk %d mV", t.Sunk, t.By)
		}
		options = append(options, shell.Option[protocol.ID]{Label: label, Value: t.ID})
		if i == 0 || t.By > worst.By {
			worst = t
		}
	}
	d.picker.SetOptions(options)
	if !samePack || worst.ID != d.worst {
		d.picker.SetValue(worst.ID)
	}
	d.worst = worst.ID
	widgets.SetVisible(len(options) > 0, d.picker.Select)
	d.choose(d.picker.Value())
}

func (d *driftPlot) choose(id protocol.ID) {
	d.trend = visit.Trend{}
	if at := slices.IndexFunc(d.trends, func(t visit.Trend) bool { return t.ID == id }); at >= 0 {
		d.trend = d.trends[at]
	}
	d.cell = d.trend.Sunk
	d.markVisit(d.marked)
}

func (d *driftPlot) markVisit(file string) {
	all := d.trend.Points
	first := max(len(all)-plottedVisits, 0)
	if at := slices.IndexFunc(all, func(p visit.Point) bool { return p.File == file }); at >= 0 {
		first = min(first, at)
	}
	d.marked, d.points = file, all[first:min(first+plottedVisits, len(all))]
	d.low, d.high = -visit.DriftWarn, visit.DriftWarn // so that noise never looks like drift
	for _, p := range d.points {
		for _, mv := range p.Cells {
			d.low, d.high = min(d.low, mv), max(d.high, mv)
		}
	}
	margin := (d.high - d.low) / 10
	d.low, d.high = d.low-margin, d.high+margin
	d.control.Refresh()
}

func (d *driftPlot) area() widgets.Rect {
	const left, right, top, bottom = 70, 64, 24, 26
	size := d.control.Size()
	return widgets.Rect{X: left, Y: top, W: max(size.Width-left-right, 1), H: max(size.Height-top-bottom, 1)}
}

func (d *driftPlot) x(point int) float32 {
	const inset = 44
	area := d.area()
	if len(d.points) == 1 {
		return area.MidX()
	}
	return area.X + inset + (area.W-inset-8)*float32(point)/float32(len(d.points)-1)
}

func (d *driftPlot) y(mv protocol.Millivolts) float32 {
	const valueHeight = 14 // the lowest point's value stands below it, clear of the dates
	area := d.area()
	return area.Bottom() - valueHeight - max(area.H-valueHeight, 1)*float32(mv-d.low)/float32(d.high-d.low)
}

// hover picks the cell that is nearest the pointer at the nearest visit.
func (d *driftPlot) hover(at fyne.Position, inside bool) {
	d.cell = d.trend.Sunk
	if !inside || len(d.points) == 0 {
		return
	}
	distance := func(a, b float32) float32 { return max(a-b, b-a) }
	point := 0
	for i := range d.points {
		if distance(d.x(i), at.X) < distance(d.x(point), at.X) {
			point = i
		}
	}
	nearest := d.control.Size().Height
	for cell := 1; cell <= d.trend.Cells; cell++ {
		if mv, ok := d.points[point].Cells[cell]; ok && distance(d.y(mv), at.Y) < nearest {
			d.cell, nearest = cell, distance(d.y(mv), at.Y)
		}
	}
}

func (d *driftPlot) key(key fyne.KeyName) bool {
	step := widgets.ArrowStep(key)
	if step != 0 {
		d.cell = min(max(d.cell+step, 1), d.trend.Cells)
	}
	return step != 0
}

func (d *driftPlot) draw(p *widgets.Painter) {
	p.Card(p.Bounds)
	p.FocusRing()
	d.drawLines(p)
	if len(d.points) == 0 {
		style := widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignCenter}
		p.Text("No visit of this pack has cell voltages.", p.Bounds.MidX(), p.Bounds.MidY(), style)
		return
	}
	d.drawVisits(p)
	d.drawAxis(p)
	d.drawDots(p)
	d.drawNumbers(p)
}

func (d *driftPlot) drawAxis(p *widgets.Painter) {
	area := d.area()
	step := protocol.Millivolts(widgets.TickStep(int64(d.high-d.low), max(int(area.H/32), 2)))
	style := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText, Align: fyne.TextAlignTrailing}
	for mv := d.low / step * step; mv <= d.high; mv += step {
		ink, text := widgets.Mix(p.Panel, p.Grid, 0.6), fmt.Sprintf("%+d mV", mv)
		if mv == 0 {
			ink, text = p.Ink(widgets.Muted), "median"
		}
		p.Fill(widgets.Rect{X: area.X, Y: d.y(mv), W: area.W, H: 1}, ink)
		p.Text(text, area.X-8, d.y(mv), style)
	}
}

// drawVisits labels as many visits as there is room for, from the newest back.
func (d *driftPlot) drawVisits(p *widgets.Painter) {
	const labelWidth = 110
	area := d.area()
	style := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText, Align: fyne.TextAlignCenter}
	free, freeAbove := p.Bounds.W, p.Bounds.W
	for i, point := range slices.Backward(d.points) {
		x := d.x(i)
		if point.File == d.marked {
			p.Fill(widgets.Rect{X: x - 7, Y: area.Y, W: 14, H: area.H}, p.Tint(widgets.Accent))
		}
		if x <= free {
			p.Text(visit.When(point.Time), x, area.Bottom()+13, style)
			free = x - labelWidth
		}
		if remark := d.remark(point); remark != "" && x <= freeAbove {
			freeAbove = x - 8 - p.Text(remark, x, area.Y-11, style)
		}
	}
}

func (d *driftPlot) remark(point visit.Point) string {
	switch {
	case point.Replaced:
		return "new " + d.family.Noun
	case point.Loaded:
		return "under load"
	default:
		return ""
	}
}

func (d *driftPlot) tone() widgets.Tone {
	if d.cell == d.trend.Sunk {
		return widgets.Warning
	}
	return widgets.Accent
}

// drawLines joins each cell's points, except across a replacement. The cell that stands out comes last.
func (d *driftPlot) drawLines(p *widgets.Painter) {
	used := 0
	join := func(cell int, stroke canvas.Line) {
		for i := 1; i < len(d.points); i++ {
			from, had := d.points[i-1].Cells[cell]
			to, has := d.points[i].Cells[cell]
			if !had || !has || d.points[i].Replaced {
				continue
			}
			stroke.Position1, stroke.Position2 = fyne.NewPos(d.x(i-1), d.y(from)), fyne.NewPos(d.x(i), d.y(to))
			if used == len(d.lines.Objects) {
				d.lines.Objects = append(d.lines.Objects, &canvas.Line{})
			}
			if line, ok := d.lines.Objects[used].(*canvas.Line); ok && *line != stroke {
				*line = stroke
				line.Refresh()
			}
			used++
		}
	}
	for cell := 1; cell <= d.trend.Cells; cell++ {
		join(cell, canvas.Line{StrokeColor: widgets.Mix(p.Panel, p.Ink(widgets.Muted), 0.5), StrokeWidth: 1})
	}
	join(d.cell, canvas.Line{StrokeColor: p.Ink(d.tone()), StrokeWidth: 2.5})
	d.lines.Objects = d.lines.Objects[:used]
}

func (d *driftPlot) drawDots(p *widgets.Painter) {
	const valueWidth = 46
	free := p.Bounds.W
	for i, point := range slices.Backward(d.points) {
		for cell := 1; cell <= d.trend.Cells; cell++ {
			if mv, ok := point.Cells[cell]; ok {
				p.Fill(widgets.Rect{X: d.x(i) - 1.5, Y: d.y(mv) - 1.5, W: 3, H: 3}, p.Ink(widgets.Muted))
			}
		}
		mv, ok := point.Cells[d.cell]
		if !ok {
			continue
		}
		p.Lamp(d.x(i), d.y(mv), d.tone(), true)
		if d.x(i) <= free {
			style := widgets.Style{Tone: d.tone(), Bold: true, Size: widgets.SmallText, Align: fyne.TextAlignTrailing}
			y := d.y(mv) - 12
			if mv < 0 { // away from the other cells
				y = d.y(mv) + 13
			}
			p.Text(fmt.Sprintf("%+d", mv), d.x(i)-6, y, style)
			free = d.x(i) - valueWidth
		}
	}
}

// drawNumbers names the lines at their ends: the cell that stands out, then the furthest out that have room.
func (d *driftPlot) drawNumbers(p *widgets.Painter) {
	const rowHeight = 13
	last := d.points[len(d.points)-1].Cells
	cells := slices.Sorted(maps.Keys(last))
	slices.SortStableFunc(cells, func(a, b int) int { return cmp.Compare(last[b]*last[b], last[a]*last[a]) })
	if _, ok := last[d.cell]; ok {
		cells = slices.Insert(cells, 0, d.cell)
	}
	var taken []float32
	for _, cell := range cells {
		y := d.y(last[cell])
		if slices.ContainsFunc(taken, func(other float32) bool { return max(y-other, other-y) < rowHeight }) {
			continue
		}
		style := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText}
		if cell == d.cell {
			style.Tone, style.Bold = d.tone(), true
		}
		p.Text(fmt.Sprint("cell ", cell), d.x(len(d.points)-1)+14, y, style)
		taken = append(taken, y)
	}
}

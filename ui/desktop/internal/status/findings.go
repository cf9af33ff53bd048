package status

import (
	"packwright/app/inspect"
	"packwright/app/phrase"
	"packwright/app/station"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// findingList shows findings, each with a button that opens its board.
type findingList struct {
	host   Host
	row    findingRow
	rows   *fyne.Container
	scroll *container.Scroll
	// inspected is the connection that the findings are about, and buttons work only while it lasts.
	inspected *station.Live
	buttons   []fyne.Disableable
}

// findingRow lays out one finding with its button.
type findingRow func(f inspect.Finding, button fyne.CanvasObject) fyne.CanvasObject

func newFindingList(host Host, row findingRow) *findingList {
	rows := widgets.Stack(6)
	return &findingList{host: host, row: row, rows: rows, scroll: container.NewVScroll(rows)}
}

// set shows something other than findings.
func (l *findingList) set(objects ...fyne.CanvasObject) {
	shell.Replace(l.rows, l.scroll, objects...)
	l.scroll.ScrollToTop()
}

// show lists findings below head. inspected is nil if they are not about a connected pack.
func (l *findingList) show(head []fyne.CanvasObject, findings []inspect.Finding, inspected *station.Live) {
	l.inspected, l.buttons = inspected, nil
	rows := head
	for _, f := range findings {
		var button fyne.CanvasObject = shell.Label("")
		if f.ID != nil && inspected != nil {
			show := widgets.NewButton("Show", func() { l.host.ShowCells(*f.ID, f.Cells...) })
			button, l.buttons = show, append(l.buttons, show)
		}
		rule := widgets.NewDrawing(0, 1, func(p *widgets.Painter) { p.Fill(p.Bounds, p.Grid) })
		rows = append(rows, widgets.Margin(0, 14, 0, l.row(f, button)), rule)
	}
	l.set(rows...)
}

// connected reports whether the pack that was inspected is the one on screen.
func (l *findingList) connected() bool {
	return l.inspected != nil && l.host.View().Live == l.inspected
}

func (l *findingList) refresh() { widgets.SetEnabled(l.connected(), l.buttons...) }

func wideRow(f inspect.Finding, button fyne.CanvasObject) fyne.CanvasObject {
	return widgets.Row(
		widgets.Wide(46, severityLabel(f)), widgets.Wide(190, widgets.NewParagraph(f.Place, widgets.Style{Bold: true})),
		widgets.Grow(findingText(f)), button,
	)
}

func narrowRow(f inspect.Finding, button fyne.CanvasObject) fyne.CanvasObject {
	place := widgets.NewParagraph(f.Place, widgets.Style{Bold: true})
	return widgets.Stack(2, widgets.Row(severityLabel(f), widgets.Grow(place), button), findingText(f))
}

func severityLabel(f inspect.Finding) fyne.CanvasObject {
	style := widgets.Style{Bold: true, Tone: severityTone(f.Severity)}
	return widgets.NewLabel(strings.ToUpper(string(f.Severity)), style)
}

func findingText(f inspect.Finding) fyne.CanvasObject {
	return widgets.Stack(0, shell.Plain(shell.Sentences(f.Evidence)), shell.Muted(f.Advice))
}

func severityTone(severity inspect.Severity) widgets.Tone {
	switch severity {
	case inspect.Pass:
		return widgets.Good
	case inspect.Warn:
		return widgets.Warning
	case inspect.Fail:
		return widgets.Fault
	default:
		return widgets.Muted
	}
}

// banner is a headline with a sentence beside it.
type banner struct {
	headline, text string
	tone           widgets.Tone
}

const bannerHeight = 44

func verdictBanner(result inspect.Result, subject string) banner {
	return banner{
		headline: strings.ToUpper(string(result.Verdict)), tone: severityTone(result.Verdict),
		text: phrase.Capital(result.Summary()) + ". " + subject,
	}
}

func newVerdictBanner(result inspect.Result, subject string) fyne.CanvasObject {
	return widgets.NewDrawing(0, bannerHeight, verdictBanner(result, subject).draw)
}

func (b banner) draw(p *widgets.Painter) {
	p.Box(p.Bounds, widgets.Shape{Fill: p.Tint(b.tone), Stroke: p.Ink(b.tone)})
	y := p.Bounds.MidY()
	x := 36 + p.Text(b.headline, 14, y, widgets.Style{Size: 22, Bold: true, Tone: b.tone})
	p.Text(b.text, x, y, widgets.Style{Width: p.Bounds.W - x - 10})
}

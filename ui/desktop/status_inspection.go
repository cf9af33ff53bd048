package desktop

import (
	"context"
	"fmt"
	"packwright/app/inspect"
	"packwright/app/journal"
	"packwright/app/phrase"
	"packwright/app/prefs"
	"packwright/app/report"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"strings"
	"time"

	"fyne.io/fyne/v2"
)

const noChemistry = "Not given"

// inspectionPage runs an inspection, lists its findings and saves the report.
type inspectionPage struct {
	w               *Window
	page            *page
	chemistry       *widgets.Select
	lowest, highest *widgets.Entry
	inspect, save   *widgets.Button
	findings        *fyne.Container
	// report has no Evidence.Family until an inspection has been made.
	report report.Report
}

func newInspectionPage(w *Window) *inspectionPage {
	i := &inspectionPage{w: w, lowest: widgets.NewNumberEntry(), highest: widgets.NewNumberEntry()}
	names := []string{noChemistry}
	for _, preset := range inspect.Presets() {
		names = append(names, strings.ToUpper(preset.Chemistry))
	}
	i.chemistry = widgets.NewSelect(names, noChemistry, i.fillLimits)
	i.inspect, i.save = widgets.NewMainButton("Inspect", i.start), widgets.NewButton("Save report…", i.askToSave)
	i.findings = widgets.Stack(6, muted("An inspection watches the pack for a few seconds, then says what is wrong, where, and what to check. "+
		"It changes nothing. Give the chemistry to have readings and thresholds checked against the cells' limits too."))
	scroll := scrolled(i.findings)
	i.page = &page{
		title: "Inspection", object: scroll, scroll: scroll, offline: i.made,
		tools: widgets.Row(widgets.Spring(), label("Chemistry"), widgets.Wide(110, i.chemistry),
			label("Cells from"), widgets.Wide(60, i.lowest), label("to"), widgets.Wide(60, i.highest), label("V"), i.inspect, i.save),
		refresh: func(bool) {
			widgets.SetEnabled(i.made(), i.save)
			widgets.SetEnabled(w.view.Live != nil, i.inspect)
		},
	}
	return i
}

func (i *inspectionPage) made() bool { return i.report.Evidence.Family != nil }

func (i *inspectionPage) chemistryName() string {
	return either(i.chemistry.Selected == noChemistry, "", strings.ToLower(i.chemistry.Selected))
}

// fillLimits shows a preset, as the user last edited it.
func (i *inspectionPage) fillLimits(string) {
	limits, _ := inspect.ParseLimits(i.chemistryName(), "", "") // the choices are the presets
	if own, ok := i.w.prefs.CellLimits[limits.Chemistry]; ok {
		limits.Min, limits.Max = own[0], own[1]
	}
	i.lowest.SetText(either(limits.Min == 0, "", limits.Min.Volts()))
	i.highest.SetText(either(limits.Max == 0, "", limits.Max.Volts()))
}

func (i *inspectionPage) start() {
	w := i.w
	w.goTo(toInspection)
	live, demo := w.view.Live, w.link.demo.Load()
	if live == nil {
		w.tell(widgets.Warning, "No pack is connected, so there is nothing to inspect.")
		return
	}
	limits, err := inspect.ParseLimits(i.chemistryName(), i.lowest.Text, i.highest.Text)
	if err != nil {
		w.fail("Not inspected", err)
		return
	}
	if limits.Chemistry != "" {
		w.remember(func(p *prefs.Prefs) {
			if p.CellLimits == nil {
				p.CellLimits = map[string][2]protocol.Millivolts{}
			}
			p.CellLimits[limits.Chemistry] = [2]protocol.Millivolts{limits.Min, limits.Max}
		})
	}
	w.run("Inspecting", "Not inspected", func(ctx context.Context, progress settings.Progress) (func(), error) {
		if _, err := w.station.AwaitPack(ctx); err != nil {
			return nil, err
		}
		evidence, err := inspect.Gather(ctx, live.Conn, live.Monitor, 0, func(_ string, done float64) { progress(int(done*1000), 1000) })
		if err != nil {
			return nil, err
		}
		return func() {
			i.report.Evidence, i.report.Result, i.report.Demo = evidence, inspect.Judge(evidence, limits), demo
			i.show()
		}, nil
	})
}

func severityTone(severity inspect.Severity) widgets.Tone {
	return map[inspect.Severity]widgets.Tone{
		inspect.Pass: widgets.Good, inspect.Info: widgets.Muted, inspect.Warn: widgets.Warning, inspect.Fail: widgets.Fault,
	}[severity]
}

func (i *inspectionPage) show() {
	result, evidence := i.report.Result, i.report.Evidence
	tone := severityTone(result.Verdict)
	about := fmt.Sprintf("%s. %s, %s, inspected at %s.", phrase.Capital(result.Summary()), evidence.Family.Title,
		evidence.Family.Count(len(evidence.Boards)), evidence.Started.Format(time.TimeOnly))
	rows := []fyne.CanvasObject{widgets.NewDrawing(0, 44, func(p *widgets.Painter) {
		p.Box(p.Bounds, widgets.Shape{Fill: p.Tint(tone), Stroke: p.Ink(tone)})
		p.Text(strings.ToUpper(string(result.Verdict)), 14, p.Bounds.MidY(), widgets.Style{Size: 22, Bold: true, Tone: tone})
		p.Text(about, 100, p.Bounds.MidY(), widgets.Style{Width: p.Bounds.W - 110})
	})}
	for _, finding := range result.Findings {
		rows = append(rows, widgets.Row(
			widgets.Wide(10, label("")),
			widgets.Wide(46, widgets.NewLabel(strings.ToUpper(string(finding.Severity)), widgets.Style{Bold: true, Tone: severityTone(finding.Severity)})),
			widgets.Wide(190, widgets.NewParagraph(finding.Place, widgets.Style{Bold: true})),
			widgets.Grow(widgets.Stack(0, plain(sentences(finding.Evidence)), muted(finding.Advice))),
		), widgets.NewDrawing(0, 1, func(p *widgets.Painter) { p.Fill(p.Bounds, p.Grid) }))
	}
	replace(i.findings, i.page.scroll, rows...)
	i.w.tell(tone, fmt.Sprintf("Inspection: %s, %s", result.Verdict, result.Summary()))
}

func (i *inspectionPage) askToSave() {
	w := i.w
	pack, technician, notes := widgets.NewEntry(i.report.Pack), widgets.NewEntry(w.prefs.Technician), widgets.NewEntry(i.report.Notes)
	notes.MultiLine, notes.Wrapping = true, fyne.TextWrapWord
	var extras []fyne.CanvasObject
	for at, entry := range []*widgets.Entry{pack, technician, notes} {
		extras = append(extras, widgets.Row(widgets.Wide(fieldNameWidth, label([]string{"Pack name", "Technician", "Notes"}[at])), widgets.Grow(entry)))
	}
	show := widgets.NewCheck("Open it in the browser, to print", false, nil)
	w.saveAs("Save the report", fileName("report", ".html"), append(extras, show), func() ([]byte, error) {
		w.remember(func(p *prefs.Prefs) { p.Technician = technician.Text })
		i.report.Pack, i.report.Technician, i.report.Notes, i.report.Version = pack.Text, technician.Text, notes.Text, w.config.Version
		entries, err := journal.Read(either(i.report.Demo, w.config.Home.Demo(), w.config.Home))
		if err != nil {
			return nil, err
		}
		i.report.Changes = report.Visit(entries, i.report.Evidence, either(i.report.Demo, w.startedAt, time.Time{}))
		return i.report.HTML()
	}, func(path string) {
		if show.Checked {
			w.openFile(path)
		}
	})
}

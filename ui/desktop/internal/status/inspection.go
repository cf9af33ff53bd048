package status

import (
	"context"
	"fmt"
	"packwright/app/inspect"
	"packwright/app/journal"
	"packwright/app/phrase"
	"packwright/app/prefs"
	"packwright/app/report"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// inspectionPage runs an inspection, lists its findings and saves the report.
type inspectionPage struct {
	host            Host
	page            *shell.Page
	chemistry       *shell.Picker[string]
	lowest, highest *widgets.Entry
	inspect, save   *widgets.Button
	findings        *fyne.Container
	// report has no Evidence.Family until an inspection has been made.
	report report.Report
}

func newInspectionPage(host Host) *inspectionPage {
	i := &inspectionPage{host: host, lowest: widgets.NewNumberEntry(), highest: widgets.NewNumberEntry()}
	options := []shell.Option[string]{{Label: "Not given"}}
	for _, preset := range inspect.Presets() {
		label := strings.ToUpper(preset.Chemistry)
		options = append(options, shell.Option[string]{Label: label, Value: preset.Chemistry})
	}
	i.chemistry = shell.NewPicker(options, "", i.fillLimits)
	i.inspect, i.save = widgets.NewMainButton("Inspect", i.start), widgets.NewButton("Save report…", i.askToSave)
	i.findings = widgets.Stack(6, shell.Muted("An inspection watches the pack for a few seconds, then says what is "+
		"wrong, where, and what to check. It changes nothing. Give the chemistry to have readings and thresholds "+
		"checked against the cells' limits too."))
	scroll := container.NewVScroll(i.findings)
	i.page = &shell.Page{
		Title: "Inspection", Object: scroll, Scroll: scroll, Offline: i.made,
		Tools: widgets.Row(widgets.Spring(), shell.Label("Chemistry"), widgets.Wide(110, i.chemistry.Select),
			shell.Label("Cells from"), widgets.Wide(60, i.lowest), shell.Label("to"), widgets.Wide(60, i.highest),
			shell.Label("V"), i.inspect, i.save),
		Refresh: func(bool) {
			widgets.SetEnabled(i.made(), i.save)
			widgets.SetEnabled(host.View().Live != nil, i.inspect)
		},
	}
	return i
}

func (i *inspectionPage) made() bool { return i.report.Evidence.Family != nil }

// fillLimits shows a preset, as the user last edited it.
func (i *inspectionPage) fillLimits(string) {
	limits, _ := inspect.ParseLimits(i.chemistry.Value(), "", "") // the choices are the presets
	if own, ok := i.host.Prefs().CellLimits[limits.Chemistry]; ok {
		limits.Min, limits.Max = own[0], own[1]
	}
	i.lowest.SetText(limitText(limits.Min))
	i.highest.SetText(limitText(limits.Max))
}

func limitText(limit protocol.Millivolts) string {
	if limit == 0 {
		return ""
	}
	return limit.Volts()
}

func (i *inspectionPage) start() {
	host := i.host
	host.GoTo(shell.ToInspection)
	live, demo := host.View().Live, host.View().Demo
	if live == nil {
		host.Tell(widgets.Warning, "No pack is connected, so there is nothing to inspect.")
		return
	}
	limits, err := inspect.ParseLimits(i.chemistry.Value(), i.lowest.Text, i.highest.Text)
	if err != nil {
		host.Fail("Not inspected", err)
		return
	}
	if limits.Chemistry != "" {
		host.Remember(func(p *prefs.Prefs) {
			if p.CellLimits == nil {
				p.CellLimits = map[string][2]protocol.Millivolts{}
			}
			p.CellLimits[limits.Chemistry] = [2]protocol.Millivolts{limits.Min, limits.Max}
		})
	}
	host.Run("Inspecting", "Not inspected", func(ctx context.Context, progress *shell.Progress) (func(), error) {
		if _, err := host.AwaitPack(ctx); err != nil {
			return nil, err
		}
		tell := func(_ string, done float64) { progress.Share(done) }
		evidence, err := inspect.Gather(ctx, live.Conn, live.Monitor, 0, tell)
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
		inspect.Pass: widgets.Good, inspect.Info: widgets.Muted,
		inspect.Warn: widgets.Warning, inspect.Fail: widgets.Fault,
	}[severity]
}

func (i *inspectionPage) show() {
	result, evidence := i.report.Result, i.report.Evidence
	tone := severityTone(result.Verdict)
	about := fmt.Sprintf("%s. %s, %s, inspected at %s.", phrase.Capital(result.Summary()), evidence.Family.Title,
		evidence.Family.Count(len(evidence.Boards)), evidence.Started.Format(time.TimeOnly))
	rows := []fyne.CanvasObject{widgets.NewDrawing(0, 44, func(p *widgets.Painter) {
		p.Box(p.Bounds, widgets.Shape{Fill: p.Tint(tone), Stroke: p.Ink(tone)})
		verdict := strings.ToUpper(string(result.Verdict))
		p.Text(verdict, 14, p.Bounds.MidY(), widgets.Style{Size: 22, Bold: true, Tone: tone})
		p.Text(about, 100, p.Bounds.MidY(), widgets.Style{Width: p.Bounds.W - 110})
	})}
	for _, finding := range result.Findings {
		style := widgets.Style{Bold: true, Tone: severityTone(finding.Severity)}
		rows = append(rows, widgets.Row(
			widgets.Wide(10, shell.Label("")),
			widgets.Wide(46, widgets.NewLabel(strings.ToUpper(string(finding.Severity)), style)),
			widgets.Wide(190, widgets.NewParagraph(finding.Place, widgets.Style{Bold: true})),
			widgets.Grow(widgets.Stack(0, shell.Plain(shell.Sentences(finding.Evidence)), shell.Muted(finding.Advice))),
		), widgets.NewDrawing(0, 1, func(p *widgets.Painter) { p.Fill(p.Bounds, p.Grid) }))
	}
	shell.Replace(i.findings, i.page.Scroll, rows...)
	i.host.Tell(tone, fmt.Sprintf("Inspection: %s, %s", result.Verdict, result.Summary()))
}

func (i *inspectionPage) askToSave() {
	host := i.host
	pack := widgets.NewEntry(i.report.Pack)
	technician := widgets.NewEntry(host.Prefs().Technician)
	notes := widgets.NewEntry(i.report.Notes)
	notes.MultiLine, notes.Wrapping = true, fyne.TextWrapWord
	extras := []fyne.CanvasObject{
		shell.Field("Pack name", pack), shell.Field("Technician", technician), shell.Field("Notes", notes),
	}
	show := widgets.NewCheck("Open it in the browser, to print", false, nil)
	host.SaveAs("Save the report", shell.FileName("report", ".html"), append(extras, show), func() ([]byte, error) {
		host.Remember(func(p *prefs.Prefs) { p.Technician = technician.Text })
		i.report.Pack, i.report.Technician, i.report.Notes = pack.Text, technician.Text, notes.Text
		i.report.Version = host.Version()
		dir, since := host.OwnHome(), time.Time{}
		if i.report.Demo {
			dir, since = dir.Demo(), host.StartedAt()
		}
		entries, err := journal.Read(dir)
		if err != nil {
			return nil, err
		}
		i.report.Changes = report.Visit(entries, i.report.Evidence, since)
		return i.report.HTML()
	}, func(path string) {
		if show.Checked {
			host.OpenFile(path)
		}
	})
}

package status

import (
	"fmt"
	"packwright/app/inspect"
	"packwright/app/station"
	"packwright/internal/app/inspection"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

const (
	loadTestTitle = "Load test"

	aboutLoadTests = "Cells in series all carry the same current. When a load comes on, a cell that sags much " +
		"further than the others has a loose joint or a high resistance."
	loadTestSteps = "1. Leave the pack at rest, and press Start.\n" +
		"2. When this page says so, switch a steady load on. A charger will do.\n" +
		"3. Hold it until the result appears."
	aboutTheLoad = "The load must move the cells by 15 mV or more. Packwright only reads: it switches nothing."
	demoLoad     = "The Tiny AFE demo switches its own load on every 20 seconds."
)

// loadTestPage leads through a load test, and shows how far each cell sagged.
type loadTestPage struct {
	host       Host
	inspection *inspectionPage
	start      *widgets.Button
	banner     *widgets.Drawing
	list       *findingList
	sags       *sagMap
	// verdict is the banner of the result on the page, or nil.
	verdict *banner
	// tested is the inspection that the verdict is of.
	tested *inspection.Inspection
	// instructed is the connection that the steps were shown for.
	instructed *station.Live
}

func newLoadTestPage(host Host, inspections *inspectionPage) *shell.Page {
	l := &loadTestPage{host: host, inspection: inspections, list: newFindingList(host, narrowRow)}
	l.start = widgets.NewMainButton("Start", l.begin)
	l.banner = widgets.NewDrawing(0, bannerHeight, func(p *widgets.Painter) { l.headline().draw(p) })
	l.sags = newSagMap(host, l.list.connected)
	return &shell.Page{
		Title: loadTestTitle, Scroll: l.list.scroll, Tools: widgets.Row(widgets.Spring(), l.start),
		Object:  widgets.Frame(l.banner, widgets.Beside(360, l.list.scroll, l.sags.control), nil),
		Offline: func() bool { return l.verdict != nil },
		Refresh: l.refresh,
	}
}

func (l *loadTestPage) refresh(bool) {
	v := l.host.View()
	if l.verdict == nil && v.Live != l.instructed || l.verdict != nil && outdated(l.tested, v) {
		l.instruct()
	}
	widgets.SetEnabled(v.Live != nil && v.Family.MaxCells > 0 && !l.running(), l.start)
	l.banner.Refresh()
	l.list.refresh()
}

func (l *loadTestPage) running() bool {
	job := l.host.Job()
	return job != nil && job.Title == loadTestTitle
}

// headline says what the user should do now, or how the test ended.
func (l *loadTestPage) headline() banner {
	v := l.host.View()
	switch {
	case l.running():
		stage, _ := l.host.Job().Progress.Latest()
		return stageBanner(stage)
	case l.verdict != nil:
		return *l.verdict
	case v.Live != nil && v.Family.MaxCells == 0:
		return banner{"No load test", v.Family.Title + " boards report no cells to compare.", widgets.Muted}
	default:
		return banner{"Ready", "Switch the load off, then press Start.", widgets.Muted}
	}
}

func stageBanner(stage string) banner {
	switch stage {
	case inspect.StageLoad:
		return banner{"Switch the load on", "Step 2 of 3. The test waits a minute for it.", widgets.Accent}
	case inspect.StageHold:
		return banner{"Hold the load steady", "Step 3 of 3. Measuring under load.", widgets.Muted}
	case inspect.StageMore:
		return banner{"The load is small", "Step 3 of 3. Hold it steady, or switch on a larger one.", widgets.Accent}
	default:
		return banner{"Leave the load off", "Step 1 of 3. Measuring at rest.", widgets.Muted}
	}
}

// instruct shows the steps in place of any result.
func (l *loadTestPage) instruct() {
	v := l.host.View()
	l.verdict, l.instructed = nil, v.Live
	texts := []fyne.CanvasObject{shell.Muted(aboutLoadTests), shell.Plain(loadTestSteps), shell.Muted(aboutTheLoad)}
	if v.Demo {
		texts = append(texts, widgets.NewNotice(demoLoad, widgets.Accent))
	}
	l.list.show(texts, nil, nil)
	l.sags.show(inspection.LoadResult{})
}

func (l *loadTestPage) begin() {
	const failure = "Not tested"
	job, ok := l.inspection.job(failure)
	if !ok || l.host.Busy() {
		return
	}
	job.LoadTest, job.Watch = true, inspect.DefaultLoadWait
	l.instruct()
	l.inspection.run(job, loadTestTitle, failure, l.show)
}

func (l *loadTestPage) show(inspected *station.Live) {
	done := l.inspection.done
	l.tested = done
	load := done.LoadResult()
	l.verdict = new(verdictBanner(done.Result, subjectOf(done.Evidence)))
	var head []fyne.CanvasObject
	if load.Stepped() {
		head = append(head, shell.Plain("The load can be switched off."))
	}
	if load.Result.Verdict == inspect.Pass {
		head = append(head, shell.Plain("No cell moved much further than the others."))
	}
	if rest := load.Rest; rest.Verdict != inspect.Pass {
		text := fmt.Sprintf("The other checks found %s: see Inspection.", rest.Summary())
		head = append(head, widgets.NewNotice(text, severityTone(rest.Verdict)))
	}
	l.list.show(head, load.Result.Findings, inspected)
	l.sags.show(load)
	l.host.Tell(l.verdict.tone, fmt.Sprintf("Load test: %s, %s", done.Result.Verdict, done.Result.Summary()))
}

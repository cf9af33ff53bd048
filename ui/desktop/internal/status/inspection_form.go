package status

import (
	"cmp"
	"fmt"
	"packwright/app/inspect"
	"packwright/app/prefs"
	"packwright/app/station"
	"packwright/internal/app/inspection"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
)

// inspectionForm is what the user can say before an inspection.
type inspectionForm struct {
	host            Host
	object          fyne.CanvasObject
	pack, boards    *widgets.Entry
	chemistry       *shell.Picker[string]
	lowest, highest *widgets.Entry
	watch           *shell.Picker[time.Duration]
	// live is the connection that pack and boards were typed for.
	live *station.Live
}

func newInspectionForm(host Host) *inspectionForm {
	f := &inspectionForm{
		host: host, pack: widgets.NewEntry(""), boards: widgets.NewNumberEntry(),
		lowest: widgets.NewNumberEntry(), highest: widgets.NewNumberEntry(),
	}
	f.boards.PlaceHolder = "as before"
	chemistries := []shell.Option[string]{{Label: "Not given"}}
	for _, preset := range inspect.Presets() {
		label := strings.ToUpper(preset.Chemistry)
		chemistries = append(chemistries, shell.Option[string]{Label: label, Value: preset.Chemistry})
	}
	f.chemistry = shell.NewPicker(chemistries, "", f.fillLimits)
	f.watch = shell.NewPicker([]shell.Option[time.Duration]{
		{Label: "3 s", Value: inspect.DefaultWatch},
		{Label: "30 s", Value: 30 * time.Second},
		{Label: "5 min", Value: 5 * time.Minute},
	}, inspect.DefaultWatch, nil)
	f.object = widgets.Row(
		shell.Label("Pack"), widgets.Grow(f.pack), shell.Label("Boards"), widgets.Wide(80, f.boards),
		shell.Label("Chemistry"), widgets.Wide(110, f.chemistry.Select),
		shell.Label("Cells from"), widgets.Wide(60, f.lowest), shell.Label("to"), widgets.Wide(60, f.highest),
		widgets.Wide(20, shell.Label("V")), shell.Label("Watch for"), widgets.Wide(86, f.watch.Select),
	)
	return f
}

// follow keeps what was typed for one pack from renaming or resizing the next.
func (f *inspectionForm) follow() {
	v := f.host.View()
	if v.Live != f.live && f.live != nil {
		f.pack.SetText("")
		f.boards.SetText("")
	}
	f.live = v.Live
	if name := cmp.Or(v.PackName, "a name for the logbook"); f.pack.PlaceHolder != name {
		f.pack.SetPlaceHolder(name)
	}
}

// entered empties the fields that the logbook has taken over. A pack without serial numbers needs its name each time.
func (f *inspectionForm) entered(done *inspection.Inspection) {
	if done.Entered != nil && !done.Entered.Anonymous {
		f.pack.SetText("")
		f.boards.SetText("")
	}
}

// fillLimits shows a preset, as the user last edited it.
func (f *inspectionForm) fillLimits(chemistry string) {
	limits, _ := inspect.ParseLimits(chemistry, "", "") // the choices are the presets
	if own, ok := f.host.Prefs().CellLimits[chemistry]; ok {
		limits.Min, limits.Max = own[0], own[1]
	}
	f.lowest.SetText(limitText(limits.Min))
	f.highest.SetText(limitText(limits.Max))
}

func limitText(limit protocol.Millivolts) string {
	if limit == 0 {
		return ""
	}
	return limit.Volts()
}

// job is what the form asks for. It remembers the limits for their chemistry.
func (f *inspectionForm) job() (inspection.Job, error) {
	limits, err := inspect.ParseLimits(f.chemistry.Value(), f.lowest.Text, f.highest.Text)
	if err != nil {
		return inspection.Job{}, err
	}
	boards, err := parseBoards(f.boards.Text)
	if err != nil {
		return inspection.Job{}, err
	}
	if limits.Chemistry != "" {
		f.host.Remember(func(p *prefs.Prefs) {
			if p.CellLimits == nil {
				p.CellLimits = map[string][2]protocol.Millivolts{}
			}
			p.CellLimits[limits.Chemistry] = [2]protocol.Millivolts{limits.Min, limits.Max}
		})
	}
	v := f.host.View()
	return inspection.Job{
		Limits: limits, Watch: f.watch.Value(), Pack: strings.TrimSpace(f.pack.Text), Boards: boards,
		Home: v.Home, Demo: v.Demo, Since: f.host.StartedAt(),
		Version: f.host.Version(), Technician: f.host.Prefs().Technician,
	}, nil
}

func parseBoards(text string) (int, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return 0, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, fmt.Errorf("%q is not a number of boards; give how many the pack has, or leave the field empty", text)
	}
	return n, nil
}

package settings

import (
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

const (
	settingRowHeight = 56
	unitWidth        = 28
)

// settingRow is one setting in the form: its name, help, field, and a line on how it stands.
type settingRow struct {
	tab     *Tab
	setting protocol.Setting
	object  *fyne.Container
	drawing *widgets.Drawing
	// One of entry and choice is nil.
	entry  *widgets.Entry
	choice *widgets.Select

	board settings.Board
	field settings.Field
	usual protocol.Values
	// conflict is the rule that the edit breaks, if any.
	conflict string
}

func newSettingRow(tab *Tab, s protocol.Setting) *settingRow {
	r := &settingRow{tab: tab, setting: s}
	r.drawing = widgets.NewDrawing(0, settingRowHeight, r.draw)
	var labels []string
	for _, choice := range s.Alternatives() {
		labels = append(labels, choice.Label)
	}
	if labels == nil {
		r.entry = widgets.NewNumberEntry()
		r.entry.OnChanged = r.typed
		r.object = container.New(r, r.drawing, r.entry)
	} else {
		r.choice = widgets.NewSelect(labels, "", r.typed)
		r.object = container.New(r, r.drawing, r.choice)
	}
	return r
}

// inputArea is where the field goes in a row of the given width.
func (r *settingRow) inputArea(width float32) widgets.Rect {
	if r.choice != nil {
		return widgets.Rect{X: width - 134, Y: 3, W: 130, H: 30}
	}
	return widgets.Rect{X: width - 78 - unitWidth, Y: 3, W: 76, H: 30}
}

func (r *settingRow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	area := r.inputArea(size.Width)
	objects[0].Resize(size)
	objects[1].Move(fyne.NewPos(area.X, area.Y))
	objects[1].Resize(fyne.NewSize(area.W, area.H))
}

func (r *settingRow) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, settingRowHeight) }

func (r *settingRow) typed(text string) {
	r.tab.draft.Edit(r.setting, r.board, text)
	r.tab.saved = false
	// Taken now, so that the refresh does not tidy the text under the user's fingers.
	r.field = r.tab.draft.Field(r.setting, r.board)
	r.tab.host.Refresh()
}

func (r *settingRow) update(board settings.Board, usual protocol.Values, conflict string) {
	field := r.tab.draft.Field(r.setting, board)
	if field.Text != r.field.Text && r.entry != nil {
		r.entry.Fill(field.Text)
	}
	if r.choice != nil {
		shown := field.Text // a code that has no name is shown as it is
		if value, err := r.setting.Parse(field.Text); err == nil {
			choice, _ := r.setting.Choice(value)
			shown = choice.Label
		}
		r.choice.Fill(shown)
	}
	r.board, r.field, r.usual, r.conflict = board, field, usual, conflict
	r.drawing.Refresh()
}

// standing says what is special about the value, if anything is.
func (r *settingRow) standing() (string, widgets.Tone) {
	held, known := r.board.Values[r.setting.Key]
	switch usual := r.usual[r.setting.Key]; {
	case r.field.Err != nil:
		return phrase.Capital(r.field.Err.Error()), widgets.Fault
	case r.conflict != "":
		return phrase.Capital(r.conflict), widgets.Fault
	case r.field.Edited && known:
		return either(r.field.Typed, "Edited", "From the file") + "; holds " + shell.SettingText(r.setting, held), widgets.Accent
	case r.field.Edited:
		return either(r.field.Typed, "Edited", "From the file"), widgets.Accent
	case known && held != usual:
		return "Differs; others hold " + shell.SettingText(r.setting, usual), widgets.Warning
	default:
		return "", widgets.Plain
	}
}

func (r *settingRow) rangeText() string {
	limit := r.board.Limit(r.setting)
	var parts []string
	if r.entry != nil {
		parts = append(parts, r.setting.Range(limit))
	}
	if limit.Own {
		parts = append(parts, "default "+shell.SettingText(r.setting, limit.Default))
	}
	return strings.Join(parts, ", ")
}

func (r *settingRow) draw(p *widgets.Painter) {
	input, small := r.inputArea(p.Bounds.W), widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText}
	standing, tone := r.standing()
	if standing != "" {
		p.Fill(p.Bounds, p.Tint(tone))
		p.Fill(widgets.Rect{W: 3, H: p.Bounds.H}, p.Ink(tone))
	}
	p.Text(r.setting.Label, 8, 12, widgets.Style{Width: input.X - 10})
	if r.entry != nil {
		p.Text(string(r.setting.Scale.Unit), input.Right()+5, input.MidY(), widgets.Style{Tone: widgets.Muted})
	}
	help := small
	help.Width = input.X - 10
	p.Text(r.setting.Help, 8, 28, help)
	if tone != widgets.Fault { // an error names its own limit, and needs the room
		small.Align = fyne.TextAlignTrailing
		p.Text(r.rangeText(), p.Bounds.W-4, 44, small)
	}
	p.Text(standing, 8, 44, widgets.Style{Tone: tone, Bold: true, Size: widgets.SmallText, Width: p.Bounds.W - 12})
}

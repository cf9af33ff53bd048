package settings

import (
	"packwright/app/connection"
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
	rowHeight = 56
	unitWidth = 28
)

// formState is what every row is shown against.
type formState struct {
	board  settings.Board
	others []settings.Board
	usual  protocol.Values
	// conflicts holds the rule that each edit breaks, if any.
	conflicts map[protocol.Key]string
	// reading is set while the board's values are on their way.
	reading bool
}

// row is one setting in the form: its name, help, field, and a line on how it stands.
type row struct {
	draft   *settings.Draft
	setting protocol.Setting
	object  *fyne.Container
	drawing *widgets.Drawing
	// One of entry and picker is nil.
	entry       *widgets.Entry
	picker      *shell.Picker[protocol.Raw]
	pickerWidth float32

	state formState
	field settings.Field
}

func newRow(draft *settings.Draft, s protocol.Setting, edited func()) *row {
	r := &row{draft: draft, setting: s, pickerWidth: 130}
	r.drawing = widgets.NewDrawing(0, rowHeight, r.draw)
	edit := func(text string) {
		draft.Edit(s, r.state.board, text)
		// Taken here, so that the refresh does not tidy the text under the user's fingers.
		r.field = draft.Field(s, r.state.board)
		edited()
	}
	if s.Alternatives() == nil {
		r.entry = widgets.NewNumberEntry()
		r.entry.OnChanged = edit
		r.object = container.New(r, r.drawing, r.entry)
		return r
	}
	var options []shell.Option[protocol.Raw]
	for raw, choice := range s.Alternatives() {
		options = append(options, shell.Option[protocol.Raw]{Label: choice.Label, Value: protocol.Raw(raw)})
		r.pickerWidth = max(r.pickerWidth, min(widgets.Style{}.Measure(choice.Label)+40, 200))
	}
	r.picker = shell.NewPicker(options, 0, func(value protocol.Raw) { edit(s.Text(value)) })
	r.object = container.New(r, r.drawing, r.picker.Select)
	return r
}

// inputArea is where the field goes in a row of the given width.
func (r *row) inputArea(width float32) widgets.Rect {
	if r.picker != nil {
		return widgets.Rect{X: width - r.pickerWidth - 4, Y: 3, W: r.pickerWidth, H: 30}
	}
	return widgets.Rect{X: width - 78 - unitWidth, Y: 3, W: 76, H: 30}
}

func (r *row) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	area := r.inputArea(size.Width)
	objects[0].Resize(size)
	objects[1].Move(fyne.NewPos(area.X, area.Y))
	objects[1].Resize(fyne.NewSize(area.W, area.H))
}

func (r *row) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, rowHeight) }

// absent reports whether the board has been read, and lacks the setting.
func (r *row) absent() bool {
	_, has := r.state.board.Values[r.setting.Key]
	return r.state.board.Values != nil && !has
}

func (r *row) update(state formState) {
	before := r.field.Text
	r.state, r.field = state, r.draft.Field(r.setting, state.board)
	usable := !r.absent() || r.field.Typed
	if r.entry != nil {
		r.updateEntry(before)
		widgets.SetEnabled(usable, r.entry)
	} else {
		r.updatePicker()
		widgets.SetEnabled(usable, r.picker.Select)
	}
	r.drawing.Refresh()
}

const readingText = "reading…"

func (r *row) updateEntry(before string) {
	if r.field.Text != before {
		r.entry.Fill(r.field.Text)
	}
	hint := ""
	if r.state.reading {
		hint = readingText
	}
	if r.entry.PlaceHolder != hint {
		r.entry.SetPlaceHolder(hint)
	}
}

func (r *row) updatePicker() {
	value, err := r.setting.Parse(r.field.Text)
	switch {
	case err == nil && r.picker.SetValue(value):
	case r.field.Text == "" && r.state.reading:
		r.picker.Select.Fill(readingText)
	default:
		r.picker.Select.Fill(r.field.Text) // a code that has no name is shown as it is
	}
}

// standing says what is special about the value, if anything is.
func (r *row) standing() (string, widgets.Tone) {
	key := r.setting.Key
	held, known := r.state.board.Values[key]
	origin := "From the file"
	if r.field.Typed {
		origin = "Edited"
	}
	switch {
	case r.field.Err != nil:
		return phrase.Capital(r.field.Err.Error()), widgets.Fault
	case r.absent():
		return "Not on this " + r.draft.Family.Noun, widgets.Muted
	case r.state.conflicts[key] != "":
		return phrase.Capital(r.state.conflicts[key]), widgets.Fault
	case r.field.Edited && known:
		return origin + "; holds " + shell.SettingText(r.setting, held), widgets.Accent
	case r.field.Edited:
		return origin, widgets.Accent
	case r.field.Typed:
		return r.typedAsHeld(), widgets.Accent
	case known && held != r.state.usual[key]:
		return "Differs; others hold " + shell.SettingText(r.setting, r.state.usual[key]), widgets.Warning
	default:
		return "", widgets.Plain
	}
}

// typedAsHeld names the boards for which a value that this board already holds would be a change.
func (r *row) typedAsHeld() string {
	var ids []protocol.ID
	for _, other := range r.state.others {
		if r.draft.Field(r.setting, other).Edited {
			ids = append(ids, other.ID)
		}
	}
	if ids == nil {
		return "Typed; already held"
	}
	return "Typed; new for " + connection.NameBoards(r.draft.Family, ids)
}

func (r *row) rangeText() string {
	limit := r.state.board.Limit(r.setting)
	var parts []string
	if r.entry != nil {
		parts = append(parts, r.setting.Range(limit))
	}
	if limit.Own {
		parts = append(parts, "default "+shell.SettingText(r.setting, limit.Default))
	}
	return strings.Join(parts, ", ")
}

func (r *row) draw(p *widgets.Painter) {
	input, small := r.inputArea(p.Bounds.W), widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText}
	standing, tone := r.standing()
	if tone > widgets.Muted {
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
	room := p.Bounds.W - 12
	if tone != widgets.Fault { // an error names its own limit, and needs the room
		small.Align = fyne.TextAlignTrailing
		room -= p.Text(r.rangeText(), p.Bounds.W-4, 44, small) + 6
	}
	p.Text(standing, 8, 44, widgets.Style{Tone: tone, Bold: true, Size: widgets.SmallText, Width: room})
}

package shell

import (
	"packwright/app/settings"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Dialog is a question. Unlike Fyne's it closes on Escape, and scrolls if it must.
type Dialog struct {
	// Cancel is the button that every dialog has.
	Cancel *widgets.Button
	// Dismiss closes it.
	Dismiss func()
	// ShowError says why an answer cannot be carried out.
	ShowError func(err error)

	canvas fyne.Canvas
	scroll *container.Scroll
	// stock is set for one of Fyne's own.
	stock bool
}

// Focus gives the keyboard to one of the dialog's inputs.
func (d *Dialog) Focus(input fyne.Focusable) { d.canvas.Focus(input) }

// Usual makes the answer that Enter gives.
func Usual(label string, do func()) *widgets.Button { return widgets.NewMainButton(label, do) }

// Harmful makes an answer that must be picked on purpose.
func Harmful(label string, do func()) *widgets.Button {
	button := widgets.NewButton(label, do)
	button.Importance = widget.WarningImportance
	return button
}

// Dialogs holds the open dialogs, the topmost last.
type Dialogs struct {
	frame  fyne.Window
	status *StatusLine
	// subject names the pack and the port, under the title of every question.
	subject func() string
	open    []*Dialog
}

// Asking reports whether a dialog is open.
func (ds *Dialogs) Asking() bool { return len(ds.open) > 0 }

func (ds *Dialogs) topmost() *Dialog {
	if len(ds.open) == 0 {
		return nil
	}
	return ds.open[len(ds.open)-1]
}

func (ds *Dialogs) remove(d *Dialog) {
	ds.open = slices.DeleteFunc(ds.open, func(other *Dialog) bool { return other == d })
}

// Ask shows a dialog with Cancel and the given answers, any of which closes it.
func (ds *Dialogs) Ask(title string, body []fyne.CanvasObject, answers ...*widgets.Button) *Dialog {
	d := ds.OpenDialog(title, body, answers...)
	d.closeOn(answers)
	return d
}

func (d *Dialog) closeOn(answers []*widgets.Button) {
	for _, answer := range answers {
		do := answer.OnTapped
		answer.OnTapped = func() {
			d.Dismiss()
			do()
		}
	}
}

// OpenDialog is Ask for answers that close the dialog themselves, if they can be carried out.
func (ds *Dialogs) OpenDialog(title string, body []fyne.CanvasObject, answers ...*widgets.Button) *Dialog {
	if len(answers) == 0 {
		return ds.show(title, "", body, nil)
	}
	return ds.show(title, ds.subject(), body, answers)
}

// OpenDialogAbout is OpenDialog for a question that is not about the connected pack.
func (ds *Dialogs) OpenDialogAbout(
	subject, title string, body []fyne.CanvasObject, answers ...*widgets.Button,
) *Dialog {
	return ds.show(title, subject, body, answers)
}

func (ds *Dialogs) show(title, subject string, body []fyne.CanvasObject, answers []*widgets.Button) *Dialog {
	const margin, buttonsAndGaps = 14, 82
	canvas := ds.frame.Canvas()
	problem := widgets.NewNotice("", widgets.Fault)
	content := widgets.Stack(widgets.Gap, append(body, problem)...)
	d := &Dialog{canvas: canvas, scroll: container.NewVScroll(content)}
	d.Cancel = widgets.NewButton("Cancel", func() { d.Dismiss() })
	if len(answers) == 0 {
		d.Cancel.Text = "Close"
	}
	buttons, focused := widgets.Row(widgets.Spring(), d.Cancel), d.Cancel
	for _, answer := range answers {
		buttons.Add(answer)
		if answer.Importance == widget.HighImportance {
			focused = answer
		}
	}
	heading := widgets.Stack(0, widgets.NewParagraph(title, widgets.Style{Size: widgets.LargeText, Bold: true}))
	if subject != "" {
		heading.Add(widgets.NewParagraph(subject, widgets.Style{Tone: widgets.Accent, Bold: true}))
	}
	framed := widgets.Frame(heading, d.scroll, buttons)
	popUp := widget.NewModalPopUp(widgets.Margin(margin/2, margin, margin/2, framed), canvas)
	resize := func() {
		width := min(720, canvas.Size().Width-60)
		inner := width - 3*margin
		height := widgets.HeightAt(heading, inner) + widgets.HeightAt(content, inner) + buttonsAndGaps
		popUp.Resize(fyne.NewSize(width, min(height, canvas.Size().Height-50)))
		popUp.Refresh()
	}
	d.ShowError = func(err error) {
		problem.Set(Sentences(err.Error()), widgets.Fault)
		resize()
	}
	d.Dismiss = func() {
		canvas.Unfocus() // or a hidden field's cursor would go on blinking, and repainting
		popUp.Hide()
		ds.remove(d)
	}
	ds.open = append(ds.open, d)
	popUp.Show()
	resize()
	canvas.Focus(focused)
	return d
}

// Fail reports something that did not happen, and why.
func (ds *Dialogs) Fail(title string, err error) {
	text := strings.TrimSuffix(settings.Explain(err, settings.ByLabel), "\n"+title)
	ds.status.Tell(widgets.Fault, title+": "+text)
	ds.Ask(title, []fyne.CanvasObject{widgets.NewNotice(Sentences(text), widgets.Fault)})
}

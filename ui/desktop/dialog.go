package desktop

import (
	"packwright/ui/desktop/widgets"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// dialog is a question. Unlike Fyne's it closes on Escape, and scrolls if it must.
type dialog struct {
	scroll  *container.Scroll
	dismiss func()
	// object says why an answer cannot be carried out.
	object func(err error)
	// borrowed is set for one of Fyne's own.
	borrowed bool
	cancel   *widgets.Button
}

// usual makes the answer that Enter gives. harmful makes one that must be picked on purpose.
func usual(label string, do func()) *widgets.Button { return widgets.NewMainButton(label, do) }

func harmful(label string, do func()) *widgets.Button {
	button := widgets.NewButton(label, do)
	button.Importance = widget.WarningImportance
	return button
}

// ask shows a dialog with Cancel and the given answers, any of which closes it.
func (w *Window) ask(title string, body []fyne.CanvasObject, answers ...*widgets.Button) *dialog {
	d := w.open(title, body, answers...)
	for _, answer := range answers {
		do := answer.OnTapped
		answer.OnTapped = func() {
			d.dismiss()
			do()
		}
	}
	return d
}

// open is ask for answers that close the dialog themselves, if they can be carried out.
func (w *Window) open(title string, body []fyne.CanvasObject, answers ...*widgets.Button) *dialog {
	const margin, chrome = 14, 110
	problem := widgets.NewNotice("", widgets.Fault)
	content := widgets.Stack(widgets.Gap, append(body, problem)...)
	d := &dialog{scroll: scrolled(content)}
	cancel := widgets.NewButton("Cancel", func() { d.dismiss() })
	if d.cancel = cancel; len(answers) == 0 {
		cancel.Text = "Close"
	}
	buttons, first := widgets.Row(widgets.Spring(), cancel), cancel
	for _, answer := range answers {
		if buttons.Add(answer); answer.Importance == widget.HighImportance {
			first = answer
		}
	}
	heading := widgets.NewDrawing(0, 28, func(p *widgets.Painter) {
		p.Text(title, 0, p.Bounds.MidY(), widgets.Style{Size: widgets.LargeText, Bold: true, Width: p.Bounds.W})
	})
	canvas := w.frame.Canvas()
	popUp := widget.NewModalPopUp(widgets.Margin(margin/2, margin, margin/2, widgets.Frame(heading, d.scroll, buttons)), canvas)
	resize := func() {
		width := min(720, canvas.Size().Width-60)
		popUp.Resize(fyne.NewSize(width, min(widgets.HeightAt(content, width-3*margin)+chrome, canvas.Size().Height-50)))
		popUp.Refresh()
	}
	d.object = func(err error) {
		problem.Set(sentences(err.Error()), widgets.Fault)
		resize()
	}
	d.dismiss = func() {
		canvas.Unfocus() // or a hidden field's cursor would go on blinking, and repainting
		popUp.Hide()
		w.dialogs = slices.DeleteFunc(w.dialogs, func(other *dialog) bool { return other == d })
	}
	w.dialogs = append(w.dialogs, d)
	popUp.Show()
	resize()
	canvas.Focus(first)
	return d
}

// fail reports something that did not happen, and why.
func (w *Window) fail(title string, err error) {
	w.tell(widgets.Fault, title+": "+err.Error())
	w.ask(title, []fyne.CanvasObject{widgets.NewNotice(sentences(err.Error()), widgets.Fault)})
}

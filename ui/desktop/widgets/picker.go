package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Picker is a field with a list of suggestions, which the down arrow opens too.
type Picker struct {
	Entry
	choices []string
	chosen  func(index int)
	picked  func()
}

// NewPicker returns a picker that calls picked after a choice from the list, or Enter.
func NewPicker(text string, picked func()) *Picker {
	p := &Picker{picked: picked}
	p.Text, p.Wrapping = text, fyne.TextWrap(fyne.TextTruncateClip)
	p.OnSubmitted = func(string) { picked() }
	p.ActionItem = newArrow(p.showChoices)
	p.ExtendBaseWidget(p)
	return p
}

// SetChoices replaces the list.
func (p *Picker) SetChoices(choices []string) {
	choices = slices.Clone(choices)
	p.Offer(choices, func(index int) { p.SetText(choices[index]) })
}

// Offer replaces the list with labels that stand for values. chosen must fill the field.
func (p *Picker) Offer(labels []string, chosen func(index int)) {
	p.choices, p.chosen = slices.Clone(labels), chosen
}

func (p *Picker) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeyDown {
		p.showChoices()
	} else if !passOn(p, event) {
		p.Entry.Entry.TypedKey(event)
	}
}

func (p *Picker) showChoices() {
	chosen := p.chosen // the list may be replaced while it is open
	items := make([]*fyne.MenuItem, len(p.choices))
	for i, choice := range p.choices {
		items[i] = fyne.NewMenuItem(choice, func() {
			chosen(i)
			p.picked()
		})
	}
	driver := fyne.CurrentApp().Driver()
	menu := widget.NewPopUpMenu(fyne.NewMenu("", items...), driver.CanvasForObject(p))
	menu.ShowAtPosition(driver.AbsolutePositionForObject(p).AddXY(0, p.Size().Height))
	menu.Resize(fyne.NewSize(max(p.Size().Width, menu.MinSize().Width), menu.MinSize().Height))
}

// arrow is an icon to click that, unlike a button, is no stop for Tab.
type arrow struct {
	widget.Icon
	tapped func()
}

func newArrow(tapped func()) *arrow {
	a := &arrow{tapped: tapped}
	a.Resource = theme.MenuDropDownIcon()
	a.ExtendBaseWidget(a)
	return a
}

func (a *arrow) Tapped(*fyne.PointEvent) { a.tapped() }

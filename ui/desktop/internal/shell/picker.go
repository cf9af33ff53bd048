package shell

import (
	"packwright/ui/desktop/widgets"
	"slices"
)

// Option is a value, and how a [Picker] shows it.
type Option[T comparable] struct {
	Label string
	Value T
}

// Picker is a drop-down list that holds values.
type Picker[T comparable] struct {
	// Select is the object to lay out.
	Select  *widgets.Select
	options []Option[T]
}

// NewPicker returns a picker that shows value. changed, which may be nil, is told of each pick by the user.
func NewPicker[T comparable](options []Option[T], value T, changed func(T)) *Picker[T] {
	p := &Picker[T]{}
	p.Select = widgets.NewSelect(nil, "", func(string) {
		if changed != nil {
			changed(p.Value())
		}
	})
	p.SetOptions(options)
	p.SetValue(value)
	return p
}

// SetOptions replaces the list. The value stays if it is still offered; otherwise the first is taken.
func (p *Picker[T]) SetOptions(options []Option[T]) {
	value := p.Value()
	p.options, p.Select.Options = options, make([]string, len(options))
	for i, option := range options {
		p.Select.Options[i] = option.Label
	}
	if !p.SetValue(value) && len(options) > 0 {
		p.SetValue(options[0].Value)
	}
}

// Value is what is picked, or the zero value if nothing is.
func (p *Picker[T]) Value() T {
	if at := p.Select.SelectedIndex(); at >= 0 {
		return p.options[at].Value
	}
	var none T
	return none
}

// SetValue shows a value without calling changed. It reports whether the value is among the options.
func (p *Picker[T]) SetValue(value T) bool {
	at := slices.IndexFunc(p.options, func(option Option[T]) bool { return option.Value == value })
	if at >= 0 {
		p.Select.Fill(p.options[at].Label)
	}
	return at >= 0
}

package chrome

import (
	"cmp"
	"packwright/protocol/port"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
)

const (
	autoLabel = "Auto"
	demoLabel = "Demo (simulated)"
)

// portValue is Auto if it is zero.
type portValue struct {
	name string
	demo bool
}

func (v portValue) String() string {
	if v.demo {
		return demoLabel
	}
	return cmp.Or(v.name, autoLabel)
}

// parsePort takes what was typed. Anything but the two words is a port's name or address, and stays as it is.
func parsePort(text string) portValue {
	text = strings.TrimSpace(text)
	switch strings.ToLower(text) {
	case "auto":
		return portValue{}
	case "demo":
		return portValue{demo: true}
	default:
		return portValue{name: text}
	}
}

// portBox is the field in which a port is typed, or picked from a list.
type portBox struct {
	host   Host
	picker *widgets.Picker
	shown  portValue
	listed []port.Info
}

func newPortBox(host Host) *portBox {
	b := &portBox{host: host}
	b.shown = b.chosen()
	b.picker = widgets.NewPicker(b.shown.String(), host.Connect)
	b.picker.OnChanged = func(text string) { b.choose(parsePort(text)) }
	b.offer(nil)
	return b
}

func (b *portBox) chosen() portValue {
	choice := b.host.Choice()
	return portValue{name: choice.Port, demo: choice.Demo}
}

func (b *portBox) choose(value portValue) {
	b.shown = value
	choice := b.host.Choice()
	choice.Port, choice.Demo = value.name, value.demo
	b.host.SetChoice(choice)
}

func (b *portBox) offer(ports []port.Info) {
	b.listed = ports
	labels, values := []string{autoLabel}, []portValue{{}}
	for _, info := range ports {
		label := info.Name
		if adapter := info.Describe(); adapter != "" {
			label += " – " + adapter
		}
		labels, values = append(labels, label), append(values, portValue{name: info.Name})
	}
	labels, values = append(labels, demoLabel), append(values, portValue{demo: true})
	b.picker.Offer(labels, func(index int) {
		b.picker.Fill(values[index].String())
		b.choose(values[index])
	})
}

func (b *portBox) refresh() {
	if chosen := b.chosen(); chosen != b.shown {
		b.shown = chosen
		b.picker.Fill(chosen.String())
	}
	if ports := b.host.View().Ports; !slices.Equal(b.listed, ports) {
		b.offer(ports)
	}
}

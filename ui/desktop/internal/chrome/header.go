package chrome

import (
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Header is the top of the window: which port and family, whether to connect, the totals and the board buttons.
type Header struct {
	Object *fyne.Container
	// PackLabel must be laid over the tabs.
	PackLabel *widgets.Drawing
	host      Host
	port      *portBox
	button    *widgets.Button
	totals    *totalsBar
	strip     *strip
	others    *otherPacks
}

// NewHeader returns the header.
func NewHeader(host Host) *Header {
	h := &Header{host: host, port: newPortBox(host), strip: newStrip(host), PackLabel: newPackLabel(host)}
	h.button = widgets.NewButton("Connect", host.ToggleConnection)
	h.totals = newTotalsBar(host)
	bar := widgets.Row(
		shell.Label("Port"), widgets.Wide(240, h.port.picker),
		shell.Label("Family"), widgets.Wide(160, newFamilyPicker(host).Select),
		widgets.Wide(104, h.button), widgets.Grow(h.totals.drawing),
	)
	h.others = newOtherPacks(host)
	h.Object = widgets.Stack(6, bar, h.others.object, h.strip.control)
	return h
}

func newFamilyPicker(host Host) *shell.Picker[*protocol.Family] {
	options := []shell.Option[*protocol.Family]{{Label: autoLabel}}
	var picked *protocol.Family
	for _, family := range families.All() {
		options = append(options, shell.Option[*protocol.Family]{Label: family.Title, Value: family})
		if chosen := host.Choice().Family; chosen != nil && chosen.Name == family.Name {
			picked = family
		}
	}
	return shell.NewPicker(options, picked, func(family *protocol.Family) {
		choice := host.Choice()
		choice.Family = family
		host.SetChoice(choice)
		host.Connect()
	})
}

// Refresh shows the newest view, and reports whether the header's height may have changed.
func (h *Header) Refresh() (resized bool) {
	v := h.host.View()
	text, importance := "Connect", widget.HighImportance
	if v.Live != nil {
		text, importance = "Disconnect", widget.MediumImportance
	} else if v.Active {
		text, importance = "Stop", widget.MediumImportance
	}
	h.button.Importance = importance
	h.button.SetText(text)
	h.port.refresh()
	h.totals.refresh()
	h.PackLabel.Refresh()
	h.strip.control.Refresh()
	return h.others.refresh()
}

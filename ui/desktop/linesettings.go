package desktop

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/prefs"
	"packwright/app/scan"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
)

// askLineSettings keeps what few users need out of the way of the rest.
func (l *link) askLineSettings() {
	w := l.w
	field := func(text, hint string) *widgets.Entry {
		entry := widgets.NewEntry(strings.TrimPrefix(text, "0"))
		entry.PlaceHolder = hint
		return entry
	}
	baud := field(fmt.Sprint(l.manual.Baud), "the family's")
	timeout := field(fmt.Sprint(l.manual.Timeout.Milliseconds()), "the family's")
	ids := widgets.NewEntry(connection.FormatIDs(l.manual.IDs))
	ids.PlaceHolder = "all that answer"
	row := func(name string, input fyne.CanvasObject, help string) fyne.CanvasObject {
		return widgets.Row(widgets.Wide(130, label(name)), widgets.Wide(170, input), widgets.Grow(muted(help)))
	}
	body := []fyne.CanvasObject{
		row("Baud rate", baud, "Only for a board that was set to another."),
		row("Time-out, ms", timeout, "Longer for a slow adapter or gateway."),
		row("Board IDs", ids, "Such as 3, or 1,4-6."),
	}
	next := prefs.Prefs{Options: protocol.Options{}, Excluded: w.prefs.Excluded}
	maps.Copy(next.Options, w.prefs.Options)
	maps.Copy(next.Options, l.manual.Options)
	for _, family := range l.families {
		for _, option := range family.Options {
			body = append(body, row(option.Label, optionSelect(option, next.Options), family.Title+": "+option.Help))
		}
	}
	for _, info := range l.listed {
		if info.Probed {
			body = append(body, widgets.NewCheck("Never let Auto try "+info.Name, slices.Contains(next.Excluded, info.Key()),
				func(excluded bool) { next.SetExcluded(info.Key(), excluded) }))
		}
	}
	var d *dialog
	d = w.open("Line settings", body, usual("Connect", func() {
		manual, err := parseLineSettings(l.manual, baud.Text, timeout.Text, ids.Text)
		if err != nil {
			d.object(err)
			return
		}
		d.dismiss()
		l.manual, l.manual.Options = manual, nil
		w.remember(func(p *prefs.Prefs) { p.Options, p.Excluded = next.Options, next.Excluded })
		l.connect()
	}))
}

func optionSelect(option protocol.Option, chosen protocol.Options) *widgets.Select {
	labels, selected := make([]string, len(option.Choices)), option.Choices[0].Label
	for i, choice := range option.Choices {
		if labels[i] = choice.Label; choice.Name == chosen[option.Key] {
			selected = choice.Label
		}
	}
	return widgets.NewSelect(labels, selected, func(label string) { chosen[option.Key] = option.Choices[slices.Index(labels, label)].Name })
}

func parseLineSettings(q scan.Query, baud, timeout, ids string) (scan.Query, error) {
	whole := func(name, text string) (int, error) {
		n, err := strconv.ParseInt(cmp.Or(strings.TrimSpace(text), "0"), 10, 32)
		if err != nil {
			return 0, fmt.Errorf("%s: %q is not a whole number; give one, or leave it empty", name, text)
		}
		return int(n), nil
	}
	var baudErr, idsErr error
	milliseconds, timeoutErr := whole("Time-out", timeout)
	q.Timeout = time.Duration(milliseconds) * time.Millisecond
	q.Baud, baudErr = whole("Baud rate", baud)
	q.IDs, idsErr = connection.ParseIDs(ids)
	return q, errors.Join(baudErr, timeoutErr, idsErr, q.CheckLine())
}

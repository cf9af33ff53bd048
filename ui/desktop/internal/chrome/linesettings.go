package chrome

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/prefs"
	"packwright/app/scan"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
)

// AskLineSettings keeps what few users need out of the way of the rest.
func AskLineSettings(host Host) {
	choice := host.Choice()
	baud, timeout := numberField(choice.Line.Baud), numberField(int(choice.Line.Timeout.Milliseconds()))
	ids := widgets.NewEntry(connection.FormatIDs(choice.Line.IDs))
	ids.PlaceHolder = "all that answer"
	body := []fyne.CanvasObject{
		lineRow("Baud rate", baud, "Only for a board that was set to another."),
		lineRow("Time-out, ms", timeout, "Longer for a slow adapter or gateway."),
		lineRow("Board IDs", ids, "Such as 3, or 1,4-6."),
	}
	next := prefs.Prefs{Options: protocol.Options{}, Excluded: host.Prefs().Excluded}
	maps.Copy(next.Options, host.Prefs().Options)
	maps.Copy(next.Options, choice.Line.Options)
	for _, family := range families.All() {
		for _, option := range family.Options {
			help := family.Title + ": " + option.Help
			body = append(body, lineRow(option.Label, optionPicker(option, next.Options), help))
		}
	}
	for _, info := range host.View().Ports {
		if info.Probed {
			excluded := slices.Contains(next.Excluded, info.Key())
			exclude := func(excluded bool) { next.SetExcluded(info.Key(), excluded) }
			body = append(body, widgets.NewCheck("Never let Auto try "+info.Name, excluded, exclude))
		}
	}
	var d *shell.Dialog
	d = host.OpenDialog("Line settings", body, shell.Usual("Connect", func() {
		line, err := parseLineSettings(choice.Line, baud.Text, timeout.Text, ids.Text)
		if err != nil {
			d.ShowError(err)
			return
		}
		d.Dismiss()
		line.Options = nil // they are in the preferences from here on
		choice.Line = line
		host.SetChoice(choice)
		host.Remember(func(p *prefs.Prefs) { p.Options, p.Excluded = next.Options, next.Excluded })
		host.Connect()
	}))
}

func lineRow(name string, input fyne.CanvasObject, help string) fyne.CanvasObject {
	return widgets.Row(widgets.Wide(130, shell.Label(name)), widgets.Wide(170, input), widgets.Grow(shell.Muted(help)))
}

// numberField is empty for 0, which leaves the value to the family.
func numberField(n int) *widgets.Entry {
	entry := widgets.NewEntry("")
	entry.PlaceHolder = "the family's"
	if n != 0 {
		entry.SetText(strconv.Itoa(n))
	}
	return entry
}

func optionPicker(option protocol.Option, chosen protocol.Options) fyne.CanvasObject {
	var options []shell.Option[string]
	for _, choice := range option.Choices {
		options = append(options, shell.Option[string]{Label: choice.Label, Value: choice.Name})
	}
	return shell.NewPicker(options, chosen[option.Key], func(name string) { chosen[option.Key] = name }).Select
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

package chrome

import (
	"packwright/app/scan"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"strings"

	"fyne.io/fyne/v2"
)

// otherPacks asks which pack is meant, while Auto has found more than one.
type otherPacks struct {
	host   Host
	object *fyne.Container
	notice *widgets.Paragraph
}

func newOtherPacks(host Host) *otherPacks {
	o := &otherPacks{host: host, object: widgets.Row(), notice: widgets.NewNotice("", widgets.Warning)}
	o.object.Hide()
	return o
}

// refresh reports whether the header's height may have changed.
func (o *otherPacks) refresh() (changed bool) {
	v := o.host.View()
	asking := v.Live != nil && len(v.Rivals()) > 0
	text := ""
	if asking {
		text = "Which pack do you mean? Nothing can be changed until you choose. On screen is " +
			scan.PackOf(v.Live.Conn).String() + ". " + strings.Join(v.Elsewhere.Notes(), " ")
	}
	if !o.notice.Set(text, widgets.Warning) {
		return false
	}
	stay := widgets.NewButton("Stay on "+shell.ShortPort(v.Port), o.host.ConfirmPack)
	o.object.Objects = []fyne.CanvasObject{widgets.Grow(o.notice), stay}
	for _, pack := range v.Elsewhere.Packs {
		o.object.Add(widgets.NewButton("Switch to "+shell.ShortPort(pack.Port), func() { o.host.SwitchTo(pack) }))
	}
	widgets.SetVisible(asking, o.object)
	return true
}

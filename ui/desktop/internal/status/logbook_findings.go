package status

import (
	"packwright/internal/app/visit"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"strings"

	"fyne.io/fyne/v2"
)

// openRow shows all of a visit or a swap, which its row cuts short.
func (l *logbookPage) openRow(index int) {
	row := l.shown.rows[index]
	body := []fyne.CanvasObject{shell.Plain(row.Text)}
	if row.Visit == nil {
		l.host.OpenDialogAbout(l.subject(), "The swap of "+visit.When(row.Time), body)
		return
	}
	if row.Technician != "" {
		body = append(body, shell.Muted("Technician: "+row.Technician))
	}
	for _, f := range visit.Result(l.shown.family, *row.Visit).Findings {
		place := widgets.NewParagraph(f.Place, widgets.Style{Bold: true})
		body = append(body, widgets.Row(
			widgets.Wide(46, severityLabel(f)), widgets.Grow(widgets.Stack(0, place, findingText(f)))))
	}
	l.host.OpenDialogAbout(l.subject(), "The visit of "+visit.When(row.Time)+": "+strings.ToUpper(row.Result), body)
}

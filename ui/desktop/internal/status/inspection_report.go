package status

import (
	"cmp"
	"context"
	"packwright/app/prefs"
	"packwright/internal/app/inspection"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"path/filepath"

	"fyne.io/fyne/v2"
)

func (i *inspectionPage) askToSave() {
	host, done := i.host, i.done
	pack, notes := widgets.NewEntry(done.Pack), widgets.NewEntry(done.Notes)
	technician := widgets.NewEntry(cmp.Or(done.Technician, host.Prefs().Technician))
	notes.MultiLine, notes.Wrapping = true, fyne.TextWrapWord
	show := widgets.NewCheck("Open it in the browser, to print", false, nil)
	extras := []fyne.CanvasObject{
		shell.Field("Pack name", pack), shell.Field("Technician", technician), shell.Field("Notes", notes), show,
	}
	subject := "" // the connected pack
	if done.Evidence.Recording != "" {
		subject = "The recording " + filepath.Base(done.Evidence.Recording)
	}
	page := func() ([]byte, error) {
		name := technician.Text
		host.Remember(func(p *prefs.Prefs) { p.Technician = name })
		done.Pack, done.Technician, done.Notes = pack.Text, technician.Text, notes.Text
		return done.HTML()
	}
	host.SaveAs(subject, "Save the report", shell.FileName("report", ".html"), extras, page, func(path string) {
		i.saveDetails(done)
		if show.Checked {
			host.OpenFile(path)
		}
	})
}

// saveDetails gives the logbook what was typed for the report.
func (i *inspectionPage) saveDetails(done *inspection.Inspection) {
	amended := *done // the original belongs to the window's thread
	i.host.Background(func(context.Context) func() {
		err := amended.SaveDetails()
		return func() {
			done.Entered = amended.Entered
			if done.Entered != nil {
				i.filed(done.Entered.Pack.Key)
			}
			if err != nil {
				i.host.Tell(widgets.Warning, "The report is saved, but "+err.Error())
			}
		}
	})
}

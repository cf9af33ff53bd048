package status_test

import (
	"os"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"path/filepath"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"github.com/stretchr/testify/require"
)

func TestTheLogbookShowsWhatHasGotWorse(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Frame.Resize(fyne.NewSize(1024, 640))
		u.GoTo("Status/Logbook")
		u.Sees("no packs yet")
		u.GoTo("Status/Inspection")
		u.Press("Inspect")
		u.Pack.Line.Touch(func() { network.Modules[1].Cells[4] -= 30 })
		u.Wait(time.Hour / 60)
		u.Press("Inspect")
		u.GoTo("Status/Logbook")
		u.Wait(time.Second)
		u.Sees("2 visits", "connected", "Module 2: cell 5 has sunk 30 mV")

		u.Press("Rename…")
		u.Answer(" ", "Save")
		u.Sees("The name is empty")
		u.Answer("The rear box of the delivery van", "Save")
		u.Wait(time.Second)
		u.Sees("The rear box of the delivery van Tiny AFE, 3 modules")
		u.Press("Rename…")
		u.Answer("../Rear <box>", "Save")
		u.Press("Number of boards…")
		u.Answer("four", "Save")
		u.Sees("not a number")
		u.Answer("4", "Save")

		u.Reopen()
		u.Sees("../Rear <box>", "3 of 4 modules")
		u.Press("Disconnect")
		u.GoTo("Status/Logbook")
		u.Wait(time.Second)
		path := filepath.Join(t.TempDir(), "again.html")
		u.Press("Save this visit's report…")
		u.Answer(path, "Save")
		page, err := os.ReadFile(path)
		require.NoError(t, err)
		require.Contains(t, string(page), "<h1>../Rear &lt;box&gt;</h1>")
		require.Contains(t, string(page), "sunk 30 mV")
		require.Zero(t, u.ChangesSent())
	})
}

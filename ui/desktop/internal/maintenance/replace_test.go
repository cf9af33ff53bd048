package maintenance_test

import (
	"fmt"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"github.com/stretchr/testify/require"
)

func TestReplaceLeadsFromAFactoryModuleToItsPredecessorsSettings(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	old, fresh := network.Modules[1], tinyafe.NewModule(0)
	old.Cells, old.Settings[0], fresh.Cells = old.Cells[:12], 12, fresh.Cells[:12]
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Frame.Resize(fyne.NewSize(1024, 640))
		connect := func(modules ...*tinyafe.Module) {
			u.Pack.Line.Touch(func() { network.Modules = modules })
			u.Wait(10 * time.Second)
		}
		first, third := network.Modules[0], network.Modules[2]
		u.GoTo("Status/Inspection")
		u.Press("Inspect")
		u.GoTo("Maintenance/Replace")
		connect(first, third)
		u.Sees("Missing or new", "Nothing answers at ID 2 yet")

		connect(fresh)
		u.Tick("Exactly one module")
		u.Press("Give it the ID")
		u.Wait(3 * time.Second)
		u.Sees("It has ID 2", "It is alone")

		connect(first, fresh, third)
		u.Sees("Initializing", "3 modules in all")
		u.Press("Find the settings…")
		u.Sees("from the logbook's record", "Cells in series")
		u.Press("Write")
		u.Holds(network, windowtest.RegCells, 16, 12, 16)
		u.Sees("The swap is in the logbook")
		isPage := func(s *container.Scroll) bool { return s.Direction == container.ScrollVerticalOnly }
		page := windowtest.All(u, isPage)[0]
		require.Positive(t, page.Offset.Y)
		require.InDelta(t, page.Content.Size().Height, page.Offset.Y+page.Size().Height, 1)
		u.GoTo("Status/Logbook")
		u.Click("Open ›")
		u.Sees(fmt.Sprintf("Old serial number: %X.", old.Serial), `The pack "Tiny AFE `)
	})
}

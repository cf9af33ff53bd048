package status_test

import (
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"
)

func otherPack(modules int) []*tinyafe.Module {
	other := tinyafe.NewNetwork(modules).Modules
	for _, module := range other {
		slices.Reverse(module.Serial[:])
	}
	return other
}

func connect(u *windowtest.User, network *tinyafe.Network, modules []*tinyafe.Module) {
	u.Pack.Line.Touch(func() { network.Modules = nil })
	u.Pass(4 * time.Second)
	u.Pack.Line.Touch(func() { network.Modules = modules })
	u.Wait(8 * time.Second)
}

func TestMovingTheCableLeavesNothingOfTheOldPack(t *testing.T) {
	network := tinyafe.NewNetwork(6)
	network.Modules = slices.Delete(network.Modules, 3, 4)
	first := network.Modules
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Status/Inspection")
		u.Press("Inspect")
		u.Sees("A gap in the IDs")
		connect(u, network, otherPack(3))
		u.Sees("Another pack answers")
		for _, ghost := range []string{"A gap in the IDs", "missing", "stale", "at least"} {
			u.DoesNotSee(ghost)
		}
		u.Press("Inspect")
		u.Sees("PASS", "3 modules")

		u.Select("30 s")
		test.Tap(u.Buttons("Inspect")[0])
		u.Pass(time.Second)
		connect(u, network, first)
		u.Sees("Another pack was connected during the inspection")
	})
}

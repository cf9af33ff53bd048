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

func TestAModuleThatOnlyTheLogbookKnowsIsMissing(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	all := network.Modules
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Status/Inspection")
		u.Press("Inspect")
		connect(u, network, nil)
		u.Sees("0 of 3 modules", "3 stale")
		connect(u, network, all[:2])
		u.Reopen()
		u.Sees("3 missing", "Pack at least", "2 of 3 modules")
		u.Pick(3)
		u.Sees("Missing: nothing answers at ID 3")
		connect(u, network, all)
		u.DoesNotSee("missing")
		u.DoesNotSee("at least")
	})
}

func TestTheLogbookOpensOnThePackThatOnlyItsNameTells(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[1].Serial = network.Modules[0].Serial
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		for _, name := range []string{"Front", "Rear"} {
			u.GoTo("Status/Inspection")
			u.Answer(name, "Inspect")
			u.Sees("name the pack at each visit")
			u.GoTo("Status/Logbook")
			u.Press("Rename…")
			u.Sees(`The Tiny AFE pack "` + name + `"`)
			u.Press("Cancel")
		}
	})
}

func TestTheLogbooksDialogsNameTheChosenPack(t *testing.T) {
	network := tinyafe.NewNetwork(4)
	network.Modules = slices.Delete(network.Modules, 2, 3)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Status/Inspection")
		u.Answer("Front", "Inspect")
		connect(u, network, otherPack(2))
		u.Answer("Rear", "Inspect")
		u.GoTo("Status/Logbook")
		u.Click("Front")
		for _, button := range []string{"Rename…", "Number of boards…", "Save this visit's report…"} {
			u.Press(button)
			u.Sees(`The Tiny AFE pack "Front"`)
			u.DoesNotSee("Rear")
			u.DoesNotSee("ttyA")
			u.Press("Cancel")
		}
		u.Click("Open ›")
		u.Sees(`The Tiny AFE pack "Front"`, "A gap in the IDs", "No chemistry was given")
	})
}

package chrome_test

import (
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"testing"
	"time"
)

func TestItOpensOnTheFirstBoardWithAFaultAndThenStaysPut(t *testing.T) {
	network := tinyafe.NewNetwork(5)
	network.Modules[2].Cells[8], network.Modules[4].Cells[0] = 4224, 4230
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Sees("Module 3")
		u.Pack.Line.Touch(func() { network.Modules[0].Cells[0], network.Modules[2].Cells[8] = 4230, 3700 })
		u.Wait(20 * time.Second)
		u.Sees("Module 3")
	})
}

func TestABoardThatTheUserPickedStaysOnScreenWhenAFaultyOneIsFound(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[1].ID, network.Modules[1].Cells[8] = 20, 4224
	windowtest.RunClosed(t, tinyafe.Family(), network, func(u *windowtest.User) {
		u.Open()
		u.Pass(450 * time.Millisecond)
		u.Sees("Module 1")
		u.DoesNotSee("fault")
		u.Pick(1)
		u.Wait(5 * time.Second)
		u.Sees("Module 1", "fault")
	})
}

func TestAReplacedModuleStartsWithItsOwnHolds(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[1].Cells[6] = 3333
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Live Data/Whole pack")
		u.Click("Lowest held")
		u.Sees("3.333")
		u.Pack.Line.Touch(func() { network.Modules = network.Modules[:1] })
		u.Wait(5 * time.Second)
		replacement := tinyafe.NewModule(9)
		replacement.ID = 2
		u.Pack.Line.Touch(func() { network.Modules = append(network.Modules, replacement) })
		u.Wait(15 * time.Second)
		u.DoesNotSee("stale")
		u.DoesNotSee("3.333")
	})
}

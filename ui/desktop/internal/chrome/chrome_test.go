package chrome_test

import (
	"packwright/app/packtest"
	"packwright/app/prefs"
	"packwright/protocol/pace"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"github.com/stretchr/testify/require"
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

func TestAModuleThatWatchesNoProtectionIsAFault(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[1].Settings[0] = 12 // of 16 cells, so it never leaves Initializing
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Status/Board")
		u.Sees("Module 2", "2 fault", "It watches no protection")
	})
}

// secondPack has other serial numbers than the first.
func secondPack(u *windowtest.User) *tinyafe.Network {
	module := tinyafe.NewModule(9)
	module.ID = 1
	network := &tinyafe.Network{Modules: []*tinyafe.Module{module}}
	u.Pack.Bench.Plug("ttyB", sim.NewLine(u.Pack.Family.Line, network))
	return network
}

func writeOverVoltage(u *windowtest.User) {
	u.GoTo("Settings/Form")
	u.Edit("over_voltage_v", "4.18")
	u.Press("Write To Active ID")
}

func TestWithTwoPacksNothingIsChangedUntilTheUserChooses(t *testing.T) {
	first := tinyafe.NewNetwork(1)
	windowtest.RunClosed(t, tinyafe.Family(), first, func(u *windowtest.User) {
		second := secondPack(u)
		err := prefs.Update(u.Pack.Home, func(p *prefs.Prefs) { p.LastPort = packtest.Port })
		require.NoError(u.T, err)
		u.Open()
		u.Wait(5 * time.Second)
		u.Sees("Which pack do you mean?", "On screen is ttyA", "another pack on ttyB: Tiny AFE, module 1")
		writeOverVoltage(u)
		u.Sees("packs on ttyA and ttyB, so nothing was changed")
		u.Key(fyne.KeyEscape)
		for _, item := range []string{"Undo last write…", "Write to all network…"} {
			u.Menu(item)
			u.Sees("so nothing was changed")
			u.Key(fyne.KeyEscape)
		}
		require.Zero(u.T, u.ChangesSent())

		u.Press("Switch to ttyB")
		u.Wait(5 * time.Second)
		u.DoesNotSee("Which pack")
		writeOverVoltage(u)
		u.Sees("The Tiny AFE pack on ttyB")
		u.Press("Write")
		u.Sees("verified")
		u.Holds(first, windowtest.RegOverVoltage, 420)
		u.Holds(second, windowtest.RegOverVoltage, 418)
	})
}

func TestAPackThatIsPluggedInLaterIsAskedAboutToo(t *testing.T) {
	first := tinyafe.NewNetwork(1)
	windowtest.WithModules(t, first, func(u *windowtest.User) {
		secondPack(u)
		u.Wait(15 * time.Second)
		u.Sees("Which pack do you mean?")
		line := u.Pack.Bench.Pull("ttyB")
		u.Wait(15 * time.Second)
		u.DoesNotSee("Which pack")
		u.Pack.Bench.Plug("ttyB", line)
		u.Wait(15 * time.Second)
		u.Press("Stay on ttyA")
		u.Wait(15 * time.Second)
		u.DoesNotSee("Which pack")
		writeOverVoltage(u)
		u.Press("Write")
		u.Holds(first, windowtest.RegOverVoltage, 418)
	})
}

func TestAChangeWaitsForTheSearchOfTheOtherPorts(t *testing.T) {
	windowtest.RunClosed(t, tinyafe.Family(), tinyafe.NewNetwork(1), func(u *windowtest.User) {
		family := pace.Family() // it is tried after the first pack has answered
		u.Pack.Bench.Plug("ttyB", sim.NewLine(family.Line, family.NewDemo()))
		u.Open()
		u.Pass(450 * time.Millisecond)
		u.Sees("Connected")
		u.DoesNotSee("Which pack")
		u.Menu("Undo last write…")
		u.Sees("packs on ttyA and ttyB")
	})
}

func TestEveryQuestionNamesThePackAndItsPort(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(2), func(u *windowtest.User) {
		for _, item := range []string{
			"Copy the active board to the others…", "Start recording…", "Save settings…",
		} {
			u.Menu(item)
			u.Sees("The Tiny AFE pack on ttyA")
			u.Key(fyne.KeyEscape)
		}
	})
}

func TestASearchShowsInTheStatusBarOnEveryPage(t *testing.T) {
	windowtest.WithModules(t, &tinyafe.Network{}, func(u *windowtest.User) {
		u.GoTo("Maintenance/IDs")
		u.Sees("Searching", "Trying ", "on ttyA…")
	})
}

func TestAnAdapterThatWasTriedIsNotAskedFor(t *testing.T) {
	windowtest.WithModules(t, &tinyafe.Network{}, func(u *windowtest.User) {
		for range 600 {
			u.Pass(200 * time.Millisecond)
			u.DoesNotSee("Plug in the adapter")
		}
		u.Sees("Heard nothing")
	})
}

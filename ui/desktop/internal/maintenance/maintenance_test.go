package maintenance_test

import (
	"packwright/app/packtest"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

func TestControlsAskFirstWhereTheyCanDoHarm(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[0].Settings[windowtest.RegImbalance-100] = 44
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Maintenance/Controls")
		u.Sees("12.240", "Serial number")
		test.Tap(u.Buttons("On")[1])
		u.Wait(time.Second)
		u.Sees("not isolated")
		u.Key(fyne.KeyReturn)
		if u.ChangesSent() != 0 {
			u.T.Fatal("Enter alone switched an output")
		}
		test.Tap(u.Buttons("On")[1])
		u.Wait(time.Second)
		u.Press("Output DO1 on")
		u.Sees("Output DO1 on: module 1 verified")
		u.Press("On")
		u.Sees("Balancing on: module 1 acknowledged")
		u.Press("Restart…")
		u.Press("Restart")
		u.Sees("Restart: module 1 acknowledged. Packwright then sent Synchronize: module 1 verified")
		u.Press("Factory defaults…")
		u.Sees("44 mV", "15 mV")
		u.Press("Factory defaults")
		u.Holds(network, windowtest.RegImbalance, 15, 15)
	})
}

func TestNewModulesAreNumberedOneAtATime(t *testing.T) {
	first, second := tinyafe.NewModule(7), tinyafe.NewModule(8)
	first.ID, second.ID = 0, 0
	network := &tinyafe.Network{Modules: []*tinyafe.Module{first}}
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		connect := func(modules ...*tinyafe.Module) { u.Pack.Line.Touch(func() { network.Modules = modules }) }
		assign := func() {
			u.Tick("Exactly one module")
			u.Press("Assign")
		}
		u.Press("Give a new board its ID")
		u.Sees(packtest.Port)
		u.Press("Start")
		u.Press("Assign")
		if u.ChangesSent() != 0 {
			u.T.Fatal("it did not wait for the user's word")
		}
		assign()
		u.Sees("Set ID: module 1 verified", "connect the next")
		connect(first, second)
		assign()
		u.Sees("ID 1 already answers")
		u.Key(fyne.KeyEscape)
		connect(second)
		assign()
		u.Press("Finish")
		u.Press("Check")
		u.Sees("nothing answers at ID 1")
		connect(first, second)
		u.Press("Check")
		u.Sees("Modules 1, 2: no gaps")
		u.GoTo("Live Data/Board")
		u.Sees("2 modules", "Module voltage")
	})
}

func TestAFirmwareUpdateIsResumedAndResetSettingsRestored(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	network.Modules[0].Settings[windowtest.RegImbalance-100], network.Modules[0].Firmware = 44, 11
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Maintenance/Firmware")
		u.Sees("does not flash", "11.240 odd")
		u.Press("Back up and release the port")
		u.Pack.Line.Touch(func() {
			network.Modules[0].Settings[windowtest.RegImbalance-100], network.Modules[0].Firmware = 15, 12
		})
		u.Pack.Line.Record()
		u.Reopen()
		if len(u.Pack.Line.Requests()) > 0 {
			u.T.Fatal("it took the port from the updater")
		}
		u.Press("Reconnect and check")
		u.Press("Restore")
		u.Holds(network, windowtest.RegImbalance, 44, 15, 15)
		u.Sees("firmware was 11.240, now 12.240", "Back up and release the port")
	})
}

func TestDiagnosticsShowTrafficAndPauseSilencesTheLine(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(1), func(u *windowtest.User) {
		u.GoTo("Maintenance/Diagnostics")
		u.Sees("Round trip", "TX ID 1  read cells", "01 14 00 2F")
		u.Press("Pause polling")
		u.Pack.Line.Record()
		u.GoTo("Settings/Form")
		u.Wait(time.Minute)
		u.Sees("Paused")
		if len(u.Pack.Line.Requests()) > 0 {
			u.T.Error("there was traffic during the pause")
		}
	})
}

package desktop

import (
	"packwright/app/packtest"
	"packwright/protocol/tinyafe"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

func TestControlsAskFirstWhereTheyCanDoHarm(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[0].Settings[regImbalance-100] = 44
	withModules(t, network, func(u *user) {
		u.goTo("Maintenance/Controls")
		u.sees("12.240", "Serial number")
		test.Tap(u.buttons("On")[1])
		u.sees("not isolated")
		if u.key(fyne.KeyReturn); u.changesSent() != 0 {
			u.t.Fatal("Enter alone switched an output")
		}
		test.Tap(u.buttons("On")[1])
		u.press("Output DO1 on")
		u.sees("Output DO1 on: module 1 verified")
		u.press("On")
		u.sees("Balancing on: module 1 acknowledged")
		u.press("Restart…")
		u.press("Restart")
		u.sees("Restart: module 1 acknowledged. Synchronize: module 1 verified")
		u.press("Factory defaults…")
		u.sees("44 mV", "15 mV")
		u.press("Factory defaults")
		u.holds(network, regImbalance, 15, 15)
	})
}

func TestNewModulesAreNumberedOneAtATime(t *testing.T) {
	first, second := tinyafe.NewModule(7), tinyafe.NewModule(8)
	first.ID, second.ID = 0, 0
	network := &tinyafe.Network{Modules: []*tinyafe.Module{first}}
	withModules(t, network, func(u *user) {
		connect := func(modules ...*tinyafe.Module) { u.pack.Line.Touch(func() { network.Modules = modules }) }
		assign := func() {
			u.tick("Exactly one module")
			u.press("Assign")
		}
		u.press("Give a new board its ID")
		u.sees(packtest.Port)
		u.press("Start")
		if u.press("Assign"); u.changesSent() != 0 {
			u.t.Fatal("it did not wait for the user's word")
		}
		assign()
		u.sees("Set ID: module 1 verified", "connect the next")
		connect(first, second)
		assign()
		u.sees("ID 1 already answers")
		u.key(fyne.KeyEscape)
		connect(second)
		assign()
		u.press("Finish")
		u.press("Check")
		u.sees("nothing answers at ID 1")
		connect(first, second)
		u.press("Check")
		u.sees("Modules 1, 2: no gaps")
		u.goTo("Live Data/Board")
		u.sees("2 modules", "Module voltage")
	})
}

func TestAFirmwareUpdateIsResumedAndResetSettingsRestored(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	network.Modules[0].Settings[regImbalance-100], network.Modules[0].Firmware = 44, 11
	withModules(t, network, func(u *user) {
		u.goTo("Maintenance/Firmware")
		u.sees("does not flash", "11.240 odd")
		u.press("Back up and release the port")
		u.pack.Line.Touch(func() { network.Modules[0].Settings[regImbalance-100], network.Modules[0].Firmware = 15, 12 })
		u.pack.Line.Record()
		if u.reopen(); len(u.pack.Line.Requests()) > 0 {
			u.t.Fatal("it took the port from the updater")
		}
		u.press("Reconnect and check")
		u.press("Restore")
		u.holds(network, regImbalance, 44, 15, 15)
		u.sees("firmware was 11.240, now 12.240", "Back up and release the port")
	})
}

func TestDiagnosticsShowTrafficAndPauseSilencesTheLine(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(1), func(u *user) {
		u.goTo("Maintenance/Diagnostics")
		u.sees("Round trip", "TX ID 1  read cells", "01 14 00 2F")
		u.press("Pause polling")
		u.pack.Line.Record()
		u.goTo("Settings/Form")
		u.wait(time.Minute)
		if u.sees("Paused"); len(u.pack.Line.Requests()) > 0 {
			u.t.Error("there was traffic during the pause")
		}
	})
}

package desktop

import (
	"os"
	"packwright/app/settings"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"testing"
	"time"

	"fyne.io/fyne/v2"
)

const regCells, regOverVoltage, regImbalance = 100, 101, 114

func TestFieldsAreMarkedAsYouTypeAndInvalidOnesAreNotSent(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(1), func(u *user) {
		u.goTo("Settings/Form")
		u.sees("No changes", "1.20 to 4.50 V, default 4.20 V")
		for text, want := range map[string]string{
			"4,18": "Edited; holds 4.20 V", "4.155": "use 4.15 V or 4.16 V", "4.6": "out of range", "4150": "millivolts", "4.2": "No changes",
		} {
			u.edit("over_voltage_v", text)
			if u.sees(want); u.field("over_voltage_v").Text != text {
				u.t.Errorf("typing %q left %q", text, u.field("over_voltage_v").Text)
			}
		}
		u.edit("over_voltage_v", "4.6")
		u.press("Write To Active ID")
		if u.sees("Nothing was written", "out of range"); u.changesSent() != 0 {
			u.t.Error("it was sent")
		}
	})
}

func TestAContradictionIsMarkedUntilEitherSideIsMended(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(1), func(u *user) {
		u.goTo("Settings/Form")
		u.edit("over_voltage_v", "3.65")
		u.sees("Must not be below Over-voltage recovery (4.15 V)")
		u.doesNotSee("Must not be above") // the recovery was not edited
		u.edit("over_voltage_recovery_v", "3.7")
		u.sees("Must not be below Over-voltage recovery (3.70 V)", "Must not be above Over-voltage (3.65 V)")
		u.edit("over_voltage_recovery_v", "3.5")
		u.doesNotSee("Must ")
	})
}

func TestAWriteAsksReadsBackAndCanBeUndoneAfterARestart(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	withModules(t, network, func(u *user) {
		u.goTo("Settings/Form")
		u.pick(2)
		u.edit("over_voltage_v", "4.18")
		u.press("Write To Active ID")
		u.sees("Write to module 2?", "4.20 V", "4.18 V")
		u.holds(network, regOverVoltage, 420, 420)
		u.key(fyne.KeyReturn)
		u.holds(network, regOverVoltage, 420, 418)
		u.sees("Write: module 2 verified", "Differs; others hold 4.20 V")
		u.goTo("Settings/Side by side")
		u.sees("*4.18")

		u.reopen()
		u.goTo("Maintenance/Backups")
		u.sees("Backup before a write", "Over-voltage from 4.20 V to 4.18 V")
		u.press("Undo last write…")
		u.press("Undo")
		u.holds(network, regOverVoltage, 420, 420)
		u.press("Restore…")
		u.press("Restore")
		u.holds(network, regOverVoltage, 420, 418)
	})
}

func TestANetworkWriteReportsAFailureAndKeepsWhatDiffers(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	network.Modules[1].Cells, network.Modules[1].Settings[0] = network.Modules[1].Cells[:12], 12
	network.Modules[2].Forgets = []uint16{regImbalance}
	withModules(t, network, func(u *user) {
		u.goTo("Settings/Form")
		u.edit("allowed_imbalance_mv", "12")
		u.press("Write To All Network")
		u.press("Write")
		u.sees("Module 3 failed", "holds 15 mV, not 12 mV")
		u.holds(network, regImbalance, 12, 12, 15)
		u.holds(network, regCells, 16, 12, 16)
		u.key(fyne.KeyEscape)
		u.press("Discard")
		u.press("Discard")

		u.press("Write To All Network")
		u.sees("copies the settings of module 1", "Cells in series differs between modules")
		u.press("Keep the differences")
		u.holds(network, regCells, 16, 12, 16)
	})
}

func TestAContradictionMustBeOverridden(t *testing.T) {
	network := tinyafe.NewNetwork(1)
	withModules(t, network, func(u *user) {
		u.goTo("Settings/Form")
		u.edit("over_voltage_v", "4.10")
		u.press("Write To Active ID")
		u.press("Write")
		u.sees("must not be above Over-voltage (4.10 V)")
		u.holds(network, regOverVoltage, 420)
		u.tick("Write them although")
		u.press("Write")
		u.holds(network, regOverVoltage, 410)
	})
}

func TestEditsSurviveAndClosingAsks(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(2), func(u *user) {
		u.goTo("Settings/Form")
		u.edit("over_voltage_v", "4.18")
		u.pick(2)
		u.press("Disconnect")
		u.sees("Edits are kept", "4.18")
		u.press("Connect")
		u.wait(2 * time.Second)
		u.sees("4.18", "1 change not written")
		u.menu("Quit")
		u.sees("Close Packwright?", "neither written nor saved")
	})
}

func TestAWideComparisonIsReadFromTheKeyboard(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(20), func(u *user) {
		u.w.frame.Resize(fyne.NewSize(1024, 640))
		u.menu("Settings")
		u.key(fyne.KeyRight)
		u.wait(3 * time.Second)
		u.sees("20 of 20 modules read", "ID 1 ")
		for range 3 {
			u.key(fyne.KeyPageDown)
		}
		u.sees("ID 20", "Sleep timeout")
		u.doesNotSee("ID 1 ")
	})
}

func TestAnEditInTheDemoStaysThere(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(1), func(u *user) {
		u.menu("Try the demo")
		u.goTo("Settings/Form")
		u.edit("sleep_timeout_s", "77")
		u.w.link.port.SetText(autoChoice)
		u.w.link.connect()
		u.wait(4 * time.Second)
		u.sees("ttyA", "No changes")
	})
}

func TestFilesAreLoadedWrittenAndSaved(t *testing.T) {
	network, path := tinyafe.NewNetwork(2), filepath.Join(t.TempDir(), "pack.json")
	withModules(t, network, func(u *user) {
		load := func(members string) {
			if err := os.WriteFile(path, []byte(`{"format": 1, "family": "tinyafe",`+"\n"+members+`}`), 0o600); err != nil {
				u.t.Fatal(err)
			}
			u.menu("Load settings…")
			u.answer(path, "Load")
		}
		load(`"settings": {"over_volts_v": 4.18}`)
		u.sees("line 2", `the nearest is "over_voltage_v"`)
		u.key(fyne.KeyEscape)
		load(`"settings": {"over_voltage_v": 4.18}, "overrides": {"2": {"over_voltage_v": 4.17}}`)
		u.sees("From the file; holds 4.20 V")
		u.holds(network, regOverVoltage, 420, 420)
		u.press("Write To All Network")
		u.press("Write")
		u.holds(network, regOverVoltage, 418, 417)

		u.press("Discard")
		u.press("Save file…")
		u.answer(path, "Save")
		u.press("Replace")
		file, err := settings.Load(path)
		if err != nil || len(file.Shared) != 20 || file.For(1)["over_voltage_v"] != 418 || file.For(2)["over_voltage_v"] != 417 {
			u.t.Errorf("saved %+v, %v", file, err)
		}
	})
}

package settings_test

import (
	"os"
	"packwright/app/settings"
	"packwright/protocol/pace"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

func TestFieldsAreMarkedAsYouTypeAndInvalidOnesAreNotSent(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(1), func(u *windowtest.User) {
		u.GoTo("Settings/Form")
		u.Sees("No changes", "1.20 to 4.50 V, default 4.20 V")
		for text, want := range map[string]string{
			"4,18": "Edited; holds 4.20 V", "4.155": "use 4.15 V or 4.16 V", "4.6": "out of range",
			"4150": "millivolts", "4.2": "No changes",
		} {
			u.Edit("over_voltage_v", text)
			u.Sees(want)
			if u.Field("over_voltage_v").Text != text {
				u.T.Errorf("typing %q left %q", text, u.Field("over_voltage_v").Text)
			}
		}
		u.Edit("over_voltage_v", "4.6")
		u.Press("Write To Active ID")
		u.Sees("Nothing was written", "out of range")
		if u.ChangesSent() != 0 {
			u.T.Error("it was sent")
		}
	})
}

func TestAContradictionIsMarkedUntilEitherSideIsMended(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(1), func(u *windowtest.User) {
		u.GoTo("Settings/Form")
		u.Edit("over_voltage_v", "3.65")
		u.Sees("Must not be below Over-voltage recovery (4.15 V)")
		u.DoesNotSee("Must not be above") // the recovery was not edited
		u.Edit("over_voltage_recovery_v", "3.7")
		u.Sees("Must not be below Over-voltage recovery (3.70 V)", "Must not be above Over-voltage (3.65 V)")
		u.Edit("over_voltage_recovery_v", "3.5")
		u.DoesNotSee("Must ")
	})
}

func TestAWriteAsksReadsBackAndCanBeUndoneAfterARestart(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Settings/Form")
		u.Pick(2)
		u.Edit("over_voltage_v", "4.18")
		u.Press("Write To Active ID")
		u.Sees("Write to module 2?", "4.20 V", "4.18 V")
		u.Holds(network, windowtest.RegOverVoltage, 420, 420)
		u.Key(fyne.KeyReturn)
		u.Holds(network, windowtest.RegOverVoltage, 420, 418)
		u.Sees("Write: module 2 verified", "Differs; others hold 4.20 V")
		u.GoTo("Settings/Side by side")
		u.Sees("*4.18")

		u.Reopen()
		u.GoTo("Maintenance/Backups")
		u.Sees("Backup before a write", "Over-voltage from 4.20 V to 4.18 V")
		u.Press("Undo last write…")
		u.Press("Undo")
		u.Holds(network, windowtest.RegOverVoltage, 420, 420)
		u.Press("Restore…")
		u.Press("Restore")
		u.Holds(network, windowtest.RegOverVoltage, 420, 418)
	})
}

func TestANetworkWriteReportsAFailureAndKeepsWhatDiffers(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	network.Modules[1].Cells, network.Modules[1].Settings[0] = network.Modules[1].Cells[:12], 12
	network.Modules[2].Forgets = []uint16{windowtest.RegImbalance}
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Settings/Form")
		u.Edit("allowed_imbalance_mv", "12")
		u.Press("Write To All Network")
		u.Press("Write")
		u.Sees("Module 3 failed", "holds 15 mV, not 12 mV")
		u.Holds(network, windowtest.RegImbalance, 12, 12, 15)
		u.Holds(network, windowtest.RegCells, 16, 12, 16)
		u.Key(fyne.KeyEscape)
		u.Pick(3)
		u.Sees("1 change not written")
	})
}

func TestAContradictionMustBeOverridden(t *testing.T) {
	network := tinyafe.NewNetwork(1)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Settings/Form")
		u.Edit("over_voltage_v", "4.10")
		u.Press("Write To Active ID")
		u.Press("Write")
		u.Sees("must not be above Over-voltage (4.10 V)")
		u.Holds(network, windowtest.RegOverVoltage, 420)
		u.Tick("Write them although")
		u.Press("Write")
		u.Holds(network, windowtest.RegOverVoltage, 410)
	})
}

func TestEditsSurviveAndClosingAsks(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(2), func(u *windowtest.User) {
		u.GoTo("Settings/Form")
		u.Edit("over_voltage_v", "4.18")
		u.Pick(2)
		u.Press("Disconnect")
		u.Sees("Edits are kept", "4.18")
		u.Press("Connect")
		u.Wait(2 * time.Second)
		u.Sees("4.18", "1 change not written")
		u.Menu("Quit")
		u.Sees("Close Packwright?", "neither written nor saved")
	})
}

func TestAWideComparisonIsReadFromTheKeyboard(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(20), func(u *windowtest.User) {
		u.Frame.Resize(fyne.NewSize(1024, 640))
		u.Menu("Settings")
		u.Key(fyne.KeyRight)
		u.Wait(3 * time.Second)
		u.Sees("20 of 20 modules read", "ID 1 ")
		for range 3 {
			u.Key(fyne.KeyPageDown)
		}
		u.Sees("ID 20", "Sleep timeout")
		u.DoesNotSee("ID 1 ")
	})
}

func TestAnEditInTheDemoStaysThere(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(1), func(u *windowtest.User) {
		u.Menu("Try the demo")
		u.GoTo("Settings/Form")
		u.Edit("sleep_timeout_s", "77")
		u.TypePort("Auto")
		u.Wait(4 * time.Second)
		u.Sees("ttyA", "No changes")
	})
}

func TestFilesAreLoadedWrittenAndSaved(t *testing.T) {
	network, path := tinyafe.NewNetwork(2), filepath.Join(t.TempDir(), "pack.json")
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		load := func(members string) {
			text := `{"format": 1, "family": "tinyafe",` + "\n" + members + `}`
			if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
				u.T.Fatal(err)
			}
			u.Menu("Load settings…")
			u.Answer(path, "Load")
		}
		load(`"settings": {"over_volts_v": 4.18}`)
		u.Sees("line 2", `the nearest is "over_voltage_v"`)
		u.Key(fyne.KeyEscape)
		load(`"settings": {"over_voltage_v": 4.18}, "overrides": {"2": {"over_voltage_v": 4.17}}`)
		u.Sees("From the file; holds 4.20 V")
		u.Holds(network, windowtest.RegOverVoltage, 420, 420)
		u.Press("Write To All Network")
		u.Press("Write")
		u.Holds(network, windowtest.RegOverVoltage, 418, 417)

		u.Press("Discard")
		u.Press("Save file…")
		u.Answer(path, "Save")
		u.Press("Replace")
		file, err := settings.Load(path)
		first, second := file.For(1)["over_voltage_v"], file.For(2)["over_voltage_v"]
		if err != nil || len(file.Shared) != 20 || first != 418 || second != 417 {
			u.T.Errorf("saved %+v, %v", file, err)
		}
	})
}

func TestATypedValueIsMeantForEveryBoardEvenIfTheActiveOneHoldsIt(t *testing.T) {
	for name, withAnotherEdit := range map[string]bool{"alone": false, "with another edit": true} {
		t.Run(name, func(t *testing.T) {
			network := mixedNetwork()
			windowtest.WithModules(t, network, func(u *windowtest.User) {
				u.GoTo("Settings/Form")
				u.Edit("over_voltage_v", "4.20")
				u.Sees("Typed; new for module 2")
				if withAnotherEdit {
					u.Edit("sleep_timeout_s", "777")
				}
				u.Press("Write To All Network")
				u.DoesNotSee("Cells in series")
				u.Press("Write")
				u.Sees("modules 1-3 verified")
				u.Holds(network, windowtest.RegOverVoltage, 420, 420, 420)
				u.Holds(network, windowtest.RegCells, 16, 16, 12)
			})
		})
	}
}

func TestKeepingTheDifferencesOfTheOnlyEditWritesNothingAndKeepsIt(t *testing.T) {
	windowtest.WithModules(t, mixedNetwork(), func(u *windowtest.User) {
		u.GoTo("Settings/Form")
		u.Edit("over_voltage_v", "4.22")
		u.Press("Write To All Network")
		u.Press("Keep the differences")
		u.Sees("Nothing was written", "1 change not written")
		u.DoesNotSee("verified")
	})
}

// mixedNetwork has another over-voltage on module 2, and 12 cells on module 3.
func mixedNetwork() *tinyafe.Network {
	network := tinyafe.NewNetwork(3)
	network.Modules[1].Settings[windowtest.RegOverVoltage-windowtest.RegCells] = 425
	network.Modules[2].Cells, network.Modules[2].Settings[0] = network.Modules[2].Cells[:12], 12
	return network
}

func TestCopyingIsItsOwnActionAndLeavesTheCellCountUnlessAsked(t *testing.T) {
	network := mixedNetwork()
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Settings/Form")
		u.Press("Write To All Network")
		u.Sees("there is nothing to write")
		u.Press("Copy To Others…")
		u.Press("Show the changes")
		u.Sees("Copy the settings of module 1 to the others?", "Cells in series stays as it is")
		u.Press("Copy")
		u.Holds(network, windowtest.RegOverVoltage, 420, 420, 420)
		u.Holds(network, windowtest.RegCells, 16, 16, 12)

		u.Press("Copy To Others…")
		u.Tick(`Copy "Cells in series" too`)
		u.Press("Show the changes")
		u.Press("Keep the differences")
		u.Holds(network, windowtest.RegCells, 16, 16, 12)
		u.Press("Copy To Others…")
		u.Tick(`Copy "Cells in series" too`)
		u.Press("Show the changes")
		u.Press("Copy")
		u.Holds(network, windowtest.RegCells, 16, 16, 16)
	})
}

func TestWhatIsTypedDuringAWriteIsKept(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Settings/Form")
		u.Edit("over_voltage_v", "4.18")
		u.Edit("allowed_imbalance_mv", "12")
		u.Press("Write To All Network")
		test.Tap(u.Buttons("Write")[0])
		u.Sees("Writing and reading back")
		u.Edit("sleep_timeout_s", "777")
		u.Edit("allowed_imbalance_mv", "13")
		u.Wait(2 * time.Second)
		u.Wait(2 * time.Second)
		u.Holds(network, windowtest.RegImbalance, 12, 12, 12)
		u.Sees("verified", "2 changes not written", "777", "Edited; holds 12 mV")
	})
}

func TestALongFormSaysThatItIsReadingAndCanBeFiltered(t *testing.T) {
	family := pace.Family()
	windowtest.Run(t, family, family.NewDemo(), func(u *windowtest.User) {
		u.Wait(10 * time.Second)
		u.GoTo("Settings/Form")
		u.Wait(10 * time.Second)
		u.Edit("cell_over_voltage_v", "3.71")
		u.Press("Write To Active ID")
		test.Tap(u.Buttons("Write")[0])
		u.Wait(0)
		u.Sees("Reading its settings…", "reading…")
		u.Wait(10 * time.Second)
		u.DoesNotSee("reading…")

		isFilter := func(e *widgets.Entry) bool { return strings.HasPrefix(e.PlaceHolder, "such as") }
		filter := windowtest.All(u, isFilter)[0]
		filter.SetText("BALANC")
		u.Sees("Balanc")
		u.DoesNotSee("Cell over-voltage")
		filter.SetText("no such thing")
		u.Sees(`No setting matches "no such thing"`)
	})
}

func TestARelayedPackIsPlainlyReadOnly(t *testing.T) {
	windowtest.WithRelayedBank(t, func(u *windowtest.User) {
		u.Wait(20 * time.Second)
		u.GoTo("Settings/Form")
		u.Pick(2)
		u.Sees("Pack 2 is read-only", "cable")
		u.DoesNotSee("Cell over-voltage")
		if !u.Buttons("Write To Active ID")[0].Disabled() {
			u.T.Error("a write is offered")
		}
		u.GoTo("Settings/Side by side")
		u.Wait(10 * time.Second)
		u.Sees("1 of 3 packs read", "read-only, with no settings to show: packs 2, 3")
	})
}

func TestAWriteToARelayedBankSaysWhatItReachedAndLeavesNoEdit(t *testing.T) {
	windowtest.WithRelayedBank(t, func(u *windowtest.User) {
		u.Wait(30 * time.Second)
		u.GoTo("Settings/Form")
		u.Pick(1)
		u.Wait(20 * time.Second)
		u.Edit("cell_over_voltage_v", "3.65")
		u.Press("Write To All Network")
		u.Wait(time.Minute)
		u.Sees("Packs 2, 3: read-only through this cable, and will not be written")
		u.Press("Write")
		u.Wait(time.Minute)
		u.Sees("Pack 1 verified", "Packs 2, 3 are read-only through this cable, and were not changed")
		u.DoesNotSee("failed")
		u.DoesNotSee("Check the line")
		u.Press("Close")
		u.Menu("Undo last write…")
		u.Wait(time.Minute)
		u.Press("Undo")
		u.Wait(time.Minute)
		u.Sees("Undo: pack 1 verified", "No changes")
	})
}

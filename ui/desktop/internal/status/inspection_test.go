package status_test

import (
	"os"
	"packwright/protocol/tabos"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// tap presses a button without waiting for the job that it starts.
func tap(u *windowtest.User, button string) { u.Buttons(button)[0].OnTapped() }

func TestAFindingOpensItsBoard(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	network.Modules[2].Cells[6] = 3500
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Menu("Inspect")
		u.Sees("WARN", "Module 3, cell 7", "Logbook: first visit")
		u.Press("Show")
		u.Sees("Module 3", "3.500")
		u.DoesNotSee("Logbook: first visit")
	})
}

func TestCancellingAnInspectionJudgesWhatItSaw(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(2), func(u *windowtest.User) {
		u.GoTo("Status/Inspection")
		u.Select("5 min")
		tap(u, "Inspect")
		u.Pass(10 * time.Second)
		u.Press("Cancel")
		u.Sees("PASS", "; cut short", "was cut short after")
	})
}

func TestTheFormSaysHowManyBoardsThePackHas(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(2), func(u *windowtest.User) {
		u.GoTo("Status/Inspection")
		boards := windowtest.All(u, func(e *widgets.Entry) bool { return e.PlaceHolder == "as before" })[0]
		boards.SetText("3")
		u.Press("Inspect")
		u.Sees("FAIL", "Module 3")
		boards.SetText("many")
		u.Press("Inspect")
		u.Sees("is not a number of boards")
	})
}

func TestARecordingIsJudgedInTheWindow(t *testing.T) {
	path := filepath.Join(t.TempDir(), "drive.csv")
	rows := "time,id,voltage_v,soh_pct,family\n2026-03-21T14:05:09.000+01:00,0,51.20,55,tabos\n"
	if err := os.WriteFile(path, []byte(rows), 0o600); err != nil {
		t.Fatal(err)
	}
	windowtest.WithModules(t, tinyafe.NewNetwork(1), func(u *windowtest.User) {
		u.GoTo("Status/Inspection")
		u.Press("Judge a recording…")
		u.Answer(path, "Judge")
		u.Sees("WARN", "from a recording", "drive.csv", "health of 55 %", "cannot serve")
		u.DoesNotSee("Show")
	})
}

func TestTheLoadTestLeadsThroughItsSteps(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Status/Load test")
		tap(u, "Start")
		u.Pass(2 * time.Second)
		u.Sees("Step 1 of 3")
		u.Pass(70 * time.Second)
		u.Sees("WARN", "No load step was seen")

		tap(u, "Start")
		u.Pass(10 * time.Second)
		u.Sees("Switch the load on", "Step 2 of 3")
		u.Pack.Line.Touch(func() {
			for _, module := range network.Modules {
				for i := range module.Cells {
					module.Cells[i] -= 43
				}
			}
			network.Modules[1].Cells[7] -= 52
		})
		u.Pass(2 * time.Second)
		u.Sees("Step 3 of 3")
		u.Pass(5 * time.Second)
		u.Sees("WARN", "Module 2, cell 8", "Sag in mV", "43 95 43")
	})
}

func TestAnEvenSagDoesNotPassAFaultyPack(t *testing.T) {
	network := tinyafe.NewNetwork(4)
	network.Modules = slices.Delete(network.Modules, 2, 3)
	network.Modules[0].Cells[4] -= 350
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Status/Load test")
		tap(u, "Start")
		u.Pass(10 * time.Second)
		u.Pack.Line.Touch(func() {
			for _, module := range network.Modules {
				for i := range module.Cells {
					module.Cells[i] -= 43
				}
			}
		})
		u.Pass(7 * time.Second)
		u.Sees("FAIL", "Load test: fail, 2 faults", "The other checks found 1 fault", "3 not tested")
	})
}

func TestABoardWithNoCellsHasNoLoadTest(t *testing.T) {
	windowtest.Run(t, tabos.Family(), tabos.Family().NewDemo(), func(u *windowtest.User) {
		u.GoTo("Status/Load test")
		u.Sees("report no cells to compare")
	})
}

package live_test

import (
	"os"
	"packwright/protocol"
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

func TestLiveDataShowsTheChosenModule(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[1].Cells[3], network.Modules[1].Cells[4] = 4346, 3062
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Pick(1)
		u.Sees("Module 1", " Hz", "None tripped", "Sensor 2", "not connected", "26.2 °C")
		u.Pick(9)
		u.Sees("Nothing answers at ID 9")
		u.Pick(2)
		u.Sees("Module 2", "4.346", "Highest, cell 4", "3.062 V", "off scale", "fault")
		u.Sees("Cell 4 over-voltage, 4.346 V", "OVER", "Trips below 2.75 V and above 4.20 V")
		summaries := windowtest.All(u, func(c *widgets.Control) bool { return c.Least.Height == 48 })
		test.Tap(summaries[1])
		u.Wait(time.Second)
		u.Sees("TRIPPED", "Synchronized", "Output DO2", "Cells mismatch")
	})
}

func TestASilentModuleGoesStaleAndLeavesThePackVoltage(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Pick(2)
		u.Pack.Line.Touch(func() { network.Modules = network.Modules[:1] })
		u.Wait(3 * time.Second)
		u.Sees("Stale: it does not answer. Last reading 2 s ago", "Pack at least", "59.3 V")
		u.GoTo("Status/Events")
		u.Sees("module 2", "Stopped answering")
	})
}

func TestThePackViewHoldsABriefJumpAndOpensAModule(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Live Data/Whole pack")
		for _, mv := range []protocol.Millivolts{3333, 3700} {
			u.Pack.Line.Touch(func() { network.Modules[2].Cells[6] = mv })
			u.Wait(150 * time.Millisecond)
		}
		u.Wait(2 * time.Second)
		u.Sees("Widest swing", "ID 3 cell 7", "3.333 V")
		u.Press("Reset holds")
		u.DoesNotSee("3.333")
		grid := windowtest.All(u, func(c *widgets.Control) bool { return c.OnHover != nil })[0]
		test.TapAt(grid, fyne.NewPos(200, 26+46*1.5))
		u.Sees("Module 2", "Module voltage")
	})
}

func TestARecordingOpensInTrendsAndIsNeverReplacedUnasked(t *testing.T) {
	path := filepath.Join(t.TempDir(), "visit.csv")
	windowtest.WithModules(t, tinyafe.NewNetwork(2), func(u *windowtest.User) {
		u.Menu("Start recording…")
		u.Answer(strings.TrimSuffix(path, ".csv"), "Record")
		u.Sees("REC")
		u.Wait(5 * time.Second)
		u.Menu("Stop recording")
		before, err := os.ReadFile(path)
		if rows := strings.Count(string(before), "\n"); err != nil || rows < 11 {
			u.T.Fatalf("%d rows, %v", rows, err)
		}
		u.Menu("Start recording…")
		u.Answer(path, "Record")
		u.Sees("already exists")
		u.Key(fyne.KeyEscape)
		u.Press("Cancel") // the prompt is still there, for another name
		if after, _ := os.ReadFile(path); string(after) != string(before) {
			u.T.Fatal("the file was touched")
		}
		u.Press("Disconnect")
		u.Menu("Open recording…")
		u.Answer(path, "Open")
		u.Sees("Showing the recording visit.csv", "Cell 16", "3.705 V")
	})
}

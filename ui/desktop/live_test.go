package desktop

import (
	"os"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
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
	withModules(t, network, func(u *user) {
		u.sees("Module 1", "None tripped", "Sensor 2", "not connected", "26.2 °C")
		u.pick(9)
		u.sees("Nothing answers at ID 9")
		u.pick(2)
		u.sees("Module 2", "4.346", "Highest, cell 4", "3.062 V", "off scale", "Cell over-voltage", "fault")
		summaries := all(u, func(c *widgets.Control) bool { return c.Least.Height == 48 })
		test.Tap(summaries[1])
		u.wait(time.Second)
		u.sees("TRIPPED", "Synchronized", "Output DO2", "Cells mismatch")
	})
}

func TestASilentModuleGoesStaleAndLeavesThePackVoltage(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	withModules(t, network, func(u *user) {
		u.pick(2)
		u.pack.Line.Touch(func() { network.Modules = network.Modules[:1] })
		u.wait(3 * time.Second)
		u.sees("Stale: it does not answer. Last reading 2 s ago", "Pack at least", "59.3 V")
		u.goTo("Status/Events")
		u.sees("module 2", "Stopped answering")
	})
}

func TestThePackViewHoldsABriefJumpAndOpensAModule(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	withModules(t, network, func(u *user) {
		u.goTo("Live Data/Whole pack")
		for _, mv := range []protocol.Millivolts{3333, 3700} {
			u.pack.Line.Touch(func() { network.Modules[2].Cells[6] = mv })
			u.wait(150 * time.Millisecond)
		}
		u.wait(2 * time.Second)
		u.sees("Widest swing", "ID 3 cell 7", "3.333 V")
		u.press("Reset holds")
		u.doesNotSee("3.333")
		grid := all(u, func(c *widgets.Control) bool { return c.OnHover != nil })[0]
		test.TapAt(grid, fyne.NewPos(200, 26+46*1.5))
		u.sees("Module 2", "Module voltage")
	})
}

func TestARecordingOpensInTrendsAndIsNeverReplacedUnasked(t *testing.T) {
	path := filepath.Join(t.TempDir(), "visit.csv")
	withModules(t, tinyafe.NewNetwork(2), func(u *user) {
		u.menu("Start recording…")
		u.answer(strings.TrimSuffix(path, ".csv"), "Record")
		u.sees("REC")
		u.wait(5 * time.Second)
		u.menu("Stop recording")
		before, err := os.ReadFile(path)
		if rows := strings.Count(string(before), "\n"); err != nil || rows < 11 {
			u.t.Fatalf("%d rows, %v", rows, err)
		}
		u.menu("Start recording…")
		u.answer(path, "Record")
		u.sees("already exists")
		u.key(fyne.KeyEscape)
		if after, _ := os.ReadFile(path); string(after) != string(before) {
			u.t.Fatal("the file was touched")
		}
		u.press("Disconnect")
		u.menu("Open recording…")
		u.answer(path, "Open")
		u.sees("Showing the recording visit.csv", "Cell 16", "3.705 V")
	})
}

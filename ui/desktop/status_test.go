package desktop

import (
	"os"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"strings"
	"testing"
)

func TestStatusOffersToSynchronizeAfterSleep(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[1].Asleep = true
	withModules(t, network, func(u *user) {
		u.goTo("Status/Board")
		u.press("Synchronize")
		u.sees("Synchronize: modules 1, 2 verified")
		if u.goTo("Status/Board"); strings.Count(u.screen(), "Synchronize ") > 0 {
			u.t.Error("it is still offered")
		}
	})
}

func TestAnInspectionNamesTheFaultAndTheReportHoldsThisVisit(t *testing.T) {
	network, path := tinyafe.NewNetwork(2), filepath.Join(t.TempDir(), "report.html")
	network.Modules[1].Cells[3], network.Modules[1].Cells[4] = 4346, 3062
	withModules(t, network, func(u *user) {
		u.goTo("Settings/Form")
		u.edit("sleep_timeout_s", "777")
		u.press("Write To All Network")
		u.press("Write")
		u.menu("Inspect")
		u.sees("FAIL", "Module 2, cells 4 and 5", "Open sense wire", "No chemistry was given")
		u.press("Save report…")
		u.answer(path, "Save")
		page, err := os.ReadFile(path)
		for _, want := range []string{"Open sense wire", "1.2.3", "777 s", "verified"} {
			if !strings.Contains(string(page), want) {
				u.t.Errorf("the report lacks %q (%v)", want, err)
			}
		}
	})
}

package status_test

import (
	"os"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"path/filepath"
	"strings"
	"testing"
)

func TestStatusOffersToSynchronizeAfterSleep(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[1].Asleep = true
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Status/Board")
		u.Press("Synchronize")
		u.Sees("Synchronize: modules 1, 2 verified")
		u.GoTo("Status/Board")
		if strings.Count(u.Screen(), "Synchronize ") > 0 {
			u.T.Error("it is still offered")
		}
	})
}

func TestAnInspectionNamesTheFaultAndTheReportHoldsThisVisit(t *testing.T) {
	network, path := tinyafe.NewNetwork(2), filepath.Join(t.TempDir(), "report.html")
	network.Modules[1].Cells[3], network.Modules[1].Cells[4] = 4346, 3062
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Settings/Form")
		u.Edit("sleep_timeout_s", "777")
		u.Press("Write To All Network")
		u.Press("Write")
		u.Menu("Inspect")
		u.Sees("FAIL", "Module 2, cells 4 and 5", "Open sense wire", "No chemistry was given")
		u.Press("Save report…")
		u.Answer(path, "Save")
		page, err := os.ReadFile(path)
		for _, want := range []string{"Open sense wire", "1.2.3", "777 s", "verified"} {
			if !strings.Contains(string(page), want) {
				u.T.Errorf("the report lacks %q (%v)", want, err)
			}
		}
	})
}

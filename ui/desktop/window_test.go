package desktop

import (
	"packwright/app/packtest"
	"packwright/protocol/families"
	"packwright/protocol/tinyafe"
	"testing"
	"time"

	"fyne.io/fyne/v2"
)

func TestItConnectsByItselfAndLookingChangesNothing(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(3), func(u *user) {
		u.wait(2 * time.Second)
		u.sees("Connected", "ttyA, Tiny AFE, 3 modules", "v1.2.3", "177.8 V", "10.0 Hz")
		for _, pager := range u.w.pagers {
			for _, page := range pager.pages {
				u.goTo(pager.title + "/" + page.title)
			}
		}
		if n := u.changesSent(); n != 0 {
			u.t.Errorf("%d requests could change a module", n)
		}
	})
}

func TestEveryPageShowsEveryFamily(t *testing.T) {
	for _, family := range families.All() {
		t.Run(family.Name, func(t *testing.T) {
			withWindow(t, family, family.NewDemo(), func(u *user) {
				for _, pager := range u.w.pagers {
					for _, page := range pager.pages {
						u.goTo(pager.title + "/" + page.title)
						u.sees("Connected", family.Title)
					}
				}
				u.goTo("Live Data/Board")
				u.sees(either(family.MaxCells > 0, "Lowest, cell", "Charge "))
				u.goTo("Status/Board")
				for _, flag := range family.Flags {
					u.sees(flag.Label)
				}
				if u.goTo("Settings/Form"); len(family.Settings) == 0 {
					u.sees("have no settings")
				}
				for _, s := range family.Settings {
					if u.sees(s.Label); s.Alternatives() == nil && u.field(s.Key).Text == "" {
						u.t.Errorf("%s is empty", s.Key)
					}
				}
			})
		})
	}
}

func TestAnAdapterPluggedInLaterIsNoticed(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(1), func(u *user) {
		u.press("Disconnect")
		line := u.pack.Bench.Pull(packtest.Port)
		u.press("Connect")
		u.sees("Looking for a pack", "no USB serial adapter", "Try the demo")
		u.pack.Bench.Plug("ttyB", line)
		u.wait(3 * time.Second)
		u.sees("Connected", "ttyB")
	})
}

func TestAPulledCableShowsAsLostAndComesBack(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(2), func(u *user) {
		u.pack.Line.Unplug(5 * time.Second)
		u.wait(3 * time.Second)
		u.sees("Port lost", "Stale: the port was lost", "s ago")
		u.wait(4 * time.Second)
		u.sees("Connected")
		u.doesNotSee("stale")
	})
}

func TestTheDemoIsLabelledAndListsNoPorts(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(1), func(u *user) {
		u.doesNotSee("DEMO")
		u.menu("Try the demo")
		u.wait(12 * time.Second)
		u.sees("DEMO", "12 modules", "fault")
		if len(u.w.view.Ports) > 0 {
			u.t.Errorf("the demo listed %v", u.w.view.Ports)
		}
	})
}

func TestATypedPortIsRememberedAndAMissingOneExplained(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(1), func(u *user) {
		u.w.link.port.SetText("ttyZ")
		u.w.frame.Canvas().Focus(u.w.link.port)
		u.key(fyne.KeyReturn)
		u.sees("ttyZ does not exist")
		u.w.frame.Resize(fyne.NewSize(1100, 700))
		u.reopen()
		if text, size := u.w.link.port.Text, u.w.frame.Canvas().Size(); text != "ttyZ" || size != fyne.NewSize(1100, 700) {
			u.t.Errorf("reopened with port %q and size %v", text, size)
		}
	})
}

func TestLineSettingsRefuseNonsenseAndLimitTheIDs(t *testing.T) {
	withModules(t, tinyafe.NewNetwork(3), func(u *user) {
		u.menu("Line settings…")
		u.answer("fast", "Connect")
		u.sees(`"fast" is not a whole number`)
		u.key(fyne.KeyEscape)
		u.w.link.manual.IDs = append(u.w.link.manual.IDs, 2)
		u.menu("Line settings…")
		u.press("Connect")
		u.sees("1 module", "Module 2")
	})
}

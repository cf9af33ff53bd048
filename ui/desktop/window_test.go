package desktop_test

import (
	"packwright/app/packtest"
	"packwright/protocol/families"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"packwright/ui/desktop/widgets"
	"testing"
	"time"

	"fyne.io/fyne/v2"
)

func TestItConnectsByItselfAndLookingChangesNothing(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(3), func(u *windowtest.User) {
		u.Wait(2 * time.Second)
		u.Sees("Connected", "ttyA, Tiny AFE, 3 modules", "v1.2.3", "177.8 V", "10.0 Hz")
		for _, place := range u.Places() {
			u.GoTo(place)
		}
		if n := u.ChangesSent(); n != 0 {
			u.T.Errorf("%d requests could change a module", n)
		}
	})
}

func TestEveryPageShowsEveryFamily(t *testing.T) {
	for _, family := range families.All() {
		t.Run(family.Name, func(t *testing.T) {
			windowtest.Run(t, family, family.NewDemo(), func(u *windowtest.User) {
				for _, place := range u.Places() {
					u.GoTo(place)
					u.Sees("Connected", family.Title)
				}
				u.GoTo("Live Data/Board")
				if family.MaxCells > 0 {
					u.Sees("Lowest, cell")
				} else {
					u.Sees("Charge ")
				}
				u.GoTo("Status/Board")
				for _, flag := range family.Flags {
					if flag.Unnamed {
						u.DoesNotSee(flag.Label)
					} else {
						u.Sees(flag.Label)
					}
				}
				u.GoTo("Settings/Form")
				if len(family.Settings) == 0 {
					u.Sees("have no settings")
				}
				for _, s := range family.Settings {
					u.Sees(s.Label)
					if s.Alternatives() == nil && u.Field(s.Key).Text == "" {
						u.T.Errorf("%s is empty", s.Key)
					}
				}
			})
		})
	}
}

func TestAnAdapterPluggedInLaterIsNoticed(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(1), func(u *windowtest.User) {
		u.Press("Disconnect")
		line := u.Pack.Bench.Pull(packtest.Port)
		u.Press("Connect")
		u.Sees("Looking for a pack", "no USB serial adapter", "Try the demo")
		u.Pack.Bench.Plug("ttyB", line)
		u.Wait(3 * time.Second)
		u.Sees("Connected", "ttyB")
	})
}

func TestAPulledCableShowsAsLostAndComesBack(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(2), func(u *windowtest.User) {
		u.Pack.Line.Unplug(5 * time.Second)
		u.Wait(3 * time.Second)
		u.Sees("Port lost", "Stale: the port was lost", "s ago")
		u.Wait(4 * time.Second)
		u.Sees("Connected")
		u.DoesNotSee("stale")
	})
}

func TestASilentLineIsNotShownAsConnected(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	all := network.Modules
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Pack.Line.Touch(func() { network.Modules = nil })
		u.Wait(4 * time.Second)
		u.Sees("No answer", "For another family, reconnect.")
		u.DoesNotSee("Connected")
		u.Pack.Line.Touch(func() { network.Modules = all[1:] })
		u.Wait(4 * time.Second)
		u.Sees("Connected", "Stale: it does not answer")
	})
}

func TestTheDemoIsLabelledAndListsNoPorts(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(1), func(u *windowtest.User) {
		u.DoesNotSee("DEMO")
		u.Menu("Try the demo")
		u.Wait(12 * time.Second)
		u.Sees("DEMO", "12 modules", "fault")
		u.Menu("Line settings…")
		u.DoesNotSee(packtest.Port)
	})
}

func TestATypedPortIsRememberedAndAMissingOneExplained(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(1), func(u *windowtest.User) {
		u.TypePort("ttyZ")
		u.Sees("ttyZ does not exist")
		u.Frame.Resize(fyne.NewSize(1100, 700))
		u.Reopen()
		text, size := u.PortBox().Text, u.Frame.Canvas().Size()
		if text != "ttyZ" || size != fyne.NewSize(1100, 700) {
			u.T.Errorf("reopened with port %q and size %v", text, size)
		}
	})
}

func TestLineSettingsRefuseNonsenseAndLimitTheIDs(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(3), func(u *windowtest.User) {
		u.Menu("Line settings…")
		u.Answer("fast", "Connect")
		u.Sees(`"fast" is not a whole number`)
		u.Key(fyne.KeyEscape)
		u.Menu("Line settings…")
		windowtest.All(u, windowtest.Any[*widgets.Entry])[2].SetText("2")
		u.Press("Connect")
		u.Sees("1 module", "Module 2")
	})
}

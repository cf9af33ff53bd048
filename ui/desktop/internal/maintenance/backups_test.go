package maintenance_test

import (
	"fmt"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"packwright/ui/desktop/widgets"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/require"
)

func TestEveryBackupAndEntryIsReachableWithNoPack(t *testing.T) {
	windowtest.WithModules(t, tinyafe.NewNetwork(1), func(u *windowtest.User) {
		family := u.Pack.Family
		board := settings.Board{
			ID: 1, Identity: protocol.Identity{Serial: "GONE"}, Values: protocol.Values{"allowed_imbalance_mv": 44},
		}
		for n := range 45 {
			_, err := settings.SaveBackup(u.Pack.Home, family, []settings.Board{board}, fmt.Sprintf("job %d.", n))
			require.NoError(t, err)
			require.NoError(t, journal.Append(u.Pack.Home,
				journal.New(journal.Write, family, fmt.Sprintf("COM%d.", n))))
		}
		u.GoTo("Maintenance/Backups")
		u.Sees("job 44.", "another pack")
		u.DoesNotSee("Restore…")
		u.Tick("This pack only")
		u.Wait(time.Second)
		u.Sees("None matches")
		u.Press("Disconnect")
		u.GoTo("Maintenance/Backups")
		u.DoesNotSee("job 0.")
		for _, list := range []int{0, 0, 1, 1} {
			test.Tap(u.Buttons("Older")[list])
			u.Wait(time.Second)
		}
		u.Sees("Showing 41 to 45", "job 0.", "COM0.")
		u.Press("Load into the form")
		u.Sees("Nothing has been written")
	})
}

func TestAReadOnlyPackTakesNoControl(t *testing.T) {
	windowtest.WithRelayedBank(t, func(u *windowtest.User) {
		u.Wait(30 * time.Second)
		u.GoTo("Maintenance/Controls")
		u.Pick(1)
		require.False(t, u.Buttons("On")[0].Disabled())
		u.Pick(2)
		u.Sees("Pack 2 is read-only")
		require.True(t, u.Buttons("On")[0].Disabled())
	})
}

func TestBackupsAreNamedAndFoundByTheirPack(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Status/Inspection")
		u.Answer("Rear box", "Inspect")
		own := fmt.Sprintf("%X", network.Modules[1].Serial)
		for _, serial := range append(slices.Repeat([]string{own}, 19), "GONE") {
			board := settings.Board{ID: 2, Identity: protocol.Identity{Serial: serial}}
			_, err := settings.SaveBackup(u.Pack.Home, u.Pack.Family, []settings.Board{board}, "a write")
			require.NoError(t, err)
		}
		u.GoTo("Maintenance/Backups")
		u.Sees(`"Rear box"; this pack`, "serial number GONE; another pack")
		long := func(s *container.Scroll) bool { return s.Content.Size().Height > s.Size().Height+100 }
		scroll := windowtest.All(u, long)[0]
		scroll.ScrollToBottom()
		windowtest.All(u, windowtest.Any[*widgets.Entry])[0].SetText("rear")
		u.Wait(time.Second)
		u.Sees(`"Rear box"`)
		u.DoesNotSee("GONE")
		require.Zero(t, scroll.Offset.Y)
	})
}

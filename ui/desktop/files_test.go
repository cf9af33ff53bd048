package desktop_test

import (
	"context"
	"errors"
	"os"
	"packwright/app/settings"
	"packwright/internal/system/chooser"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// desk stands in for the system. Its dialog gives the answers that a test sends it.
type desk struct {
	paths  chan string
	errs   chan error
	asked  []chooser.Request
	awake  bool
	opened []string
}

func atDesk(t *testing.T, run func(u *windowtest.User, d *desk)) {
	windowtest.RunClosed(t, tinyafe.Family(), tinyafe.NewNetwork(2), func(u *windowtest.User) {
		d := &desk{paths: make(chan string), errs: make(chan error)}
		u.System.Choose = func(ctx context.Context, request chooser.Request) (string, error) {
			d.asked = append(d.asked, request)
			select {
			case path := <-d.paths:
				return path, nil
			case err := <-d.errs:
				return "", err
			case <-ctx.Done():
				return "", ctx.Err()
			}
		}
		u.System.KeepAwake = func() func() {
			d.awake = true
			return func() { d.awake = false }
		}
		u.System.Open = func(path string) error {
			d.opened = append(d.opened, path)
			return nil
		}
		u.Open()
		u.Wait(4 * time.Second)
		run(u, d)
	})
}

func (d *desk) choose(u *windowtest.User, path string) {
	d.paths <- path
	u.Wait(time.Second)
	u.Wait(time.Second) // a job's result is saved after it
}

func TestSavesThroughTheSystemsDialog(t *testing.T) {
	atDesk(t, func(u *windowtest.User, d *desk) {
		path := filepath.Join(t.TempDir(), "Site 12.03.2026")
		require.NoError(t, os.WriteFile(path+".json", []byte("older"), 0o666))
		u.Menu("Save settings…")
		u.Answer("Rear box", "Save…")
		d.errs <- chooser.ErrCancelled
		u.Wait(time.Second)

		u.Press("Save…")
		d.choose(u, filepath.Join(path, "pack.json"))
		u.Sees("here is no folder")

		u.Press("Save…")
		d.choose(u, path)
		u.Sees("already exists") // the system's dialog knew only the name without its extension
		u.Press("Replace")
		u.Wait(time.Second)
		u.Sees("Saved ")
		file, err := settings.Load(path + ".json")
		require.NoError(t, err)
		require.Equal(t, "Rear box", file.Note)
		kept, err := filepath.Glob(filepath.Join(u.Pack.Home.Replaced(), "*Site*"))
		require.NoError(t, err)
		require.Len(t, kept, 1)
		require.Equal(t, ".json", d.asked[0].Kind.Extension)
	})
}

func TestThePromptTakesOverFromADialogThatFails(t *testing.T) {
	atDesk(t, func(u *windowtest.User, d *desk) {
		path := filepath.Join(t.TempDir(), "pack.json")
		u.Menu("Save settings…")
		u.Answer("Rear box", "Save…")
		d.errs <- errors.New("no portal")
		u.Wait(time.Second)
		u.Answer(path, "Save")
		u.Wait(time.Second)
		file, err := settings.Load(path)
		require.NoError(t, err)
		require.Equal(t, "Rear box", file.Note)

		u.Drop(path)
		u.Sees("Loaded pack.json")
	})
}

func TestStaysAwakeWhileRecordingAndOpensADroppedRecording(t *testing.T) {
	atDesk(t, func(u *windowtest.User, d *desk) {
		path := filepath.Join(t.TempDir(), "drive #1.csv")
		require.False(t, d.awake)
		u.Menu("Start recording…")
		u.Press("Record…")
		d.choose(u, path)
		u.Wait(3 * time.Second)
		require.True(t, d.awake)
		u.Menu("Stop recording")
		require.False(t, d.awake)

		u.Drop(path, path)
		u.Sees("one file at a time")
		u.Drop(path)
		u.Sees("Showing the recording drive #1.csv")
		u.Drop(filepath.Dir(path))
		u.Sees("that is a folder")
	})
}

func TestStaysAwakeThroughAFirmwareUpdate(t *testing.T) {
	atDesk(t, func(u *windowtest.User, d *desk) {
		u.GoTo("Maintenance/Firmware")
		u.Press("Back up and release the port")
		u.Wait(time.Minute)
		require.True(t, d.awake)
		u.Press("End without restoring")
		require.False(t, d.awake)
	})
}

func TestTheSystemOpensAFolder(t *testing.T) {
	atDesk(t, func(u *windowtest.User, d *desk) {
		u.GoTo("Maintenance/Backups")
		u.Press("Open the folder")
		require.Equal(t, []string{string(u.Pack.Home)}, d.opened)
	})
}

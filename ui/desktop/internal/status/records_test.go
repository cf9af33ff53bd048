package status_test

import (
	"os"
	"packwright/ui/desktop/internal/windowtest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"
	"github.com/stretchr/testify/require"
)

func TestRecordsFillAsTheyArriveAndOutlastCancel(t *testing.T) {
	path := filepath.Join(t.TempDir(), "records.csv")
	windowtest.WithRelayedBank(t, func(u *windowtest.User) {
		u.Pass(10 * time.Second)
		u.GoTo("Status/Records")
		test.Tap(u.Buttons("Read the records")[0])
		u.Pass(20 * time.Second)
		u.Sees("of 60 records so far", "Lowest cell", " V (cell ", "00 00 00 00 00 06 00 01")
		u.Press("Cancel")
		u.Sees("Cut short after the newest", "00 00 00 00 00 06 00 01")

		u.Press("Read the records")
		u.Pass(time.Minute)
		u.Sees("60 records, newest first")
		u.Press("Save as CSV…")
		u.Answer(path, "Save")
		data, err := os.ReadFile(path)
		require.NoError(u.T, err)
		require.Equal(u.T, 1+60, strings.Count(string(data), "\n"))

		u.Pick(2)
		u.Sees("The records of pack 2 cannot be read", "move the cable to this pack")
		u.DoesNotSee("Lowest cell")
		require.True(u.T, u.Buttons("Read the records")[0].Disabled())
	})
}

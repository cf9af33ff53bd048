package status_test

import (
	"packwright/protocol/pace"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"packwright/ui/desktop/widgets"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

func TestWhatIsActiveComesFirstAndLeadsToItsCell(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[1].Cells[8] = 4224
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Status/Board")
		u.Sees("Module 2", "Cell 9 over-voltage, 4.224 V")
		if screen := u.Screen(); strings.Index(screen, "Cell 9 over-voltage") > strings.Index(screen, "Values") {
			u.T.Errorf("the alarm does not come first:\n%s", screen)
		}
		u.Click("Cell 9 over-voltage, 4.224 V")
		u.Sees("Highest, cell 9")
		u.GoTo("Status/Board")
		u.Pick(1)
		u.Sees("No protection or warning is active")
	})
}

func TestEveryValueOfALongListIsAboveTheFold(t *testing.T) {
	family := pace.Family()
	windowtest.Run(t, family, family.NewDemo(), func(u *windowtest.User) {
		u.GoTo("Status/Board")
		const statusBar = 40
		fold := u.Frame.Canvas().Size().Height - statusBar
		for _, value := range family.Values {
			text := windowtest.All(u, func(text *canvas.Text) bool { return text.Text == value.Label })[0]
			if y := fyne.CurrentApp().Driver().AbsolutePositionForObject(text).Y + text.Size().Height; y > fold {
				u.T.Errorf("%s ends at %v, below %v", value.Label, y, fold)
			}
		}
	})
}

func TestAnEventOpensItsBoardButNotThatOfAnEarlierConnection(t *testing.T) {
	network := tinyafe.NewNetwork(3)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.GoTo("Status/Events")
		u.Pack.Line.Touch(func() { network.Modules[2].Cells[8] = 4224 })
		u.Wait(5 * time.Second)
		u.Click("Cell over-voltage raised: cell 9, 4.224 V")
		u.Sees("Module 3", "Highest, cell 9")

		u.Pick(1)
		u.GoTo("Status/Events")
		u.Frame.Canvas().Focus(windowtest.All(u, windowtest.Any[*widgets.Lines])[0])
		u.Key(fyne.KeyReturn)
		u.Sees("Module 3", "Highest, cell 9")

		u.Press("Disconnect")
		u.Press("Connect")
		u.GoTo("Status/Events")
		u.Click("Cell over-voltage raised: cell 9, 4.224 V")
		u.Sees("from an earlier connection")
	})
}

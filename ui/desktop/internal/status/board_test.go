package status_test

import (
	"encoding/binary"
	"packwright/protocol"
	"packwright/protocol/lfp485"
	"packwright/protocol/modbus"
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

// zeroed is a line of Modbus boards on which one register reads 0.
type zeroed struct {
	protocol.Simulator
	register int
}

func (z zeroed) Serve(heard []byte, now time.Time) (int, []byte) {
	used, reply := z.Simulator.Serve(heard, now)
	if len(reply) == 0 {
		return used, reply
	}
	payload, at := modbus.Payload(reply), 2*(z.register-int(binary.BigEndian.Uint16(heard[2:])))
	if at >= 0 && at < len(payload) {
		clear(payload[at : at+2])
	}
	return used, modbus.Seal(reply[:len(reply)-modbus.CRCLen]...)
}

func TestAFlatBatteryWithNoAlarmGetsNoAllClear(t *testing.T) {
	const voltage, charge = 0x17, 0x18
	family := lfp485.Family()
	for register, wrong := range map[int]string{voltage: "a faulty reading", charge: "an empty battery"} {
		windowtest.Run(t, family, zeroed{family.NewDemo(), register}, func(u *windowtest.User) {
			u.Wait(15 * time.Second)
			u.Sees("Not tripped, with " + wrong)
			u.GoTo("Status/Board")
			u.Sees("in spite of " + wrong)
			u.DoesNotSee("No protection or warning is active")
		})
	}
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

package live_test

import (
	"packwright/protocol"
	"packwright/protocol/pace"
	"packwright/protocol/tabos"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/windowtest"
	"slices"
	"testing"
	"time"
)

func TestTheCellThatTrippedIsNamedBesideItsLevel(t *testing.T) {
	network := tinyafe.NewNetwork(1)
	network.Modules[0].Cells = slices.Repeat([]protocol.Millivolts{4160}, 16)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Sees("Trip 4.20 V", "None tripped")
		u.DoesNotSee("OVER")
		u.Pack.Line.Touch(func() { network.Modules[0].Cells[8] = 4224 })
		u.Wait(400 * time.Millisecond)
		u.Sees("Cell 9 over-voltage, 4.224 V", "OVER")
		u.GoTo("Live Data/Trends")
		u.Sees("Over-voltage 4.20 V", "OVER")
	})
}

func TestAnUnreadableModuleHasItsPageAndItsRow(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	network.Modules[1].Cells = slices.Repeat([]protocol.Millivolts{25000}, 16)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Pick(2)
		u.Sees("Module 2 is unreadable", "cell 1 would be at 25.000 V", "sense wires", "Pack at least")
		u.GoTo("Live Data/Whole pack")
		u.Sees("Unreadable: cell 1 would be at 25.000 V")
	})
}

// unplugged is a bank of which packs, by the first byte of their requests, can be cut off.
type unplugged struct {
	protocol.Simulator
	silent []byte
}

func (b *unplugged) Serve(heard []byte, now time.Time) (int, []byte) {
	used, reply := b.Simulator.Serve(heard, now)
	if slices.Contains(b.silent, heard[0]) {
		return used, nil
	}
	return used, reply
}

func TestABanksTotalsTurnPartialWhileAPackIsSilent(t *testing.T) {
	boards := &unplugged{Simulator: pace.Family().NewDemo()}
	windowtest.Run(t, pace.Family(), boards, func(u *windowtest.User) {
		u.Wait(15 * time.Second)
		u.GoTo("Live Data/Whole pack")
		u.Sees("3 packs, taken to be in parallel", "Total current", "Power", "Share", "33 %")
		u.DoesNotSee("partial")
		u.Pack.Line.Touch(func() { boards.silent = []byte{2} })
		u.Wait(6 * time.Second)
		u.Sees("Bank, partial", "Partial: without pack 2.", "Total current, partial")
		u.DoesNotSee("33 %")
	})
}

func TestALonePackHasItsFiguresInTheHeaderAndTheRackAdviceInFull(t *testing.T) {
	boards := &unplugged{Simulator: pace.Family().NewDemo(), silent: []byte{2, 3}}
	windowtest.Run(t, pace.Family(), boards, func(u *windowtest.User) {
		u.Wait(time.Minute)
		u.GoTo("Live Data/Whole pack")
		u.Sees("Pack 1", "Charge", " W", "If there are more, see Live Data, Whole pack.", "socket in parallel.")
		u.DoesNotSee("Bank")
	})
}

func TestABatteryWithoutCellsShowsItsHealthAndItsBank(t *testing.T) {
	windowtest.Run(t, tabos.Family(), tabos.Family().NewDemo(), func(u *windowtest.User) {
		u.Sees("Health", "Remaining energy", "Bank")
		u.GoTo("Live Data/Whole pack")
		u.Sees("taken to be in parallel", "Share")
	})
}

func TestTheSensorThatTrippedIsNamedAndMarked(t *testing.T) {
	network := tinyafe.NewNetwork(1)
	network.Modules[0].Temperatures[1] = 700
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Sees("Cell over-temperature: Sensor 1, 70.0 °C", "OVER")
		u.GoTo("Status/Board")
		u.Sees("OVER  70.0 °C")
		u.GoTo("Status/Events")
		u.Sees("raised: Sensor 1, 70.0 °C")
	})
}

func TestADeadModuleNamesEveryCellAndHasNoNegativeAxis(t *testing.T) {
	network := tinyafe.NewNetwork(2)
	windowtest.WithModules(t, network, func(u *windowtest.User) {
		u.Pack.Line.Touch(func() { network.Modules[0].Cells = slices.Repeat([]protocol.Millivolts{0, 1}, 8) })
		u.Wait(2 * time.Second)
		u.Sees("Cells 1-16 under-voltage, down to 0.000 V")
		u.DoesNotSee("-0.0")
	})
}

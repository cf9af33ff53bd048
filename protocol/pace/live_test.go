package pace

import (
	"packwright/protocol"
	"packwright/protocol/sim"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAnOpenSenseWireIsShownAndBlocksWrites(t *testing.T) {
	p := stillPack()
	p.set(regCells+3, 0, p.registers[regCells+3]+p.registers[regCells+4])
	withBoards(t, bank{1: p}, func(t *testing.T, d *driver, line *sim.Line) {
		r := mustRead(t, d)
		note, impossible := r.Impossible()
		require.True(t, impossible && note.BlocksWrites)
		require.Zero(t, r.Cells[3])
		checkNothingIsWritten(t, d, line)
	})
}

func TestOneImpossibleValueMakesAPackUnreadable(t *testing.T) {
	for register, word := range map[uint16]uint16{regVoltage: 9000, regSOC: 930, regSOH: 500, regMOSFET: 19000} {
		p := stillPack()
		p.set(register, word)
		withBoards(t, bank{1: p}, func(t *testing.T, d *driver, line *sim.Line) {
			require.ErrorIs(t, d.Probe(t.Context(), 1), protocol.ErrImplausible, register)
			checkNothingIsWritten(t, d, line)
		})
	}
}

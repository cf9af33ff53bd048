package equalizer

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"packwright/protocol"
	"slices"
	"time"
)

// board is a simulated equalizer, alone on its line.
type board struct {
	id          protocol.ID
	cells       []float64       // mV
	held        map[byte]uint16 // by command
	mostCurrent uint16          // mA
	temperature int16

	started, moved time.Time
}

// newDemo is a 20-cell NMC pack whose stray cells are slowly being drawn in.
// It sends tenths of a degree, as real boards have been seen to.
func newDemo() *board {
	b := &board{
		id: 1, cells: make([]float64, 20), mostCurrent: 2000, temperature: 243,
		held: map[byte]uint16{cmdCells: 20, cmdDifference: 10, cmdCurrent: 1000, cmdSwitch: 1},
	}
	random := rand.New(rand.NewPCG(maxCells, 0))
	for i := range b.cells {
		b.cells[i] = 3945 + 8*(random.Float64()-random.Float64())
	}
	b.cells[3], b.cells[13] = 3981, 3912
	return b
}

func (b *board) Serve(heard []byte, now time.Time) (used int, reply []byte) {
	switch {
	case heard[0] != requestStart[0]:
		return 1, nil
	case len(heard) < requestLen:
		return 0, nil
	case !bytes.HasPrefix(heard, []byte(requestStart)) || !sealed(heard[:requestLen]):
		return 1, nil
	}
	command := heard[atCommand]
	if _, isSetting := b.held[command]; protocol.ID(heard[atID]) != b.id || !isSetting && command != cmdStatus {
		return requestLen, nil
	}
	reply = make([]byte, replyLen-1)
	copy(reply, append([]byte(replyStart), byte(b.id), command))
	if command == cmdStatus {
		b.balance(now)
		b.report(reply, now)
	} else {
		b.store(command, wordAt(heard, atData))
		binary.BigEndian.PutUint16(reply[atData:], b.held[command])
	}
	return requestLen, seal(reply)
}

func (b *board) store(command byte, value uint16) {
	for _, s := range settings() {
		accepted := s.Check(protocol.Raw(value), s.Limit()) == nil && (command != cmdCurrent || value <= b.mostCurrent)
		if byte(s.Register) == command && accepted {
			b.held[command] = value
		}
	}
}

func (b *board) extremes() (lowest, highest int) {
	return slices.Index(b.cells, slices.Min(b.cells)), slices.Index(b.cells, slices.Max(b.cells))
}

func (b *board) balancing() bool {
	return b.held[cmdSwitch] == 1 && int(b.held[cmdCells]) == len(b.cells) &&
		slices.Max(b.cells)-slices.Min(b.cells) > float64(b.held[cmdDifference])
}

func (b *board) balance(now time.Time) {
	const millivoltsPerAmpereSecond = 0.03
	if b.started.IsZero() {
		b.started, b.moved = now, now
	}
	if lowest, highest := b.extremes(); b.balancing() {
		moved := millivoltsPerAmpereSecond * float64(b.held[cmdCurrent]) / 1000 * now.Sub(b.moved).Seconds()
		moved = min(moved, (b.cells[highest]-b.cells[lowest])/2)
		b.cells[highest] -= moved
		b.cells[lowest] += moved
	}
	b.moved = now
}

func (b *board) report(frame []byte, now time.Time) {
	const turn = 3 * time.Second
	put := func(at int, value float64) { binary.BigEndian.PutUint16(frame[at:], uint16(int32(math.Round(value)))) }
	sum := 0.0
	for i, mv := range b.cells {
		put(atCells+2*i, mv)
		sum += mv
	}
	lowest, highest := b.extremes()
	put(atVoltage, sum/10)
	put(atAverage, sum/float64(len(b.cells)))
	put(atSpread, b.cells[highest]-b.cells[lowest])
	put(atDifference, float64(b.held[cmdDifference]))
	put(atMaxCurrent, float64(b.held[cmdCurrent]))
	put(atTemperature, float64(b.temperature))
	frame[atDetected], frame[atHighest], frame[atLowest] = byte(len(b.cells)), byte(highest), byte(lowest)
	frame[atSwitch], frame[atConfigured] = byte(b.held[cmdSwitch]), byte(b.held[cmdCells])
	if frame[atDetected] != frame[atConfigured] {
		frame[atAlarms] = bitCellCount
	}
	if b.balancing() {
		put(atCurrent, 0.98*float64(b.held[cmdCurrent]))
		frame[atDirection] = bitDischarging
		if now.Sub(b.started)/turn%2 == 1 {
			frame[atDirection] = bitCharging
		}
	}
}

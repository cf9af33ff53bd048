package paceascii

import (
	"math"
	"packwright/protocol"
	"packwright/protocol/sim"
	"slices"
	"time"
)

// simPack is a simulated board.
type simPack struct {
	address                      protocol.ID
	firmware, serial, packSerial string
	// groups holds each settings group by its read command.
	groups   map[code][]byte
	buzzer   bool
	clockOff time.Duration

	duty *sim.Duty
	// offsets is how far each cell is from the rest, in mV.
	offsets []float64
	cycles  float64
	// tail is how many bytes follow the known fields of its live data.
	tail int

	records int
	// storedAt is the time of the newest record. It is set by the first request for one.
	storedAt time.Time
}

// simState is what a pack measures at one moment.
type simState struct {
	cells, sensors     []float64 // mV, °C
	amperes, remaining float64
	voltage            float64 // mV
}

func words(values ...float64) []byte {
	var b []byte
	for _, value := range values {
		n := int(math.Round(value))
		b = append(b, byte(n>>8), byte(n))
	}
	return b
}

func (p *simPack) state(amperes, remaining float64) simState {
	s := simState{amperes: amperes, remaining: remaining}
	for _, offset := range p.offsets {
		mv := math.Round(3255 + 100*remaining/p.duty.CapacityAh + 0.7*amperes + offset*(1+amperes/100))
		s.cells = append(s.cells, mv)
		s.voltage += mv
	}
	heat := amperes * amperes / 400
	s.sensors = []float64{21.6 + heat/3, 22 + heat/3, 22.3 + heat/3, 21.8 + heat/3, 25.1 + 2*heat, 23.7}
	return s
}

// encode gives what live data and stored records begin with.
func (s simState) encode() []byte {
	b := append([]byte{byte(len(s.cells))}, words(s.cells...)...)
	b = append(b, byte(len(s.sensors)))
	for _, celsius := range s.sensors {
		b = append(b, words(zeroCelsius+10*celsius)...)
	}
	return append(b, words(100*s.amperes, s.voltage, 100*s.remaining)...)
}

func (p *simPack) analog(now time.Time) []byte {
	const fields, designAh = 3, 100
	s := p.state(p.duty.At(now))
	tail := make([]byte, p.tail)
	if p.tail > 0 {
		tail[0] = byte(math.Round(100 * s.remaining / p.duty.CapacityAh))
	}
	return slices.Concat(s.encode(), []byte{fields}, words(100*p.duty.CapacityAh, p.cycles, 100*designAh), tail)
}

// status raises the voltage alarms and protections, so that a changed threshold shows in the demo.
func (p *simPack) status(now time.Time) []byte {
	const cellHigh, cellLow, packHigh, packLow, balancing = 0xD1, 0xD3, 0xD5, 0xD7, 0xB6
	s := p.state(p.duty.At(now))
	lowest, highest := slices.Min(s.cells), slices.Max(s.cells)
	beyond := func(at int) byte {
		return bitsOf(highest > p.level(cellHigh, at), lowest < p.level(cellLow, at),
			s.voltage > p.level(packHigh, at), s.voltage < p.level(packLow, at))
	}
	const alarm, trip = 1, 3 // their places in a group
	fixed := make([]byte, statusLayout().fixed)
	fixed[atAlarm1], fixed[atProtect1], fixed[atControl] = beyond(alarm), beyond(trip), p.controlByte()
	fixed[atIndicator] = bitsOf(false, true, true, s.amperes < -0.005, false, s.amperes > 0.005)
	codes := make([]byte, len(s.cells))
	for i, mv := range s.cells {
		switch {
		case mv > p.level(cellHigh, alarm):
			codes[i] = codeHigh
		case mv < p.level(cellLow, alarm):
			codes[i] = codeLow
		}
		if mv >= p.level(balancing, 0) && mv-lowest >= p.level(balancing, 2) {
			fixed[atBalance1+i/8] |= 1 << (i % 8)
		}
	}
	return slices.Concat([]byte{byte(len(codes))}, codes, []byte{byte(len(s.sensors))}, make([]byte, len(s.sensors)),
		fixed, make([]byte, min(p.tail, 1)))
}

// level is a setting, or a number that compares false with all if the pack lacks it.
func (p *simPack) level(read code, at int) float64 {
	if len(p.groups[read]) < at+2 {
		return math.NaN()
	}
	return float64(word(p.groups[read], at))
}

func bitsOf(bits ...bool) (b byte) {
	for i, set := range bits {
		if set {
			b |= 1 << i
		}
	}
	return b
}

func (p *simPack) controlByte() byte { return bitsOf(p.buzzer) }

// stored makes up a record for every few hours before the first was asked for.
func (p *simPack) stored(index int, now time.Time) []byte {
	const every = 7*time.Hour + 13*time.Minute + 29*time.Second
	if index >= p.records {
		return nil
	}
	if p.storedAt.IsZero() {
		p.storedAt = now.Add(-time.Hour)
	}
	at := p.storedAt.Add(-time.Duration(index) * every)
	day := 2 * math.Pi * float64(at.Hour()*60+at.Minute()) / (24 * 60)
	s := p.state(-p.duty.PeakA*math.Cos(day), p.duty.CapacityAh*(0.6-0.35*math.Sin(day)))
	status := []byte{0, 0, 0, 0, 0, 6, 0, byte(index % 3)}
	return slices.Concat(encodeClock(at), s.encode(), words(100*p.duty.CapacityAh), status)
}

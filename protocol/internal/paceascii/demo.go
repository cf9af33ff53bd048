package paceascii

import (
	"fmt"
	"math/rand/v2"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"packwright/protocol/sim"
	"slices"
	"time"
)

// newDemo is three 48 V, 100 Ah LiFePO4 packs in parallel, behind the first
// one's RS232 socket. One cell of the second runs high, and is being balanced.
func newDemo() *simLine {
	demo := newSimLine(rs232, 1, 2, 3)
	demo.packs[1].offsets[4] = 46
	return demo
}

func newSimLine(kind socket, addresses ...protocol.ID) *simLine {
	l := &simLine{socket: kind}
	for _, address := range addresses {
		l.packs = append(l.packs, newSimPack(address))
	}
	return l
}

func newSimPack(address protocol.ID) *simPack {
	n := float64(address)
	p := &simPack{
		address: address, firmware: "P16S100A-DEMO-1.00",
		serial: fmt.Sprintf("DEMO-BMS-2%03d", address), packSerial: fmt.Sprintf("DEMO-PACK-2%03d", address),
		groups: factoryGroups(), buzzer: true, clockOff: -47 * time.Minute,
		duty:    &sim.Duty{CapacityAh: 102 - n, StartAh: 74 - n, PeakA: 23 - n/2, Cycle: 6 * time.Minute},
		offsets: make([]float64, pacetable.MaxCells), cycles: 120 + 31*n, tail: 1, records: 60,
	}
	random := rand.New(rand.NewPCG(uint64(address), paceVersion))
	for i := range p.offsets {
		p.offsets[i] = 6 * (random.Float64() - random.Float64())
	}
	return p
}

func factoryGroups() map[code][]byte {
	e, second := []byte{1}, []byte{10}
	temperatures := func(celsius ...float64) []byte {
		b := slices.Clone(e)
		for _, degrees := range celsius {
			b = append(b, words(zeroCelsius+10*degrees)...)
		}
		return b
	}
	return map[code][]byte{
		0xD1: slices.Concat(e, words(3600, 3700, 3380), second),
		0xD3: slices.Concat(e, words(2800, 2700, 2950), second),
		0xD5: slices.Concat(e, words(57600, 58400, 54000), second),
		0xD7: slices.Concat(e, words(44800, 43200, 47200), second),
		0xD9: slices.Concat(e, words(105, 110), second),
		0xDB: slices.Concat(e, words(-105, -110), second),
		0xE3: slices.Concat(words(150), []byte{4, 0, 0, 0}),
		0xE5: {12},
		0xB6: words(3340, 30),
		0xA0: words(3100, 5),
		0xAF: append(words(56000, 2000), 5),
		0xDD: temperatures(50, 55, 50, 55, 60, 55),
		0xDF: temperatures(5, 0, 5, -15, -20, -15),
		0xE1: temperatures(90, 110, 85),
		0xE7: temperatures(-15, -20, -15, 65, 70, 65),
		0xED: words(100),
		0xEB: {1, 0, 1},
	}
}

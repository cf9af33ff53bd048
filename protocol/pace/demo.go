package pace

import (
	"fmt"
	"math/rand/v2"
	"packwright/protocol"
	"packwright/protocol/sim"
	"time"
)

// newDemo is three 48 V, 100 Ah LiFePO4 packs in parallel. One cell of the
// second runs high, and is being balanced.
func newDemo() bank {
	demo := bank{1: newPack(1), 2: newPack(2), 3: newPack(3)}
	demo[2].offsets[10] = 48
	return demo
}

func newPack(id protocol.ID) *pack {
	n := float64(id)
	p := &pack{
		registers: map[uint16]uint16{8: unfitted, 13: unfitted, 14: unfitted},
		duty:      &sim.Duty{CapacityAh: 101 - n, StartAh: 80 - 2*n, PeakA: 25 - n, Cycle: 6 * time.Minute},
	}
	random := rand.New(rand.NewPCG(uint64(id), maxCells))
	for i := range p.offsets {
		p.offsets[i] = 6 * (random.Float64() - random.Float64())
	}
	p.set(regSOH, word(p.duty.CapacityAh), 0, word(100*p.duty.CapacityAh), 10000, word(90+47*n))
	p.set(firstSetting,
		57600, 58400, 54000, 10, // pack over-voltage
		3600, 3700, 3380, 10, // cell over-voltage
		44800, 43200, 47200, 10, // pack under-voltage
		2800, 2700, 2950, 10, // cell under-voltage
		105, 110, 10, // charge current
		105, 110, 10, 150, 4, // discharge current
		500, 550, 500, 550, 600, 550, // cells hot
		50, 0, 50, word(-150), word(-200), word(-150), // cells cold
		900, 1100, 850, 650, 700, 650, word(-150), word(-200), word(-150), // board
		3340, 30, 56000, 2000, 3100, 5, 12, 5, 150, 4)
	p.set(regFirmware, encodeText("DEMO16S100A-1.00")...)
	p.set(regSerial, encodeText(fmt.Sprintf("DEMO-BMS-%04d", id))...)
	p.set(regPackSerial, encodeText(fmt.Sprintf("DEMO-PACK-%04d", id))...)
	return p
}

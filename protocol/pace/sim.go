package pace

import (
	"math"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"packwright/protocol/modbus"
	"packwright/protocol/sim"
	"time"
)

// bank is the simulated packs on a line.
type bank map[protocol.ID]*pack

// pack is a simulated board.
type pack struct {
	registers map[uint16]uint16
	// duty moves the live registers. Without one they stay as they are set.
	duty *sim.Duty
	// offsets is how far each cell is from the rest, in mV.
	offsets [maxCells]float64
}

func (b bank) Serve(heard []byte, now time.Time) (used int, reply []byte) {
	return modbus.Serve(heard, func(id protocol.ID) modbus.Device {
		p, present := b[id]
		if !present {
			return nil
		}
		if p.duty != nil {
			p.measure(now)
		}
		return p
	})
}

func (p *pack) Registers(function modbus.Function) map[uint16]uint16 {
	if function != modbus.ReadHolding {
		return nil
	}
	return p.registers
}

func (p *pack) Store(first uint16, values []uint16) uint8 {
	end := int(first) + len(values)
	isSetting := first >= firstSetting && end <= firstSetting+settingCount
	isSerial := first >= regSerial && end <= regPackSerial+textWords
	if !isSetting && !isSerial {
		return modbus.IllegalAddress
	}
	p.set(first, values...)
	return 0
}

func (p *pack) set(first uint16, values ...uint16) {
	for i, value := range values {
		p.registers[first+uint16(i)] = value
	}
}

func word(x float64) uint16 { return uint16(int32(math.Round(x))) }

func (p *pack) measure(now time.Time) {
	const regBalancingStart, regBalancingDifference = 105, 106
	amperes, left := p.duty.At(now)
	share := left / p.duty.CapacityAh
	r, sum, lowest := p.registers, 0.0, uint16(math.MaxUint16)
	for i, offset := range p.offsets {
		mv := word(3255 + 100*share + 0.7*amperes + offset*(1+amperes/100))
		r[regCells+uint16(i)], sum, lowest = mv, sum+float64(mv), min(lowest, mv)
	}
	r[regBalancing] = 0
	for i := range uint16(maxCells) {
		if mv := r[regCells+i]; mv >= r[regBalancingStart] && mv-lowest >= r[regBalancingDifference] {
			r[regBalancing] |= 1 << i
		}
	}
	p.set(regCurrent, word(100*amperes), word(sum/10), word(100*share))
	r[regRemaining] = word(100 * left)
	heat := amperes * amperes / 40
	p.set(regSensors, word(228+heat/3), word(231+heat/3), word(235+heat/3), word(229+heat/3), word(262+2*heat), 244)
	r[regStatus] = 1<<pacetable.BitChargeMOSFET | 1<<pacetable.BitDischargeMOSFET
	p.judgeVoltages()
	switch {
	case amperes > 0.5:
		r[regStatus] |= 1 << pacetable.BitCharging
	case amperes < -0.5:
		r[regStatus] |= 1 << pacetable.BitDischarging
	}
}

// judgeVoltages raises the voltage warnings and protections, so that a changed
// threshold shows in the demo. Their bits are in the order of thresholds.
func (p *pack) judgeVoltages() {
	r := p.registers
	lowest, highest := math.MaxInt, 0
	for i := range uint16(maxCells) {
		lowest, highest = min(lowest, int(r[regCells+i])), max(highest, int(r[regCells+i]))
	}
	total := 10 * int(r[regVoltage])
	r[regWarnings], r[regProtections] = 0, 0
	table := pacetable.Thresholds()
	for bit, mv := range []int{highest, lowest, total, total} {
		t := table[bit]
		for offset, flags := range []uint16{regWarnings, regProtections} {
			if limit := int(r[t.Register+uint16(offset)]); t.Upper && mv > limit || !t.Upper && mv < limit {
				r[flags] |= 1 << bit
			}
		}
	}
}

package lfp485

import (
	"math"
	"packwright/protocol"
	"packwright/protocol/modbus"
	"packwright/protocol/sim"
	"time"
)

// bank is the simulated batteries on a line.
type bank map[protocol.ID]*battery

type battery struct {
	registers map[uint16]uint16
	// duty moves the live registers. Without one they stay as they are set.
	duty *sim.Duty
}

// newDemo is the datasheet's 12 V, 203 Ah battery, alone and in use.
func newDemo() bank {
	b := &battery{
		duty: &sim.Duty{CapacityAh: 203, StartAh: 142, PeakA: 32, Cycle: 6 * time.Minute},
		registers: map[uint16]uint16{
			regFirmware: 0x0031, regHardware: 0x0010,
			regMaxVoltage: 140, regMinVoltage: 112, regMaxCharge: 1500, regMaxDischarge: 1500,
			regFaults: 0, regFaults + 1: 0, regFaults + 2: 0,
		},
	}
	b.setThousandths(regChargeCapacity, b.duty.CapacityAh)
	b.setThousandths(regDischargeCapacity, b.duty.CapacityAh)
	return bank{aloneID: b}
}

func (b bank) Serve(heard []byte, now time.Time) (used int, reply []byte) {
	return modbus.Serve(heard, func(id protocol.ID) modbus.Device {
		battery, present := b[id]
		if !present {
			return nil
		}
		if battery.duty != nil {
			battery.measure(now)
		}
		return battery
	})
}

func (b *battery) Registers(function modbus.Function) map[uint16]uint16 {
	if function != modbus.ReadInput {
		return nil
	}
	return b.registers
}

func (b *battery) Store(uint16, []uint16) uint8 { return modbus.IllegalFunction }

func (b *battery) setThousandths(register uint16, value float64) {
	long := int32(math.Round(1000 * value))
	b.registers[register], b.registers[register+1] = uint16(long>>16), uint16(long)
}

func (b *battery) measure(now time.Time) {
	const onAndPermitted = 1<<0 | 1<<1 | 1<<13 | 1<<14
	amperes, left := b.duty.At(now)
	share := left / b.duty.CapacityAh
	b.setThousandths(regCurrent, amperes)
	b.setThousandths(regRemaining, left)
	b.registers[regVoltage] = uint16(math.Round(1298 + 40*share + 0.3*amperes))
	b.registers[regSOC] = uint16(math.Round(1000 * share))
	b.registers[regState] = onAndPermitted
	switch {
	case amperes > 0.5:
		b.registers[regState] |= 1 << directionShift
	case amperes < -0.5:
		b.registers[regState] |= 2 << directionShift
	}
}

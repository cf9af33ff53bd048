package lfp485

import (
	"context"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/internal/plausible"
	"packwright/protocol/modbus"
	"time"
)

type driver struct{ link protocol.Link }

func (d driver) registers(ctx context.Context, id protocol.ID, first uint16, count int) ([]uint16, error) {
	reply, err := d.link.Do(ctx, modbus.Read(id, modbus.ReadInput, first, count))
	if err != nil {
		return nil, err
	}
	return modbus.Registers(reply), nil
}

// mainBlock reads the versions and all values, and judges them.
func (d driver) mainBlock(ctx context.Context, id protocol.ID) ([]uint16, protocol.Reading, error) {
	block, err := d.registers(ctx, id, regFirmware, mainCount)
	if err != nil {
		return nil, protocol.Reading{}, err
	}
	r := protocol.Reading{ID: id, Time: time.Now(), Values: protocol.Values{}, Flags: map[protocol.Key]bool{}}
	for _, q := range quantities() {
		r.Values[q.Key] = q.from(block)
	}
	r.Notes, err = judge(r)
	if err != nil {
		const advice = "It may be some other Modbus device, such as a meter: check the port and the ID"
		return nil, protocol.Reading{}, plausible.Advise(err, advice)
	}
	return block, r, nil
}

func (d driver) Probe(ctx context.Context, id protocol.ID) error {
	_, _, err := d.mainBlock(ctx, id)
	return err
}

func (d driver) Identify(ctx context.Context, id protocol.ID) (protocol.Identity, error) {
	block, _, err := d.mainBlock(ctx, id)
	if err != nil {
		return protocol.Identity{}, err
	}
	return protocol.Identity{Info: map[protocol.Key]string{
		infoFirmware: version(block[0]),
		infoHardware: version(block[regHardware-regFirmware]),
	}}, nil
}

// version reads 0x0031 as V0.03.1.
func version(word uint16) string {
	return fmt.Sprintf("V%X.%02X.%X", word>>12, word>>4&0xFF, word&0xF)
}

func (d driver) Read(ctx context.Context, id protocol.ID) (protocol.Reading, error) {
	_, r, err := d.mainBlock(ctx, id)
	if err != nil {
		return protocol.Reading{}, err
	}
	tripped, err := d.registers(ctx, id, regFaults, faultCount)
	if err != nil {
		return protocol.Reading{}, err
	}
	state, err := d.registers(ctx, id, regState, 1)
	if err != nil {
		return protocol.Reading{}, err
	}
	protections().Decode(tripped[0], r.Flags)
	alarms().Decode(tripped[1], r.Flags)
	faults().Decode(tripped[2], r.Flags)
	operation().Decode(state[0], r.Flags)
	const bothWays = 0b11
	direction := state[0] >> directionShift & bothWays
	r.State, r.Flags[flagAbnormal] = states()[direction].Name, direction == bothWays
	return r, nil
}

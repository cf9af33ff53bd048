package tabos

import (
	"context"
	"math"
	"packwright/protocol"
	"packwright/protocol/internal/plausible"
	"time"
)

// The words of a report, in the order of the serial reply.
const (
	voltage = iota
	current
	soc
	status
	timeToFull
	timeToEmpty
	temperature
	soh
	remaining
	energy
	reportWords
)

const (
	stateIdle        = "idle"
	stateCharging    = protocol.StateCharging
	stateDischarging = protocol.StateDischarging
)

// report is all that a pack says of itself, by either route.
type report [reportWords]uint16

// quantity is a value and its place in a report.
type quantity struct {
	word int
	protocol.Value
}

func quantities() []quantity {
	var (
		volts       = protocol.Scale{Unit: protocol.Volt, Decimals: 2}
		amperes     = protocol.Scale{Unit: protocol.Ampere, Decimals: 2}
		percent     = protocol.Scale{Unit: protocol.Percent}
		ampereHours = protocol.Scale{Unit: protocol.AmpereHour, Decimals: 2}
		wattHours   = protocol.Scale{Unit: protocol.WattHour, Decimals: 1}
		minutes     = protocol.Scale{Unit: protocol.Second, Factor: 60}
		degrees     = protocol.Scale{Unit: protocol.Celsius, Decimals: 1}
	)
	row := func(word int, key protocol.Key, label string, scale protocol.Scale, role protocol.Role) quantity {
		return quantity{word, protocol.Value{Key: key, Label: label, Scale: scale, Role: role}}
	}
	return []quantity{
		row(voltage, "voltage_v", "Pack voltage", volts, protocol.RoleVoltage),
		row(current, "current_a", "Current", amperes, protocol.RoleCurrent),
		row(soc, "soc_pct", "Charge", percent, protocol.RoleCharge),
		row(soh, "soh_pct", "Health", percent, protocol.RoleHealth),
		row(remaining, "remaining_ah", "Remaining", ampereHours, protocol.RoleRemaining),
		row(energy, "remaining_wh", "Remaining energy", wattHours, protocol.RoleOther),
		row(timeToEmpty, "time_to_empty_s", "Time to empty", minutes, protocol.RoleTimeToEmpty),
		row(timeToFull, "time_to_full_s", "Time to full", minutes, protocol.RoleTimeToFull),
		row(temperature, "temperature_c", "Temperature", degrees, protocol.RoleCellTemperature),
	}
}

func values() []protocol.Value {
	var table []protocol.Value
	for _, q := range quantities() {
		table = append(table, q.Value)
	}
	return table
}

func alarms() protocol.FlagWord {
	fault := func(key protocol.Key, label string) protocol.Flag {
		return protocol.Flag{Key: key, Label: label, Group: "Alarms", Kind: protocol.FlagFault}
	}
	return protocol.FlagWord{
		fault("pack_over_voltage", "Pack over-voltage"),
		fault("pack_under_voltage", "Pack under-voltage"),
		fault("charge_over_current", "Charge over-current"),
		fault("discharge_over_current", "Discharge over-current"),
		fault("over_temperature", "Over-temperature"),
		fault("under_temperature", "Under-temperature"),
		fault("bmu_fault", "Monitoring unit fault"),
	}
}

// reader is the driver for either route.
type reader struct {
	link    protocol.Link
	request func(protocol.ID) protocol.Request
	decode  func(id protocol.ID, reply []byte) report
}

func (d reader) Probe(ctx context.Context, id protocol.ID) error {
	_, err := d.Read(ctx, id)
	return err
}

// Identify can only prove that some pack is there.
func (d reader) Identify(ctx context.Context, id protocol.ID) (protocol.Identity, error) {
	return protocol.Identity{}, d.Probe(ctx, id)
}

func (d reader) Read(ctx context.Context, id protocol.ID) (protocol.Reading, error) {
	reply, err := d.link.Do(ctx, d.request(id))
	if err != nil {
		return protocol.Reading{}, err
	}
	r := d.decode(id, reply).reading()
	r.ID, r.Time = id, time.Now()
	r.Notes, err = plausible.Judge(values(), r)
	if err != nil {
		return protocol.Reading{}, plausible.Advise(err, "Check that this is a TABOS pack, and the line for noise")
	}
	return r, nil
}

func (words report) reading() protocol.Reading {
	r := protocol.Reading{Values: protocol.Values{}, Flags: map[protocol.Key]bool{}, State: stateIdle}
	for _, q := range quantities() {
		switch word := words[q.word]; {
		case q.word == current || q.word == temperature:
			r.Values[q.Key] = protocol.Raw(int16(word))
		case q.Scale.Unit == protocol.Second && word == math.MaxUint16: // 45 days is no estimate
		default:
			r.Values[q.Key] = protocol.Raw(word)
		}
	}
	alarms().Decode(words[status], r.Flags)
	if flow := int16(words[current]); flow > 0 {
		r.State = stateCharging
	} else if flow < 0 {
		r.State = stateDischarging
	}
	return r
}

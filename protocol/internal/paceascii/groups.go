package paceascii

import (
	"fmt"
	"packwright/protocol"
	"slices"
)

// cmdShortCircuit reads the one group that is a single byte.
const cmdShortCircuit code = 0xE5

// encoding is how a field of a settings group holds its value.
type encoding uint8

const (
	asWord encoding = iota
	asByte
	asTemperature
	// asNegated is a current that is read negative and written positive.
	asNegated
)

// field is a part of a group. One without a key is written back as it was read.
type field struct {
	key      protocol.Key
	encoding encoding
}

func (f field) size() int {
	if f.encoding == asByte {
		return 1
	}
	return 2
}

// group is settings that are read and written together.
type group struct {
	name        string
	read, write code
	fields      []field
	// unwritten is how many more bytes the read has.
	unwritten int
}

// groups has the lengths in turn, as far as it can: a reply names no command, and only its length tells it apart.
func groups() []group {
	// Sources disagree on what the first byte of most groups means.
	e := []field{{encoding: asByte}}
	voltage := func(stem protocol.Key) []field {
		return append(slices.Clone(e), field{stem + "_alarm_v", asWord}, field{stem + "_v", asWord},
			field{stem + "_release_v", asWord}, field{stem + "_delay_s", asByte})
	}
	current := func(stem protocol.Key, amperes encoding) []field {
		return append(slices.Clone(e), field{stem + "_alarm_a", amperes}, field{stem + "_a", amperes},
			field{stem + "_delay_s", asByte})
	}
	temperatures := func(stems ...protocol.Key) []field {
		fields := slices.Clone(e)
		for _, stem := range stems {
			fields = append(fields, field{stem + "_alarm_c", asTemperature}, field{stem + "_c", asTemperature},
				field{stem + "_release_c", asTemperature})
		}
		return fields
	}
	var (
		fastTrip  = []field{{"discharge_over_current_2_a", asWord}, {"discharge_over_current_2_delay_s", asByte}}
		balancing = []field{{"balancing_start_v", asWord}, {"balancing_difference_mv", asWord}}
		sleep     = []field{{"sleep_cell_voltage_v", asWord}, {"sleep_delay_s", asWord}}
		inverter  = []field{{keyCANProtocol, asByte}, {keyRS485Protocol, asByte}, {keyProtocolMode, asByte}}
		gauge     = []field{
			{"full_charge_voltage_v", asWord}, {"full_charge_current_a", asWord}, {"low_soc_alarm_pct", asByte},
		}
	)
	return []group{
		{"cell over-voltage", 0xD1, 0xD0, voltage("cell_over_voltage"), 0},
		{"charge current", 0xD9, 0xD8, current("charge_over_current", asWord), 0},
		{"cell under-voltage", 0xD3, 0xD2, voltage("cell_under_voltage"), 0},
		{"discharge current", 0xDB, 0xDA, current("discharge_over_current", asNegated), 0},
		{"pack over-voltage", 0xD5, 0xD4, voltage("pack_over_voltage"), 0},
		{"discharge fast trip", 0xE3, 0xE2, fastTrip, 3},
		{"pack under-voltage", 0xD7, 0xD6, voltage("pack_under_voltage"), 0},
		{"short circuit", cmdShortCircuit, 0xE4, []field{{"short_circuit_delay_s", asByte}}, 0},
		{"cells hot", 0xDD, 0xDC, temperatures("charge_over_temperature", "discharge_over_temperature"), 0},
		{"balancing", 0xB6, 0xB5, balancing, 0},
		{"cells cold", 0xDF, 0xDE, temperatures("charge_under_temperature", "discharge_under_temperature"), 0},
		{"sleep", 0xA0, 0xA8, sleep, 0},
		{"ambient temperature", 0xE7, 0xE6, temperatures("ambient_under_temperature", "ambient_over_temperature"), 0},
		{"MOSFET hot", 0xE1, 0xE0, temperatures("mosfet_over_temperature"), 0},
		{"full and low charge", 0xAF, 0xAE, gauge, 0},
		{"limiter start", 0xED, 0xEE, []field{{keyLimiterStart, asWord}}, 0},
		{"inverter protocol", 0xEB, 0xEC, inverter, 0},
	}
}

func (g group) holds(key protocol.Key) bool {
	return slices.ContainsFunc(g.fields, func(f field) bool { return f.key == key })
}

// part picks the group's own values.
func (g group) part(values protocol.Values) protocol.Values {
	own := protocol.Values{}
	for key, value := range values {
		if g.holds(key) {
			own[key] = value
		}
	}
	return own
}

// decode gives the fields in their order. It reports false for a read of
// another length, in which no field's place is certain.
func (g group) decode(info []byte) ([]protocol.Raw, bool) {
	length := g.unwritten
	for _, f := range g.fields {
		length += f.size()
	}
	if len(info) != length {
		return nil, false
	}
	values := make([]protocol.Raw, len(g.fields))
	for i, f := range g.fields {
		values[i], info = f.decode(info), info[f.size():]
	}
	return values, true
}

func (f field) decode(b []byte) protocol.Raw {
	switch f.encoding {
	case asByte:
		return protocol.Raw(b[0])
	case asTemperature:
		return word(b, 0) - zeroCelsius
	case asNegated:
		return max(signedWord(b, 0), -signedWord(b, 0))
	default:
		return word(b, 0)
	}
}

// encode gives the whole group, as it was read but for the changes.
func (g group) encode(held []protocol.Raw, changes protocol.Values) ([]byte, error) {
	var info []byte
	for i, f := range g.fields {
		value, changed := changes[f.key]
		if !changed {
			value = held[i]
		}
		onWire := value
		if f.encoding == asTemperature {
			onWire += zeroCelsius
		}
		b := []byte{byte(onWire >> 8), byte(onWire)}[2-f.size():]
		if f.decode(b) != value {
			return nil, fmt.Errorf("%s: the value does not fit its field", f.key)
		}
		info = append(info, b...)
	}
	return info, nil
}

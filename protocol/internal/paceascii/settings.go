package paceascii

import (
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"slices"
	"strings"
)

// The settings that the Modbus map lacks.
const (
	keyLimiterStart  protocol.Key = "charge_limiter_start_a"
	keyCANProtocol   protocol.Key = "inverter_can_protocol"
	keyRS485Protocol protocol.Key = "inverter_rs485_protocol"
	keyProtocolMode  protocol.Key = "inverter_protocol_mode"
)

// settings has those of the shared table that a group holds, and its own. Each
// Register is the group's read command, followed by the field's place in it.
func settings() []protocol.Setting {
	table := pacetable.Settings()
	limiter := pacetable.Amperes().Setting(0, pacetable.GroupChargeCurrent, "charge_limiter_start",
		"Limiter start current", "The charge limiter takes over above this.")
	afterCharge := slices.IndexFunc(table, func(s protocol.Setting) bool { return s.Group == limiter.Group })
	for table[afterCharge].Group == limiter.Group {
		afterCharge++
	}
	table = append(slices.Insert(table, afterCharge, limiter), inverterSettings()...)

	registers := map[protocol.Key]uint16{}
	for _, g := range groups() {
		for i, f := range g.fields {
			registers[f.key] = uint16(g.read)<<8 | uint16(i)
		}
	}
	for i, s := range table {
		table[i].Register = registers[s.Key]
	}
	return slices.DeleteFunc(table, func(s protocol.Setting) bool { return s.Register == 0 })
}

func inverterSettings() []protocol.Setting {
	choice := func(key protocol.Key, label, help string, labels ...string) protocol.Setting {
		s := protocol.Setting{
			Key: key, Label: label, Help: help, Group: "Inverter",
			Warning: "Changing the inverter protocol can make the inverter lose the battery",
		}
		for _, label := range labels {
			name := strings.ReplaceAll(strings.ToLower(label), " ", "_")
			s.Choices = append(s.Choices, protocol.Choice{Name: name, Label: label})
		}
		return s
	}
	return []protocol.Setting{
		choice(keyCANProtocol, "CAN protocol", "What the pack speaks to the inverter on CAN.",
			"PACE", "Pylon", "Growatt", "Victron", "Schneider", "LuxPower", "Sorotec", "SMA", "GoodWe", "Studer",
			"Sofar", "Must", "Solis", "Didu", "Senergy", "TBB", "Pylon V202", "Growatt V109", "Must V202", "Afore",
			"INVT", "Fuji", "Sofar V21003"),
		choice(keyRS485Protocol, "RS485 protocol", "What the pack speaks to the inverter on RS485.",
			"PACE Modbus", "Pylon", "Growatt", "Voltronic", "Schneider", "Phocos", "LuxPower", "Solar", "Lithium", "EP",
			"RTU04", "LuxPower V01", "LuxPower V03", "SRNE", "Leoch", "Pylon F", "Afore", "UPS AGXN", "Sunpolo",
			"Xiongtao", "Rongke", "Xinrui", "Eltek", "GT", "Leoch V106"),
		choice(keyProtocolMode, "Protocol selection", "Whether the pack picks it by itself.",
			"Automatic", "Manual"),
	}
}

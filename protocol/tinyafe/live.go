package tinyafe

import "packwright/protocol"

// The live registers. Cells are 0 to 15.
const (
	regSensor1 = 16 + iota
	regSensor2
	regPCB
	regLowestCell
	regHighestCell
	regVoltage // and the next
	_
	regState
	regProtections
	regBalancingCells
	regBalancingDuration
	regPackLowestCell
	regPackHighestCell
	liveEnd
)

// The information registers, and the end of the map.
const (
	regHardware = 150 + iota
	regFirmware
	regFirmwareInternal
	regBootloader
	regSerial
	registerCount = 160
)

// The bits of regState.
const (
	stateMask       = 0x7F
	synchronizedBit = 7
	firstIOBit      = 8
)

// notConnected is what an absent temperature sensor reads.
const notConnected = -32768

const (
	valueVoltage           protocol.Key = "voltage_v"
	valuePCB               protocol.Key = "pcb_temperature_c"
	valueSensor1           protocol.Key = "sensor_1_temperature_c"
	valueSensor2           protocol.Key = "sensor_2_temperature_c"
	valueBalancingDuration protocol.Key = "balancing_duration_pct"
	valueLowestCell        protocol.Key = "lowest_cell_v"
	valueHighestCell       protocol.Key = "highest_cell_v"
	valuePackLowestCell    protocol.Key = "pack_lowest_cell_v"
	valuePackHighestCell   protocol.Key = "pack_highest_cell_v"

	flagSynchronized protocol.Key = "synchronized"
	flagDO1          protocol.Key = "do1"
	flagDO2          protocol.Key = "do2"
)

func values() []protocol.Value {
	volts := protocol.Scale{Unit: protocol.Volt, Decimals: 3}
	degrees := protocol.Scale{Unit: protocol.Celsius, Decimals: 1}
	sensor := func(key protocol.Key, label string) protocol.Value {
		return protocol.Value{
			Key:     key,
			Label:   label,
			Scale:   degrees,
			Role:    protocol.RoleCellTemperature,
			Floor:   -400,
			Ceiling: 1200,
		}
	}
	return []protocol.Value{
		{Key: valueVoltage, Label: "Module voltage", Scale: volts, Role: protocol.RoleVoltage},
		{Key: valuePCB, Label: "PCB", Scale: degrees, Role: protocol.RoleBoardTemperature},
		sensor(valueSensor1, "Sensor 1"),
		sensor(valueSensor2, "Sensor 2"),
		{
			Key:   valueBalancingDuration,
			Label: "Balancing duration",
			Scale: protocol.Scale{Unit: protocol.Percent},
			Role:  protocol.RoleBalancing,
		},
		{Key: valueLowestCell, Label: "Lowest cell of the module", Scale: volts},
		{Key: valueHighestCell, Label: "Highest cell of the module", Scale: volts},
		{Key: valuePackLowestCell, Label: "Lowest cell overheard", Scale: volts},
		{Key: valuePackHighestCell, Label: "Highest cell overheard", Scale: volts},
	}
}

// states is in the order of the module's state codes.
func states() []protocol.Choice {
	return []protocol.Choice{
		{Name: "initializing", Label: "Initializing"},
		{Name: "active", Label: "Active"},
		{Name: "protection", Label: "Protection"},
		{Name: "sleep", Label: "Sleep"},
	}
}

// protections is in the order of the bits of regProtections.
func protections() []protocol.Flag {
	fault := func(key protocol.Key, label string) protocol.Flag {
		return protocol.Flag{Key: key, Label: label, Group: "Protections", Kind: protocol.FlagFault}
	}
	return []protocol.Flag{
		fault("cell_over_voltage", "Cell over-voltage"),
		fault("cell_under_voltage", "Cell under-voltage"),
		fault("cell_over_temperature", "Cell over-temperature"),
		fault("charge_under_temperature", "Charge under-temperature"),
		fault("discharge_under_temperature", "Discharge under-temperature"),
		fault("pcb_over_temperature", "PCB over-temperature"),
		fault("pcb_under_temperature", "PCB under-temperature"),
		fault("cells_mismatch", "Cells mismatch"),
	}
}

// inputsAndOutputs is in the order of the bits from firstIOBit.
func inputsAndOutputs() []protocol.Flag {
	pin := func(key protocol.Key, label string) protocol.Flag {
		return protocol.Flag{Key: key, Label: label, Group: "Inputs and outputs", Kind: protocol.FlagIO}
	}
	return []protocol.Flag{
		pin("ai1", "Input AI1"),
		pin("ai2", "Input AI2"),
		pin(flagDO1, "Output DO1"),
		pin(flagDO2, "Output DO2"),
	}
}

func flags() []protocol.Flag {
	sync := protocol.Flag{Key: flagSynchronized, Label: "Synchronized", Group: "Operation", Kind: protocol.FlagSync}
	return append(append(protections(), sync), inputsAndOutputs()...)
}

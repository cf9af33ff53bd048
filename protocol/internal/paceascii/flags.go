package paceascii

import (
	"fmt"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
)

// The fixed fields of a status record.
const (
	atChargeCode = iota
	atVoltageCode
	atDischargeCode
	atProtect1
	atProtect2
	atIndicator
	atControl
	atFault
	atBalance1
	atBalance2
	atAlarm1
	atAlarm2
)

// The bits of the indicator and of the control byte.
const (
	bitLimiter         = 0
	bitChargeMOSFET    = 1
	bitDischargeMOSFET = 2
	bitDischarging     = 3
	bitChargerReversed = 4
	bitCharger         = 5

	bitBuzzer = 0
)

// The codes of a cell, a sensor, a current or the voltage. Any other is a fault.
const (
	codeNormal = iota
	codeLow
	codeHigh
)

const flagBuzzer protocol.Key = "buzzer_enabled"

// unnamed stands for a bit whose meaning is not published. If it is set, that is a warning.
func unnamed(kind string, bit int) protocol.Flag {
	key := protocol.Key(fmt.Sprintf("unnamed_%s_%d", kind, bit))
	flag := pacetable.Warning(key, fmt.Sprintf("Unnamed %s number %d", kind, bit))
	flag.Unnamed = true
	return flag
}

// protections has protect 1 in its low byte, and protect 2 in its high byte.
func protections() protocol.FlagWord {
	word := pacetable.Protections()
	word[7] = unnamed("protection", 7) // only the Modbus map names it
	return word
}

// warnings has alarm 1 in its low byte, and alarm 2 in its high byte.
func warnings() protocol.FlagWord {
	word := pacetable.Warnings()
	word[6], word[7] = unnamed("alarm", 6), unnamed("alarm", 7)
	return word
}

func faults() protocol.FlagWord {
	var word protocol.FlagWord
	for bit, flag := range pacetable.Status() {
		switch {
		case bit >= 8:
		case flag.Key == "":
			word[bit] = unnamed("fault", bit)
		default:
			word[bit] = flag
		}
	}
	return word
}

func indicators() protocol.FlagWord {
	status := pacetable.Status()
	return protocol.FlagWord{
		bitLimiter:         status[pacetable.BitLimiter],
		bitChargeMOSFET:    status[pacetable.BitChargeMOSFET],
		bitDischargeMOSFET: status[pacetable.BitDischargeMOSFET],
		bitDischarging:     status[pacetable.BitDischarging],
		bitChargerReversed: status[pacetable.BitChargerReversed],
		bitCharger:         pacetable.Operation("charger_present", "Charger present", protocol.FlagStatus),
	}
}

func controlBits() protocol.FlagWord {
	return protocol.FlagWord{
		bitBuzzer: pacetable.Operation(flagBuzzer, "Buzzer enabled", protocol.FlagStatus),
		3:         pacetable.Operation("charge_limiter_low_gear", "Limiter in low gear", protocol.FlagStatus),
		4:         pacetable.Operation("charge_limiter_disabled", "Limiter disabled", protocol.FlagStatus),
		5:         pacetable.Operation("led_alarm_disabled", "LED alarm disabled", protocol.FlagStatus),
	}
}

// bitless are the flags that come from the codes and from the current.
func bitless() protocol.FlagWord {
	return protocol.FlagWord{
		pacetable.Status()[pacetable.BitCharging],
		pacetable.Warning("sensor_over_temperature", "A sensor's temperature high"),
		pacetable.Warning("sensor_under_temperature", "A sensor's temperature low"),
		pacetable.Fault("measurement_fault", "Other current or voltage fault"),
	}
}

// flags has the unnamed ones last, as they say the least.
func flags() []protocol.Flag {
	var named, rest []protocol.Flag
	for _, flag := range protocol.FlagsOf(protections(), warnings(), faults(), bitless(), indicators(), controlBits()) {
		if flag.Unnamed {
			rest = append(rest, flag)
		} else {
			named = append(named, flag)
		}
	}
	return append(named, rest...)
}

// decodeFlags gives every flag but "charging", for which there is no bit.
func decodeFlags(status record) map[protocol.Key]bool {
	set, b := map[protocol.Key]bool{}, status.fixed
	protections().Decode(pair(b[atProtect1], b[atProtect2]), set)
	warnings().Decode(pair(b[atAlarm1], b[atAlarm2]), set)
	faults().Decode(uint16(b[atFault]), set)
	indicators().Decode(uint16(b[atIndicator]), set)
	controlBits().Decode(uint16(b[atControl]), set)
	bitless().Decode(0, set)

	raise := func(codes []byte, low, high, other protocol.Key) {
		for _, c := range codes {
			switch c {
			case codeNormal:
			case codeLow:
				set[low] = true
			case codeHigh:
				set[high] = true
			default:
				set[other] = true
			}
		}
	}
	const other = "measurement_fault"
	raise(status.cells, "cell_under_voltage_warning", "cell_over_voltage_warning", "cell_fault")
	raise(status.sensors, "sensor_under_temperature_warning", "sensor_over_temperature_warning",
		"temperature_sensor_fault")
	raise([]byte{b[atVoltageCode]}, "pack_under_voltage_warning", "pack_over_voltage_warning", other)
	raise([]byte{b[atChargeCode]}, other, "charge_over_current_warning", other)
	raise([]byte{b[atDischargeCode]}, other, "discharge_over_current_warning", other)
	return set
}

func pair(low, high byte) uint16 { return uint16(high)<<8 | uint16(low) }

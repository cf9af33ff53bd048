package tinyafe

import (
	"context"
	"packwright/protocol"
	"packwright/protocol/modbus"
	"packwright/protocol/sim/simtest"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"
)

func sealed(text string) []byte { return modbus.Seal(simtest.Hex(text)...) }

func result[T any](value T, err error) any {
	if err != nil {
		return err
	}
	return value
}

// The frames with a checksum are the datasheet's examples; the rest follow its tables.
func TestEveryCommandByteForByte(t *testing.T) {
	hex := simtest.Hex
	serial := simtest.Exchange{Request: sealed("01 1F"), Reply: sealed("01 1F 0C 00 01 02 03 04 05 06 07 08 09 0A FB")}
	for name, c := range map[string]struct {
		request, reply []byte
		call           func(context.Context, Client) any
		want           any
	}{
		"example write": {
			hex("01 10 00 65 00 02 04 01 A4 01 9F 34 5F"), hex("01 10 00 65 00 02 51 D7"),
			func(ctx context.Context, c Client) any { return c.WriteRegisters(ctx, 1, 101, 420, 415) },
			nil,
		},
		"example broadcast": {
			hex("00 10 00 64 00 01 02 00 08 A2 22"), nil,
			func(ctx context.Context, c Client) any { return c.WriteRegisters(ctx, 0, 100, 8) },
			nil,
		},
		"example read": {
			hex("01 03 00 0B 00 05 F4 0B"), hex("01 03 0A 0E 19 0D EE 0E 1D 0E 33 0E 07 77 2D"),
			func(ctx context.Context, c Client) any { return result(c.ReadRegisters(ctx, 1, 11, 5)) },
			[]uint16{3609, 3566, 3613, 3635, 3591},
		},
		"example temperatures": {
			hex("01 15 C1 EF"), hex("01 15 06 EF 00 EE 00 EF 00 CF D4"),
			func(ctx context.Context, c Client) any { return result(c.Temperatures(ctx, 1)) },
			protocol.Values{valuePCB: 239, valueSensor1: 238, valueSensor2: 239},
		},
		"absent and cold sensors": {
			sealed("01 15"), sealed("01 15 06 0A 00 00 80 FF FF"),
			func(ctx context.Context, c Client) any { return result(c.Temperatures(ctx, 1)) },
			protocol.Values{valuePCB: 10, valueSensor2: -1},
		},
		"restart": {
			sealed("03 02 00"), sealed("03 01 02"),
			func(ctx context.Context, c Client) any { return c.Restart(ctx, 3) },
			nil,
		},
		"defaults": {
			sealed("03 02 01"), sealed("03 01 02"),
			func(ctx context.Context, c Client) any { return c.ResetSettings(ctx, 3) },
			nil,
		},
		"read ID": {
			sealed("01 04"), sealed("01 04 01"),
			func(ctx context.Context, c Client) any { return result(c.ReadID(ctx, 1)) },
			protocol.ID(1),
		},
		"write ID": {
			sealed("03 05 09"), sealed("09 01 05"),
			func(ctx context.Context, c Client) any { return c.WriteID(ctx, 3, 9) },
			nil,
		},
		"balancing": {
			sealed("03 06 01"), sealed("03 01 06"),
			func(ctx context.Context, c Client) any { return c.SetBalancing(ctx, 3, true) },
			nil,
		},
		"DO1": {
			sealed("03 07 00"), sealed("03 01 07"),
			func(ctx context.Context, c Client) any { return c.SetDO1(ctx, 3, false) },
			nil,
		},
		"DO2": {
			sealed("03 08 01"), sealed("03 01 08"),
			func(ctx context.Context, c Client) any { return c.SetDO2(ctx, 3, true) },
			nil,
		},
		"table": {
			sealed("03 0D 02 00 14"), modbus.Seal(append(hex("03 0D 28 A4 01"), make([]byte, 38)...)...),
			func(ctx context.Context, c Client) any { return result(c.ReadTable(ctx, 3, Default)) },
			append([]uint16{420}, make([]uint16, 19)...),
		},
		"synchronize": {
			sealed("00 13"), nil,
			func(ctx context.Context, c Client) any { return c.Synchronize(ctx, 0) },
			nil,
		},
		"cells": {
			sealed("03 14"), sealed("03 14 04 19 0E EE 0D"),
			func(ctx context.Context, c Client) any { return result(c.Cells(ctx, 3)) },
			[]protocol.Millivolts{3609, 3566},
		},
		"lowest": {
			sealed("03 16"), sealed("03 16 EE 0D"),
			func(ctx context.Context, c Client) any { return result(c.LowestCell(ctx, 3)) },
			protocol.Millivolts(3566),
		},
		"highest": {
			sealed("03 17"), sealed("03 17 19 0E"),
			func(ctx context.Context, c Client) any { return result(c.HighestCell(ctx, 3)) },
			protocol.Millivolts(3609),
		},
		"voltage": {
			sealed("03 18"), sealed("03 18 80 06 01 00"),
			func(ctx context.Context, c Client) any { return result(c.Voltage(ctx, 3)) },
			protocol.Millivolts(67200),
		},
		"states": {sealed("03 19"), sealed("03 19 82 04 80 00"), func(ctx context.Context, c Client) any {
			state, flags, _ := c.States(ctx, 3)
			return []any{
				state, flags["synchronized"], flags["do1"], flags["do2"],
				flags["cells_mismatch"], flags["cell_over_voltage"],
			}
		}, []any{"protection", true, true, false, true, false}},
		"bleeding, short": {
			sealed("03 1A"), sealed("03 1A 01 80 3C"), bleeding,
			[]any{protocol.CellSet(0x8001), protocol.Raw(60)},
		},
		"bleeding, long": {
			sealed("03 1A"), sealed("03 1A 01 80 3C 00"), bleeding,
			[]any{protocol.CellSet(0x8001), protocol.Raw(60)},
		},
		"versions": {
			sealed("03 1E"), sealed("03 1E 07 01 02 0C 00 2C 01 04"),
			func(ctx context.Context, c Client) any { return result(c.Versions(ctx, 3)) },
			map[protocol.Key]string{"hardware": "1.2", "firmware": "12.300", "bootloader": "4"},
		},
		"serial": {
			serial.Request, serial.Reply,
			func(ctx context.Context, c Client) any { return result(c.SerialNumber(ctx, 1)) },
			"000102030405060708090AFB",
		},
		"NACK": {
			sealed("03 07 01"), sealed("03 00 07 05"),
			func(ctx context.Context, c Client) any { return c.SetDO1(ctx, 3, true).Error() },
			"switch DO1 on: refused with code 5 (the maker does not say what it means)",
		},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				d, line := connect(t, simtest.Script{{Request: c.request, Reply: c.reply}, serial})
				require.Equal(t, c.want, c.call(t.Context(), d.client))
				requests := line.Requests()
				require.Equal(t, c.request, requests[len(requests)-1].Frame)
			})
		})
	}
}

func bleeding(ctx context.Context, c Client) any {
	cells, duration, _ := c.Balancing(ctx, 3)
	return []any{cells, duration}
}

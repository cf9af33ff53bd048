package tinyafe

import (
	"context"
	"encoding/binary"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/modbus"
)

// Client sends the datasheet's commands, one method each. A command that
// changes something is broadcast when its ID is [protocol.FactoryID].
type Client struct{ Link protocol.Link }

// Table selects what command 13 reads.
type Table uint8

// The tables.
const (
	Minimum Table = iota
	Maximum
	Default
	Current
)

// Restart is command 2. It is sent once, since it may have acted unanswered.
func (c Client) Restart(ctx context.Context, id protocol.ID) error {
	req := acknowledged(request(id, "restart", cmdReset, 0), id)
	req.Once = true
	return c.send(ctx, req)
}

// ResetSettings is command 2 with its other option.
func (c Client) ResetSettings(ctx context.Context, id protocol.ID) error {
	return c.send(ctx, acknowledged(request(id, "restore factory defaults", cmdReset, 1), id))
}

// ReadRegisters is command 3.
func (c Client) ReadRegisters(ctx context.Context, id protocol.ID, first uint16, count int) ([]uint16, error) {
	data, err := c.read(ctx, counted(modbus.Read(id, modbus.ReadHolding, first, count), 2*count), 1)
	return modbus.Words(data, binary.BigEndian), err
}

// ReadID is command 4. For ID 1 its reply is the request and a zero, which an
// echo and a stray byte can imitate, so presence is proved first.
func (c Client) ReadID(ctx context.Context, id protocol.ID) (protocol.ID, error) {
	if _, err := c.SerialNumber(ctx, id); err != nil {
		return 0, err
	}
	req := expecting(request(id, "read ID", cmdReadID), 1)
	req.ReplyRepeats = true
	data, err := c.read(ctx, req, 0)
	if err != nil {
		return 0, err
	}
	return protocol.ID(data[0]), nil
}

// WriteID is command 5. It is sent once, since it may have acted unanswered.
func (c Client) WriteID(ctx context.Context, from, to protocol.ID) error {
	req := acknowledged(request(from, fmt.Sprintf("set ID to %d", to), cmdWriteID, byte(to)), to)
	req.Once = true
	return c.send(ctx, req)
}

// SetBalancing is command 6.
func (c Client) SetBalancing(ctx context.Context, id protocol.ID, on bool) error {
	return c.flip(ctx, id, "balancing", cmdBalancing, on)
}

// SetDO1 is command 7.
func (c Client) SetDO1(ctx context.Context, id protocol.ID, on bool) error {
	return c.flip(ctx, id, "DO1", cmdDO1, on)
}

// SetDO2 is command 8.
func (c Client) SetDO2(ctx context.Context, id protocol.ID, on bool) error {
	return c.flip(ctx, id, "DO2", cmdDO2, on)
}

// ReadTable is command 13. It gives one word for each setting register.
func (c Client) ReadTable(ctx context.Context, id protocol.ID, table Table) ([]uint16, error) {
	what := "read " + [...]string{"minimum", "maximum", "default", "current"}[table] + " settings"
	return c.words(ctx, counted(request(id, what, cmdSettingsTable, byte(table), 0, settingCount), 2*settingCount), 1)
}

// WriteRegisters is command 16.
func (c Client) WriteRegisters(ctx context.Context, id protocol.ID, first uint16, values ...uint16) error {
	req := modbus.Write(id, first, values...)
	return c.send(ctx, expecting(req, 0, req.Frame[2:6]...))
}

// Synchronize is command 19.
func (c Client) Synchronize(ctx context.Context, id protocol.ID) error {
	return c.send(ctx, acknowledged(request(id, "synchronize", cmdSynchronize), id))
}

// Cells is command 20. A module may pad its configured cells to 16.
func (c Client) Cells(ctx context.Context, id protocol.ID) ([]protocol.Millivolts, error) {
	data, err := c.read(ctx, cellsRequest(id), 1)
	if err != nil {
		return nil, err
	}
	cells := make([]protocol.Millivolts, len(data)/2)
	for i := range cells {
		cells[i] = protocol.Millivolts(binary.LittleEndian.Uint16(data[2*i:]))
	}
	return cells, nil
}

// Temperatures is command 21. It leaves out a sensor that is not connected.
func (c Client) Temperatures(ctx context.Context, id protocol.ID) (protocol.Values, error) {
	words, err := c.words(ctx, counted(request(id, "read temperatures", cmdTemperatures), 6), 1)
	if err != nil {
		return nil, err
	}
	values := protocol.Values{}
	addTemperatures(values, words[0], words[1], words[2])
	return values, nil
}

// LowestCell is command 22.
func (c Client) LowestCell(ctx context.Context, id protocol.ID) (protocol.Millivolts, error) {
	return c.millivolts(ctx, request(id, "read lowest cell", cmdLowestCell), 2)
}

// HighestCell is command 23.
func (c Client) HighestCell(ctx context.Context, id protocol.ID) (protocol.Millivolts, error) {
	return c.millivolts(ctx, request(id, "read highest cell", cmdHighestCell), 2)
}

// Voltage is command 24.
func (c Client) Voltage(ctx context.Context, id protocol.ID) (protocol.Millivolts, error) {
	return c.millivolts(ctx, request(id, "read module voltage", cmdVoltage), 4)
}

// States is command 25.
func (c Client) States(ctx context.Context, id protocol.ID) (state string, flags map[protocol.Key]bool, err error) {
	words, err := c.words(ctx, expecting(request(id, "read states", cmdStates), 4), 0)
	if err != nil {
		return "", nil, err
	}
	state, flags = decodeState(words[0], words[1])
	return state, flags, nil
}

// Balancing is command 26; duty is in percent. The datasheet's table skips a byte
// number, so the reply is taken at either length, and polling uses the registers instead.
func (c Client) Balancing(ctx context.Context, id protocol.ID) (cells protocol.CellSet, duty protocol.Raw, err error) {
	req := request(id, "read balancing", cmdBalancingState)
	short, long := expecting(req, 3), expecting(req, 4)
	data, err := c.read(ctx, answeredBy(req, long.ReplyLen, func(b []byte) (int, protocol.Verdict) {
		if n, verdict := short.Match(b); verdict == protocol.Intact {
			return n, verdict
		}
		return long.Match(b)
	}), 0)
	if err != nil {
		return 0, 0, err
	}
	return protocol.CellSet(binary.LittleEndian.Uint16(data)), protocol.Raw(data[2]), nil
}

// Versions is command 30. Its keys are those of the family's Info.
func (c Client) Versions(ctx context.Context, id protocol.ID) (map[protocol.Key]string, error) {
	data, err := c.read(ctx, counted(request(id, "read versions", cmdVersion), versionLen), 1)
	if err != nil {
		return nil, err
	}
	public, internal := binary.LittleEndian.Uint16(data[2:]), binary.LittleEndian.Uint16(data[4:])
	return map[protocol.Key]string{
		infoHardware:   fmt.Sprintf("%d.%d", data[0], data[1]),
		infoFirmware:   fmt.Sprintf("%d.%d", public, internal),
		infoBootloader: fmt.Sprint(data[6]),
	}, nil
}

// SerialNumber is command 31.
func (c Client) SerialNumber(ctx context.Context, id protocol.ID) (string, error) {
	data, err := c.read(ctx, counted(request(id, "read serial number", cmdSerial), serialLen), 1)
	return fmt.Sprintf("%X", data), err
}

func (c Client) flip(ctx context.Context, id protocol.ID, what string, cmd command, on bool) error {
	if on {
		return c.send(ctx, acknowledged(request(id, "switch "+what+" on", cmd, 1), id))
	}
	return c.send(ctx, acknowledged(request(id, "switch "+what+" off", cmd, 0), id))
}

func (c Client) send(ctx context.Context, req protocol.Request) error {
	_, err := c.Link.Do(ctx, req)
	return err
}

// read returns a reply's data, which starts skip bytes after the command.
func (c Client) read(ctx context.Context, req protocol.Request, skip int) ([]byte, error) {
	if req.Match == nil {
		return nil, fmt.Errorf("%s: ID %d never answers", req.What, req.Board)
	}
	reply, err := c.Link.Do(ctx, req)
	if err != nil {
		return nil, err
	}
	return reply[headerLen+skip : len(reply)-modbus.CRCLen], nil
}

func (c Client) words(ctx context.Context, req protocol.Request, skip int) ([]uint16, error) {
	data, err := c.read(ctx, req, skip)
	return modbus.Words(data, binary.LittleEndian), err
}

func (c Client) millivolts(ctx context.Context, req protocol.Request, size int) (protocol.Millivolts, error) {
	words, err := c.words(ctx, expecting(req, size), 0)
	var mv protocol.Millivolts
	for i, word := range words {
		mv |= protocol.Millivolts(word) << (16 * i)
	}
	return mv, err
}

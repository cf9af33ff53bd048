package tabos

import (
	"bytes"
	"encoding/binary"
	"math"
	"packwright/protocol"
	"packwright/protocol/can"
	"packwright/protocol/sim"
	"time"
)

const automaticEvery = 100 * time.Millisecond

// fleet is simulated packs by ID: a [protocol.Simulator] and a [can.Node].
type fleet [lastID + 1]*pack

type pack struct {
	words report
	// duty moves the words. Without one they stay as they are set.
	duty      *sim.Duty
	streaming bool
	sentAt    time.Time
}

// newDemo is two 14-cell packs of a mobile robot, which works and docks in turn.
func newDemo() *fleet {
	return &fleet{
		{words: report{soh: 98}, duty: &sim.Duty{CapacityAh: 49, StartAh: 37, PeakA: 14, Cycle: 6 * time.Minute}},
		{words: report{soh: 93}, duty: &sim.Duty{CapacityAh: 46.5, StartAh: 34, PeakA: 12.5, Cycle: 6 * time.Minute}},
	}
}

func (p *pack) measure(now time.Time) report {
	if p.duty == nil {
		return p.words
	}
	word := func(x float64) uint16 { return uint16(int32(math.Round(x))) }
	amperes, left := p.duty.At(now)
	share := left / p.duty.CapacityAh
	w := p.words
	w[voltage], w[current] = word(100*(46+11.5*share+0.03*amperes)), word(100*amperes)
	w[soc], w[remaining], w[energy] = word(100*share), word(100*left), word(10*50.4*left)
	w[temperature] = word(255 + amperes*amperes/10)
	w[timeToFull], w[timeToEmpty] = math.MaxUint16, math.MaxUint16
	if amperes > 0.5 {
		w[timeToFull] = word(60 * (p.duty.CapacityAh - left) / amperes)
	} else if amperes < -0.5 {
		w[timeToEmpty] = word(60 * left / -amperes)
	}
	return w
}

func (f *fleet) at(index int) *pack {
	if index < 0 || index > lastID {
		return nil
	}
	return f[index]
}

// Serve answers on the serial line.
func (f *fleet) Serve(heard []byte, now time.Time) (used int, reply []byte) {
	const requestLen = overhead + 2
	switch {
	case heard[0] != frameStart[0]:
		return 1, nil
	case len(heard) < requestLen:
		return 0, nil
	case !bytes.HasPrefix(heard, []byte(frameStart)) || !bytes.HasSuffix(heard[:requestLen], []byte(frameEnd)):
		return 1, nil
	}
	request, to := heard[:requestLen], heard[atAddress]
	p := f.at(int(to) - firstAddress)
	if p == nil {
		return requestLen, nil
	}
	if bits := requestErrors(request); bits != 0 {
		echoed := []byte{request[atLength], request[atCommand], request[atOrder], request[atData+2]}
		return requestLen, serialFrame(to, cmdError, bits, echoed...)
	}
	const basicWords = 7
	wanted := uint16(request[atData]&0x7F) | uint16(request[atData+1])<<basicWords
	var data []byte
	for i, word := range p.measure(now) {
		if wanted>>i&1 == 1 {
			data = binary.BigEndian.AppendUint16(data, word)
		}
	}
	return requestLen, serialFrame(to, cmdReport, to, data...)
}

func requestErrors(request []byte) (bits byte) {
	for bit, wrong := range map[byte]bool{
		errorLength:   request[atLength] != 2+lengthExtra,
		errorCommand:  request[atCommand] != cmdRequest,
		errorOrder:    request[atOrder] != request[atAddress],
		errorChecksum: !sealed(request),
	} {
		if wrong {
			bits |= bit
		}
	}
	return bits
}

// Hear answers on CAN.
func (f *fleet) Hear(frame can.Frame, now time.Time) []can.Frame {
	const modeBits = 0xE0
	p, id := f.at(int(frame.ID)-firstCANID), protocol.ID(frame.ID-firstCANID)
	switch {
	case p == nil || len(frame.Data) == 0:
	case frame.Data[0] == address(id):
		return p.measure(now).frames(id)
	case frame.Data[0] != orderAutomatic || len(frame.Data) < 2:
	case frame.Data[1]&modeBits == automaticStart:
		p.streaming, p.sentAt = true, now
	case frame.Data[1]&modeBits == automaticStop:
		p.streaming = false
	}
	return nil
}

// Due gives the reports of automatic mode.
func (f *fleet) Due(now time.Time) []can.Frame {
	var frames []can.Frame
	for id, p := range f {
		if p != nil && p.streaming && now.Sub(p.sentAt) >= automaticEvery {
			p.sentAt = now
			frames = append(frames, p.measure(now).frames(protocol.ID(id))...)
		}
	}
	return frames
}

func (w report) frames(id protocol.ID) []can.Frame {
	var frames []can.Frame
	for i, words := range [parts][3]uint16{
		{w[voltage], w[current], w[status]},
		{w[timeToFull], w[timeToEmpty], w[soc] | w[soh]<<8},
		{w[remaining], w[energy], w[temperature]},
	} {
		data := []byte{address(id), byte(i + 1)}
		for _, word := range words {
			data = binary.LittleEndian.AppendUint16(data, word)
		}
		frames = append(frames, canFrame(id, data...))
	}
	return frames
}

package paceascii

import (
	"bytes"
	"packwright/protocol"
	"slices"
	"time"
)

// simLine is the simulated packs on a line.
type simLine struct {
	// packs is in the order in which the master relays them. On RS232 the first has the cable.
	packs  []*simPack
	socket socket
	// repeatsAddress makes an RS232 reply carry the request's address, and not the pack's own.
	repeatsAddress bool
	// keepsNumbers makes a master relay each pack by its address, and not by its place.
	keepsNumbers bool
}

func (l *simLine) Serve(heard []byte, now time.Time) (used int, reply []byte) {
	end := bytes.IndexByte(heard, '\r')
	if end < 0 {
		if bytes.IndexByte(heard, '~') < 0 {
			return len(heard), nil
		}
		return 0, nil
	}
	start := max(0, bytes.LastIndexByte(heard[:end], '~'))
	request, _, verdict := parseFrame(heard[start : end+1])
	p := l.addressed(request.address)
	if verdict == protocol.NoMatch || !request.isPACE() || request.isReply() || p == nil {
		return end + 1, nil
	}
	result, info := badChecksum, []byte(nil)
	if verdict == protocol.Intact {
		result, info = l.answer(p, request, now)
	}
	address := p.address
	if l.repeatsAddress {
		address = protocol.ID(request.address)
	}
	return end + 1, paceFrame(address, result, info...).encode()
}

func (l *simLine) addressed(address uint8) *simPack {
	for _, p := range l.packs {
		if l.socket == rs232 || uint8(p.address) == address {
			return p
		}
	}
	return nil
}

func (l *simLine) answer(p *simPack, request frame, now time.Time) (code, []byte) {
	switch {
	case request.code == cmdAnalog || request.code == cmdStatus:
		return l.live(p, request, now)
	case request.code == cmdNumber && l.socket == rs232:
		return done, []byte{byte(len(l.packs))}
	case request.code == cmdNumber:
		return done, []byte{byte(p.address)}
	default:
		return p.answer(request, now)
	}
}

func (l *simLine) live(asked *simPack, request frame, now time.Time) (code, []byte) {
	if len(request.info) != 1 {
		return refused, nil
	}
	number, packs := request.info[0], []*simPack{asked}
	switch {
	case number == allPacks && l.socket == rs232:
		number, packs = byte(len(l.packs)), l.packs
	case number == allPacks:
		number = 1
	case l.socket == rs232 && l.keepsNumbers:
		at := slices.IndexFunc(l.packs, func(p *simPack) bool { return byte(p.address) == number })
		if at < 0 {
			return refused, nil
		}
		packs = l.packs[at : at+1]
	case l.socket == rs232 && number >= 1 && int(number) <= len(l.packs):
		packs = l.packs[number-1 : number]
	case l.socket == rs232 || number != byte(asked.address):
		return refused, nil
	}
	info := []byte{0, number}
	for _, p := range packs {
		if request.code == cmdAnalog {
			info = append(info, p.analog(now)...)
		} else {
			info = append(info, p.status(now)...)
		}
	}
	return done, info
}

// answer serves all that reaches only one pack.
func (p *simPack) answer(request frame, now time.Time) (code, []byte) {
	info := request.info
	switch request.code {
	case cmdFirmware:
		return done, padded(p.firmware)
	case cmdSerial:
		return done, append(padded(p.serial), padded(p.packSerial)...)
	case cmdClock:
		return done, encodeClock(now.Add(p.clockOff))
	case cmdSetClock:
		return p.setClock(info, now), nil
	case cmdBuzzer:
		if len(info) != 1 || info[0] != buzzerOn && info[0] != buzzerOff {
			return refused, nil
		}
		p.buzzer = info[0] == buzzerOn
		return done, []byte{info[0], p.controlByte()}
	case cmdRecord:
		if len(info) != 2 {
			return refused, nil
		}
		return done, p.stored(int(word(info, 0)), now)
	default:
		return p.configure(request)
	}
}

func padded(text string) []byte {
	return append([]byte(text), bytes.Repeat([]byte{' '}, 20-len(text))...)
}

func (p *simPack) setClock(info []byte, now time.Time) code {
	if len(info) != clockLen {
		return refused
	}
	set, err := time.ParseInLocation(time.DateTime, string(decodeClock(info)), now.Location())
	if err != nil {
		return refused
	}
	p.clockOff = set.Sub(now)
	return done
}

// configure serves the settings groups, which are kept as the bytes that a read gives.
func (p *simPack) configure(request frame) (code, []byte) {
	const readDischarge = 0xDB
	if held, ok := p.groups[request.code]; ok {
		return done, held
	}
	all := groups()
	at := slices.IndexFunc(all, func(g group) bool { return g.write == request.code })
	if at < 0 || p.groups[all[at].read] == nil {
		return unknownCommand, nil
	}
	g := all[at]
	held := slices.Clone(p.groups[g.read])
	if len(request.info) != len(held)-g.unwritten {
		return refused, nil
	}
	copy(held, request.info)
	if g.read == readDischarge {
		copy(held[1:], words(-float64(word(held, 1)), -float64(word(held, 3))))
	}
	p.groups[g.read] = held
	return done, nil
}

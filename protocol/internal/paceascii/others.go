package paceascii

import (
	"context"
	"fmt"
	"packwright/protocol"
	"time"
)

// listenFor outlasts the pause between a master's requests, which wait for an answer as ours do.
const listenFor = timeout + 100*time.Millisecond

// wrongLine is the error of a line that carries the framing, and must not be read.
type wrongLine string

func (w wrongLine) Error() string { return string(w) }
func (w wrongLine) Unwrap() error { return protocol.ErrImplausible }

// listen fails where a master is polling its packs, since a request would collide with its own.
func (d *driver) listen(ctx context.Context) error {
	listener, ok := d.link.(protocol.Listener)
	if !ok {
		return nil
	}
	heard, err := listener.Overheard(ctx, listenFor)
	if err != nil {
		return err
	}
	for _, f := range framesIn(heard) {
		if isPolling(f) {
			return wrongLine(packToPack)
		}
	}
	return nil
}

// isPolling reports whether a frame is a master's request to one of its packs.
func isPolling(f frame) bool {
	const firstSlave, lastSlave = 2, 15
	return f.isPACE() && f.code == cmdNumber && f.address >= firstSlave && f.address <= lastSlave
}

func framesIn(heard []byte) []frame {
	var frames []frame
	for at := range heard {
		if f, _, verdict := parseFrame(heard[at:]); verdict == protocol.Intact {
			frames = append(frames, f)
		}
	}
	return frames
}

// lookAlike names another maker's board, whose values have other units.
func lookAlike(f frame) error {
	const pylontech = 0x20
	maker := "another maker's battery"
	if f.version == pylontech {
		maker = "a Pylontech, Seplos or EG4 battery, or one like them"
	}
	return wrongLine(fmt.Sprintf("not a PACE board, but %s (version %02X, device type %02X). "+
		"Its units differ, so it is not read; use its maker's tool", maker, f.version, f.device))
}

// Recognise explains frames of this protocol that answered no request, or returns "".
func Recognise(heard []byte) string {
	frames := framesIn(heard)
	for _, f := range frames {
		if isPolling(f) {
			return packToPack
		}
	}
	for _, f := range frames {
		if !f.isPACE() {
			return lookAlike(f).Error()
		}
	}
	return ""
}

const packToPack = "a PACE master polling its packs, so this is a pack-to-pack socket, where a request would " +
	"collide with the master's: move the cable to the master's RS232 socket (pace-ascii), or to the RS485 socket " +
	"next to CAN (pace)"

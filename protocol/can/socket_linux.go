package can

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"packwright/protocol"
	"regexp"
	"syscall"
	"time"

	einride "go.einride.tech/can"
	"go.einride.tech/can/pkg/socketcan"
)

var interfaceName = regexp.MustCompile(`^[a-z]*can[0-9]+$`)

// OpenInterface opens a SocketCAN interface such as can0. It returns nil, nil
// for any other kind of name.
func OpenInterface(name string) (protocol.Port, error) {
	if !interfaceName.MatchString(name) {
		return nil, nil
	}
	conn, err := socketcan.Dial("can", name)
	if err != nil {
		return nil, fmt.Errorf(`open CAN interface %s: %w; `+
			`bring it up with "sudo ip link set %[1]s up type can bitrate 500000"`, name, err)
	}
	return newSocketPort(newKernelSocket(conn)), nil
}

type kernelSocket struct {
	io.Closer
	receiver    *socketcan.Receiver
	transmitter *socketcan.Transmitter
}

func newKernelSocket(conn net.Conn) kernelSocket {
	return kernelSocket{conn, socketcan.NewReceiver(conn), socketcan.NewTransmitter(conn)}
}

func (s kernelSocket) Receive() (Frame, error) {
	for s.receiver.Receive() {
		f := s.receiver.Frame()
		if !s.receiver.HasErrorFrame() && !f.IsExtended && !f.IsRemote && f.Length <= mostData {
			return Frame{ID: uint16(f.ID), Data: f.Data[:f.Length]}, nil
		}
	}
	return Frame{}, cmp.Or(s.receiver.Err(), io.EOF)
}

func (s kernelSocket) Send(frame Frame) error {
	ctx, cancel := context.WithTimeout(context.Background(), 100*time.Millisecond)
	defer cancel()
	f := einride.Frame{ID: uint32(frame.ID), Length: uint8(len(frame.Data))}
	copy(f.Data[:], frame.Data)
	err := s.transmitter.TransmitFrame(ctx, f)
	// With nobody on the bus to acknowledge, the queue fills. That is silence, not a lost port.
	if errors.Is(err, syscall.ENOBUFS) || errors.Is(err, os.ErrDeadlineExceeded) {
		return nil
	}
	return err
}

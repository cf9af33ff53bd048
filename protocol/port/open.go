package port

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"runtime"
	"time"

	"go.bug.st/serial"
)

// openLimit bounds Open, which never returns on some Bluetooth ports.
const openLimit = 3 * time.Second

// Open opens a port at 8 data bits, no parity and 1 stop bit. A name such as
// tcp://192.168.0.7:4001 is a transparent gateway, whose own setup decides all that.
func (Host) Open(ctx context.Context, name string, baud int) (protocol.Port, error) {
	if gateway.IsAddress(name) {
		return openGateway(ctx, name)
	}
	ctx, cancel := context.WithTimeoutCause(ctx, openLimit, errors.New("its driver does not respond"))
	defer cancel()
	opened, err := unlessCancelled(ctx,
		func() (*serialPort, error) { return open(name, baud) },
		func(p *serialPort) { _ = p.Close() })
	if err != nil {
		return nil, explain(name, err, runtime.GOOS)
	}
	return opened, nil
}

func open(name string, baud int) (*serialPort, error) {
	release, err := claim(name)
	if err != nil {
		return nil, err
	}
	opened, err := serial.Open(name, &serial.Mode{BaudRate: baud})
	if err != nil {
		release()
		return nil, err
	}
	// Replies to whoever had the port before must not pass for ours. Not every driver can do this.
	_ = opened.ResetInputBuffer()
	return &serialPort{port: opened, reader: newReader(opened), release: release}, nil
}

// explain adds the remedy to the reason why a port did not open.
func explain(name string, err error, system string) error {
	is := func(code serial.PortErrorCode) bool {
		var portErr interface{ Code() serial.PortErrorCode }
		return errors.As(err, &portErr) && portErr.Code() == code
	}
	switch {
	case errors.Is(err, fs.ErrNotExist) || is(serial.PortNotFound):
		return fmt.Errorf("port %s %w: plug the adapter in, or pick another port", name, ErrMissing)
	case errors.Is(err, ErrBusy) || is(serial.PortBusy):
		return fmt.Errorf("port %s %w: close the program that is using it, "+
			"such as the maker's tool, a terminal or another Packwright", name, ErrBusy)
	case errors.Is(err, fs.ErrPermission) || is(serial.PermissionDenied):
		remedy := "check the port's permissions"
		if system == "linux" {
			remedy = `join the dialout group with "sudo usermod -aG dialout $USER", then log out and in again`
		}
		return fmt.Errorf("port %s %w: %s", name, ErrForbidden, remedy)
	case is(serial.InvalidSerialPort) && system == "windows":
		return fmt.Errorf("the driver of %s refuses the line's settings (%w): "+
			"unplug the adapter and plug it in again. "+
			"If it is a CH340, WCH's driver of 2023 does this with some adapters: "+
			"roll it back in Device Manager, or install the driver of 2019", name, err)
	case is(serial.InvalidSerialPort):
		return fmt.Errorf("%s is not a serial port, or does not take this baud rate: pick another (%w)", name, err)
	default:
		return fmt.Errorf("open port %s: %w", name, err)
	}
}

// serialPort is an open port of the computer.
type serialPort struct {
	port    serial.Port
	reader  timedReader
	release func()
}

// timedReader reads a port with a time-out, in the way that suits the system.
type timedReader interface {
	Read(buffer []byte, timeout time.Duration) (int, error)
	// stop is called just before the port is closed.
	stop()
}

func (p *serialPort) Read(buffer []byte, timeout time.Duration) (int, error) {
	// A wait as short as the gap is spun out: sleeping it would take twice as long or more.
	const tooShortToSleep = 200 * time.Microsecond
	if timeout > 0 && timeout < tooShortToSleep {
		spin(timeout)
		timeout = 0
	}
	return p.reader.Read(buffer, timeout)
}

func spin(wait time.Duration) {
	end := preciseClock() + wait
	runtime.Gosched()
	for preciseClock() < end {
		continue
	}
}

func (p *serialPort) Write(data []byte) error {
	n, err := p.port.Write(data)
	if err == nil && n < len(data) {
		return io.ErrShortWrite
	}
	return err
}

// SetBaud spares a search from opening the port again, which restarts some adapters.
func (p *serialPort) SetBaud(baud int) error {
	if err := p.port.SetMode(&serial.Mode{BaudRate: baud}); err != nil {
		return fmt.Errorf("set %d baud: %w", baud, err)
	}
	return nil
}

func (p *serialPort) Close() error {
	defer p.release()
	p.reader.stop()
	return p.port.Close()
}

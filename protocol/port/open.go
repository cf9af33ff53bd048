package port

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"packwright/protocol"
	"runtime"
	"time"

	"go.bug.st/serial"
)

// openLimit bounds Open, which never returns on some Bluetooth ports.
const openLimit = 3 * time.Second

// Open opens a port at 8 data bits, no parity and 1 stop bit.
func (Host) Open(ctx context.Context, name string, baud int) (protocol.Port, error) {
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
	return &serialPort{port: opened, release: release, timeout: serial.NoTimeout}, nil
}

// explain adds the remedy to the reason why a port did not open.
func explain(name string, err error, system string) error {
	is := func(code serial.PortErrorCode) bool {
		var portErr *serial.PortError
		return errors.As(err, &portErr) && portErr.Code() == code
	}
	switch {
	case errors.Is(err, fs.ErrNotExist) || is(serial.PortNotFound):
		return fmt.Errorf("port %s %w: plug the adapter in, or pick another port", name, ErrMissing)
	case errors.Is(err, ErrBusy) || is(serial.PortBusy):
		return fmt.Errorf("port %s %w: close the program that is using it, such as the maker's tool, a terminal or another Packwright", name, ErrBusy)
	case errors.Is(err, fs.ErrPermission) || is(serial.PermissionDenied):
		remedy := "check the port's permissions"
		if system == "linux" {
			remedy = `join the dialout group with "sudo usermod -aG dialout $USER", then log out and in again`
		}
		return fmt.Errorf("port %s %w: %s", name, ErrForbidden, remedy)
	case is(serial.InvalidSerialPort):
		return fmt.Errorf("%s is not a serial port, or does not take this baud rate: pick another (%w)", name, err)
	default:
		return fmt.Errorf("open port %s: %w", name, err)
	}
}

type serialPort struct {
	port    serial.Port
	release func()
	timeout time.Duration
}

func (p *serialPort) Read(buffer []byte, timeout time.Duration) (int, error) {
	// A wait as short as the gap is spun out: sleeping it would take twice as long or more.
	const windows, tooShortToSleep = runtime.GOOS == "windows", 200 * time.Microsecond
	if timeout > 0 && timeout < tooShortToSleep {
		end := time.Now().Add(timeout)
		for runtime.Gosched(); time.Now().Before(end); {
			continue
		}
		if timeout = 0; windows {
			return 0, nil // even a look would cost a millisecond
		}
	}
	if windows { // it counts whole milliseconds, and does not define a time-out of 0
		timeout = max((timeout + time.Millisecond - 1).Truncate(time.Millisecond), time.Millisecond)
	}
	if timeout != p.timeout {
		if err := p.port.SetReadTimeout(timeout); err != nil {
			return 0, fmt.Errorf("set read time-out: %w", err)
		}
		p.timeout = timeout
	}
	return p.port.Read(buffer)
}

func (p *serialPort) Write(data []byte) error {
	n, err := p.port.Write(data)
	if err == nil && n < len(data) {
		return io.ErrShortWrite
	}
	return err
}

func (p *serialPort) Close() error {
	defer p.release()
	return p.port.Close()
}

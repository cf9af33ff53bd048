package gateway

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"time"
)

const (
	dialLimit = 5 * time.Second
	// greetingTime is how long a gateway is given, beyond the network's delay,
	// to turn a client away or to empty its buffer.
	greetingTime = 100 * time.Millisecond
)

// Why a gateway cannot be used. The errors that wrap these name the remedy.
var (
	ErrRefused     = errors.New("refused the connection")
	ErrUnknownHost = errors.New("names an unknown host")
	ErrUnreachable = errors.New("cannot be reached")
	ErrHeld        = errors.New("closed the connection at once")
	ErrModbusTCP   = errors.New("is in Modbus TCP mode")
)

// Dial connects to a gateway, and drops what it had stored for an earlier client.
func Dial(ctx context.Context, name string) (net.Conn, error) {
	address, err := Parse(name)
	if err != nil {
		return nil, err
	}
	dialer := net.Dialer{
		Timeout: dialLimit,
		// A gateway that loses power closes nothing.
		KeepAliveConfig: net.KeepAliveConfig{Enable: true, Idle: 5 * time.Second, Interval: time.Second, Count: 5},
	}
	started := time.Now()
	conn, err := dialer.DialContext(ctx, "tcp", address)
	if err != nil && ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil {
		return nil, explain(name, err)
	}
	if tcp, ok := conn.(*net.TCPConn); ok {
		// A change that is stuck in a broken network must not reach the board long after it was given up.
		_ = tcp.SetLinger(0) // without it the connection still works
	}
	if !staysOpen(conn, greetingTime+min(time.Since(started), time.Second)) {
		_ = conn.Close() // it is closed at the other end already
		return nil, held(name)
	}
	return conn, nil
}

// staysOpen discards what arrives for a while, and reports whether the connection lasted.
func staysOpen(conn net.Conn, wait time.Duration) bool {
	if err := conn.SetReadDeadline(time.Now().Add(wait)); err != nil {
		return false
	}
	_, err := io.Copy(io.Discard, conn)
	return errors.Is(err, os.ErrDeadlineExceeded) && conn.SetReadDeadline(time.Time{}) == nil
}

func held(name string) error {
	return fmt.Errorf("gateway %s %w, probably because another program is connected to it: "+
		"close that program, such as a logger or a virtual COM port, or restart the gateway", name, ErrHeld)
}

// explain adds the remedy to the reason why no connection was made.
func explain(name string, err error) error {
	var lookup *net.DNSError
	switch {
	case errors.As(err, &lookup):
		return fmt.Errorf("gateway %s %w: check the spelling of %q, or use the gateway's IP address",
			name, ErrUnknownHost, lookup.Name)
	case errors.Is(err, connectionRefused):
		return fmt.Errorf("gateway %s %w: check the TCP port number, and that the gateway is set up as a TCP server; "+
			"some also refuse while another client is connected", name, ErrRefused)
	case errors.Is(err, connectionReset):
		return held(name)
	default:
		return fmt.Errorf("gateway %s %w: check its power and address, and that this computer is on its network (%w)",
			name, ErrUnreachable, err)
	}
}

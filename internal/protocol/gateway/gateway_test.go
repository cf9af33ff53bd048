package gateway

import (
	"context"
	"io"
	"net"
	"packwright/protocol"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func TestNames(t *testing.T) {
	for name, want := range map[string]string{
		"tcp://192.168.0.7:4001":  "192.168.0.7:4001",
		" TCP://rack-2.lan:502/ ": "rack-2.lan:502",
		"tcp://[fe80::1]:23":      "[fe80::1]:23",
	} {
		require.True(t, IsAddress(name), name)
		address, err := Parse(name)
		require.NoError(t, err)
		require.Equal(t, want, address)
	}
	for name, want := range map[string]string{
		"192.168.0.7:4001":        "write tcp://192.168.0.7:4001",
		"tcp://192.168.0.7":       "host and its TCP port",
		"tcp://:4001":             "host and its TCP port",
		"tcp://rack:http":         `"http" is not a TCP port`,
		"tcp://rack:65536":        "from 1 to 65535",
		"rfc2217://192.168.0.7:1": "only transparent TCP",
	} {
		require.True(t, IsAddress(name), name)
		_, err := Parse(name)
		require.ErrorContains(t, err, want)
	}
	for _, name := range []string{"COM3", "COM3:", `\\.\COM12`, "can0", "/dev/serial/by-path/usb-0:1"} {
		require.False(t, IsAddress(name), name)
	}
}

func TestAnUnknownHostIsNamed(t *testing.T) {
	err := explain("tcp://rak:1", &net.OpError{Op: "dial", Err: &net.DNSError{Name: "rak", IsNotFound: true}})
	require.ErrorIs(t, err, ErrUnknownHost)
	require.ErrorContains(t, err, `spelling of "rak"`)
}

func listen(t *testing.T) (listener net.Listener, name string) {
	listener, err := Listen("127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener, Scheme + listener.Addr().String()
}

func TestListenNeedsAHost(t *testing.T) {
	for _, address := range []string{"4001", ":4001", "127.0.0.1"} {
		_, err := Listen(address)
		require.ErrorContains(t, err, "needs a host and a TCP port")
	}
}

func TestARefusalIsExplained(t *testing.T) {
	listener, name := listen(t)
	require.NoError(t, listener.Close())
	_, err := Dial(t.Context(), name)
	require.ErrorIs(t, err, ErrRefused)
}

// farEnd gives one end of a connection whose other end does as told. Used
// inside a synctest bubble, the two cannot race on a busy machine.
func farEnd(t *testing.T, behave func(net.Conn)) net.Conn {
	near, far := net.Pipe()
	t.Cleanup(func() { _, _ = near.Close(), far.Close() })
	go behave(far)
	return near
}

func TestAGatewayThatTurnsUsAwayIsTold(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		busy := farEnd(t, func(c net.Conn) {
			_, _ = io.WriteString(c, "in use\r\n")
			_ = c.Close()
		})
		require.False(t, staysOpen(busy, greetingTime))
	})
}

func TestWhatAGatewayHadStoredIsDropped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		conn := farEnd(t, func(c net.Conn) {
			_, _ = io.WriteString(c, "old")
			time.Sleep(2 * greetingTime)
			_, _ = io.WriteString(c, "new")
			_ = c.Close()
		})
		require.True(t, staysOpen(conn, greetingTime))
		heard, err := io.ReadAll(conn)
		require.NoError(t, err)
		require.Equal(t, "new", string(heard))
	})
}

func TestModbusTCPModeIsToldFromATransparentGateway(t *testing.T) {
	for name, c := range map[string]struct {
		reply []byte
		want  bool
	}{
		"a register":    {[]byte{0xF9, 0xF9, 0, 0, 0, 5, 1, 3, 2, 0x12, 0x34}, true},
		"an exception":  {[]byte{0xF9, 0xF9, 0, 0, 0, 3, 1, 0x83, 0x0B}, true},
		"an echo":       {ModbusTCPRequest(1), false},
		"another frame": {[]byte{1, 3, 2, 0, 0, 5, 0xB8}, false},
		"silence":       {nil, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			conn := farEnd(t, func(far net.Conn) {
				_, _ = io.ReadFull(far, make([]byte, len(ModbusTCPRequest(1))))
				_, _ = far.Write(c.reply)
			})
			require.Equal(t, c.want, answersModbusTCP(conn, 1), name)
		})
	}
}

// loopback is a line that returns what it is sent.
type loopback struct{ sent []byte }

func (l *loopback) Write(p []byte) error {
	l.sent = append(l.sent, p...)
	return nil
}

func (l *loopback) Read(p []byte, timeout time.Duration) (int, error) {
	time.Sleep(timeout)
	n := copy(p, l.sent)
	l.sent = l.sent[n:]
	return n, nil
}

func (l *loopback) Close() error { return nil }

func TestServeTakesOneClientAtATime(t *testing.T) {
	listener, name := listen(t)
	ctx, stop := context.WithCancel(t.Context())
	served := make(chan error)
	go func() { served <- Serve(ctx, listener, func() (protocol.Port, error) { return &loopback{}, nil }) }()

	first, err := Dial(ctx, name)
	require.NoError(t, err)
	_, err = io.WriteString(first, "ping")
	require.NoError(t, err)
	heard := make([]byte, 4)
	_, err = io.ReadFull(first, heard)
	require.NoError(t, err)
	require.Equal(t, "ping", string(heard))

	second, err := net.Dial("tcp", listener.Addr().String())
	require.NoError(t, err)
	_, err = second.Read(heard)
	require.ErrorIs(t, err, io.EOF)
	require.NoError(t, second.Close())

	stop()
	require.NoError(t, <-served)
	require.NoError(t, first.Close())
}

package gateway

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"packwright/protocol"
	"time"
)

// modbusTCPLimit outlasts a converting gateway's usual wait for the board, after
// which it answers with an exception of its own.
const modbusTCPLimit = 2 * time.Second

// SilenceAdvice says what to check on a gateway that takes requests and returns no reply.
const SilenceAdvice = "The gateway took the connection. If another client holds it, such as a logger or a virtual " +
	"COM port, close that one. In its setup choose transparent mode, not Modbus TCP, and the family's baud rate, " +
	"8 data bits, no parity and 1 stop bit: Packwright cannot set these."

// Diagnose says why a gateway returned no reply, or returns nil if it cannot
// tell. It needs the gateway to itself.
func Diagnose(ctx context.Context, name string, id protocol.ID) error {
	conn, err := Dial(ctx, name)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }() // nothing is left to send
	stop := context.AfterFunc(ctx, func() { _ = conn.SetDeadline(time.Now()) })
	defer stop()
	if !answersModbusTCP(conn, id) {
		return nil
	}
	return fmt.Errorf("gateway %s %w: in its setup turn the Modbus conversion off, "+
		"by choosing transparent mode or the protocol \"none\"", name, ErrModbusTCP)
}

// ModbusTCPRequest reads one holding register. A transparent gateway puts it on
// the serial line, where it is no family's request.
func ModbusTCPRequest(id protocol.ID) []byte {
	return []byte{
		0xF9, 0xF9, // any transaction number will do; this one is no Modbus address
		0, 0, // the protocol: Modbus
		0, 6, // the bytes that follow
		byte(id), 3, 0, 0, 0, 1,
	}
}

func answersModbusTCP(conn net.Conn, id protocol.ID) bool {
	if err := conn.SetDeadline(time.Now().Add(modbusTCPLimit)); err != nil {
		return false
	}
	request := ModbusTCPRequest(id)
	if _, err := conn.Write(request); err != nil {
		return false
	}
	const headerLen, exceptionLen, oneRegisterLen = 6, 3, 5
	header := make([]byte, headerLen)
	if _, err := io.ReadFull(conn, header); err != nil {
		return false
	}
	// An echo of the request differs from a reply only in this length.
	length := header[headerLen-1]
	return bytes.HasPrefix(request, header[:headerLen-1]) && (length == exceptionLen || length == oneRegisterLen)
}

// LostAdvice says, in a clause, what to do about a port that was lost, be it a gateway or an adapter.
func LostAdvice(port string) string {
	if IsAddress(port) {
		return "check the gateway's power and network connection"
	}
	return "check the adapter's cable"
}

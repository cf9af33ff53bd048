package port

import (
	"context"
	"net"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"time"
)

// gatewayPort is a serial line at the far end of a TCP connection.
type gatewayPort struct {
	conn   net.Conn
	reader *backgroundReader
}

func openGateway(ctx context.Context, name string) (protocol.Port, error) {
	conn, err := gateway.Dial(ctx, name)
	if err != nil {
		return nil, err
	}
	return &gatewayPort{conn: conn, reader: newBackgroundReader(conn, 2048)}, nil
}

func (p *gatewayPort) Read(buffer []byte, timeout time.Duration) (int, error) {
	return p.reader.Read(buffer, timeout)
}

func (p *gatewayPort) Write(data []byte) error {
	_, err := p.conn.Write(data)
	return err
}

// SetBaud does nothing: the rate is part of the gateway's own setup.
func (p *gatewayPort) SetBaud(int) error { return nil }

func (p *gatewayPort) Close() error {
	p.reader.stop()
	return p.conn.Close()
}

package scan_test

import (
	"bytes"
	"context"
	"io"
	"net"
	"packwright/app/connection"
	"packwright/app/scan"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/port"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// gatewayQuery reaches a listener on the loopback address. Its time-out is
// the longest there is, since these tests run in real time.
func gatewayQuery(t *testing.T, family *protocol.Family) (net.Listener, scan.Query) {
	t.Setenv(port.ListVariable, "")
	listener, err := gateway.Listen("127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	config := connection.Config{Ports: port.Host{}, Timeout: connection.LongestTimeout}
	return listener, scan.Query{Config: config, Port: gateway.Scheme + listener.Addr().String(), Family: family}
}

func TestAGatewayThatDropsTheConnectionIsLikeAnUnplug(t *testing.T) {
	family := tinyafe.Family()
	listener, q := gatewayQuery(t, family)
	line := sim.NewLine(family.Line, tinyafe.NewNetwork(1))
	ctx, stop := context.WithCancel(t.Context())
	served := make(chan error, 1)
	go func() {
		served <- gateway.Serve(ctx, listener, func() (protocol.Port, error) { return line.Open(family.Line.Baud) })
	}()

	conn, err := scan.First(ctx, q)
	require.NoError(t, err)
	defer conn.Close()
	module, err := conn.Hold(ctx, 1)
	require.NoError(t, err)

	first := conn.Driver()
	line.Unplug(0)
	reading, err := module.Read(ctx)
	require.NoError(t, err)
	require.Len(t, reading.Cells, 16)
	require.NotSame(t, first, conn.Driver(), "the connection was made again")

	other := tinyafe.NewNetwork(1)
	other.Modules[0].Serial[0]++
	line.Unplug(0)
	line.Swap(other)
	_, err = module.Read(ctx)
	require.ErrorIs(t, err, protocol.ErrOtherBoard)

	stop()
	require.NoError(t, <-served)
}

// serveModbusTCP hangs up on anything but Modbus TCP, which it answers with "no response from the board".
func serveModbusTCP(listener net.Listener) {
	for {
		client, err := listener.Accept()
		if err != nil {
			return
		}
		header := make([]byte, 4)
		_, err = io.ReadFull(client, header)
		if err == nil && bytes.HasSuffix(header, []byte{0, 0}) {
			_, _ = client.Write(append(header, 0, 3, 1, 0x83, 0x0B))
			_, _ = io.Copy(io.Discard, client)
		}
		_ = client.Close()
	}
}

func TestAGatewayInModbusTCPModeIsNamed(t *testing.T) {
	listener, q := gatewayQuery(t, tinyafe.Family())
	go serveModbusTCP(listener)
	_, err := scan.First(t.Context(), q)
	var notFound *scan.NotFound
	require.ErrorAs(t, err, &notFound)
	require.ErrorIs(t, notFound.PortError(), gateway.ErrModbusTCP)
}

func TestNoBoardAnswersTheModbusTCPRequest(t *testing.T) {
	for _, family := range families.All() {
		synctest.Test(t, func(t *testing.T) {
			if family.Manual {
				return // a CAN adapter answers any bad command with a bell
			}
			wire, err := sim.NewLine(family.Line, family.NewDemo()).Open(family.Line.Baud)
			require.NoError(t, err)
			for _, id := range family.Addresses.Searched() {
				require.NoError(t, wire.Write(gateway.ModbusTCPRequest(id)))
				n, err := wire.Read(make([]byte, 1), time.Second)
				require.NoError(t, err)
				require.Zero(t, n, "%s at ID %d", family.Name, id)
			}
		})
	}
}

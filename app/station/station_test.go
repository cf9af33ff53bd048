package station_test

import (
	"packwright/app/packtest"
	"packwright/app/scan"
	"packwright/app/station"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// The test fails too if Close leaves a goroutine behind.
func TestAdapterPluggedInLaterThenDisconnect(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(3))
		p.Bench.Pull(packtest.Port)
		s := station.New(p.Bench)
		defer s.Close()
		s.Connect(scan.Query{Config: p.Config()})
		time.Sleep(3500 * time.Millisecond)
		require.ErrorContains(t, s.State().Err, "no USB serial adapter")

		p.Bench.Plug(packtest.Port, p.Line)
		time.Sleep(1500 * time.Millisecond)
		require.NotNil(t, s.State().Live)
		live, err := s.AwaitPack(t.Context())
		require.NoError(t, err)
		require.Equal(t, []protocol.ID{1, 2, 3}, live.Conn.IDs())
		require.False(t, live.Monitor.Board(1).Stale)

		<-s.Disconnect()
		p.Line.Record()
		time.Sleep(5 * time.Second)
		require.Empty(t, p.Line.Requests())
		require.False(t, s.State().Active)
	})
}

func TestOpenNeedsNoBoardButAPort(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(0))
		s := station.New(p.Bench)
		defer s.Close()
		s.Open(scan.Query{Config: p.Config(), Port: "absent", Family: p.Family})
		_, err := s.AwaitPack(t.Context())
		require.ErrorContains(t, err, "does not exist")
		s.Open(scan.Query{Config: p.Config(), Port: packtest.Port, Family: p.Family})
		live, err := s.AwaitPack(t.Context())
		require.NoError(t, err)
		require.Empty(t, live.Conn.IDs())
	})
}

package connection_test

import (
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/app/packtest"
	"packwright/protocol"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func TestIDLists(t *testing.T) {
	ids, err := connection.ParseIDs("6, 1,4-6")
	require.NoError(t, err)
	require.Equal(t, "1, 4-6", connection.FormatIDs(ids))
	for _, text := range []string{"3-1", "256", "1,,2", "one", "-1"} {
		_, err := connection.ParseIDs(text)
		require.ErrorContains(t, err, "not a list of IDs", text)
	}
}

func TestAdapterRenamedWhileIdleIsFoundAndOthersAreLeftAlone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(1))
		bystander := sim.NewLine(p.Family.Line, tinyafe.NewNetwork(1))
		bystander.Record()
		p.Bench.Plug("ttyB", bystander)
		conn := p.Connect(t, 1)
		time.Sleep(time.Minute)
		p.Bench.Plug("ttyC", p.Bench.Pull(packtest.Port))
		_, err := conn.HoldSame(t.Context(), 1)
		require.NoError(t, err)
		require.Equal(t, "ttyC", conn.Port())
		require.Empty(t, bystander.Requests())
	})
}

func TestJobsGiveUpAfterFiveSecondsInAll(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(3))
		conn := p.Connect(t, 1, 2, 3)
		p.Bench.Pull(packtest.Port)
		start := time.Now()
		for _, id := range conn.IDs() {
			_, err := conn.Hold(t.Context(), id)
			require.ErrorIs(t, err, protocol.ErrPortLost)
		}
		require.Equal(t, 5*time.Second, time.Since(start).Round(100*time.Millisecond))
	})
}

func TestAnOldFailureDoesNotShortenTheNextJobsPatience(t *testing.T) {
	for _, meanwhile := range []struct {
		lasts  time.Duration
		polled bool
	}{{10 * time.Minute, true}, {time.Second, true}, {10 * time.Minute, false}} {
		synctest.Test(t, func(t *testing.T) {
			p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(1))
			conn := p.Connect(t, 1)
			p.Line.SetFaults(sim.Faults{Drop: 1})
			_, err := conn.Hold(t.Context(), 1)
			require.ErrorIs(t, err, protocol.ErrTimeout)

			p.Line.SetFaults(sim.Faults{})
			if meanwhile.polled {
				defer monitor.Start(conn, conn.IDs()).Stop()
			}
			time.Sleep(meanwhile.lasts)

			p.Line.SetFaults(sim.Faults{Drop: 1})
			time.AfterFunc(2*time.Second, func() { p.Line.SetFaults(sim.Faults{}) })
			_, err = conn.Hold(t.Context(), 1)
			require.NoError(t, err, "%+v", meanwhile)
		})
	}
}

func TestADeadLineCostsItsWaitOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(5))
		conn := p.Connect(t, 1, 2, 3, 4, 5)
		p.Line.SetFaults(sim.Faults{Drop: 1})
		start := time.Now()
		for _, id := range conn.IDs() {
			_, err := conn.Hold(t.Context(), id)
			require.ErrorIs(t, err, protocol.ErrTimeout)
		}
		require.Less(t, time.Since(start), 8*time.Second)
	})
}

func TestAnotherPackIsRefusedOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(2))
		conn, other := p.Connect(t, 1, 2), tinyafe.NewNetwork(2)
		other.Modules[0].Serial[0], other.Modules[1].Serial[0] = 1, 2
		p.Line.Swap(other)
		_, err := conn.HoldSame(t.Context(), 1)
		require.ErrorIs(t, err, connection.ErrOtherBoard)
		_, err = conn.HoldSame(t.Context(), 2)
		require.NoError(t, err)
	})
}

func TestAnswerFromAnotherPackAfterASilenceIsNotTaken(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ours, other := tinyafe.NewNetwork(1), tinyafe.NewNetwork(1)
		other.Modules[0].Serial[0]++
		p := packtest.New(t, tinyafe.Family(), ours)
		handle, err := p.Connect(t).Hold(t.Context(), 1)
		require.NoError(t, err)
		p.Break(packtest.Cut{Silent: true, For: 100 * time.Millisecond, Swaps: true}, 1, ours, other)
		_, err = handle.Read(t.Context())
		require.ErrorIs(t, err, connection.ErrOtherBoard)
	})
}

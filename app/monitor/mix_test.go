package monitor_test

import (
	"fmt"
	"math"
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

// heard is what one module has been asked, and when.
type heard struct{ cells, status, command20 []time.Time }

// listener is modules that note what they are asked.
type listener struct {
	*tinyafe.Network
	heard map[protocol.ID]*heard
}

func (l *listener) Serve(request []byte, now time.Time) (int, []byte) {
	used, reply := l.Network.Serve(request, now)
	h := l.heard[protocol.ID(request[0])]
	if h == nil || len(reply) == 0 {
		return used, reply
	}
	const firstStatus = 16
	switch command := request[1]; {
	case command == cmdCells:
		h.cells, h.command20 = append(h.cells, now), append(h.command20, now)
	case command == cmdRegisters && request[3] == 0:
		h.cells, h.status = append(h.cells, now), append(h.status, now)
	case command == cmdRegisters && request[3] == firstStatus:
		h.status = append(h.status, now)
	}
	return used, reply
}

// worst is how the module that fared worst was served.
type worst struct {
	cellsHz, statusHz       float64
	command20Gap, statusGap time.Duration
	wentStale               bool
}

func longestGap(start time.Time, times []time.Time) (longest time.Duration) {
	for _, at := range append(times, time.Now()) {
		longest, start = max(longest, at.Sub(start)), at
	}
	return longest
}

// behindAdapter polls modules for half a minute, through an adapter that holds each reply back.
func behindAdapter(t *testing.T, modules int, latency time.Duration) worst {
	const span = 30 * time.Second
	result := worst{cellsHz: math.Inf(1), statusHz: math.Inf(1)}
	synctest.Test(t, func(t *testing.T) {
		l := &listener{Network: tinyafe.NewNetwork(modules), heard: map[protocol.ID]*heard{}}
		p := packtest.New(t, tinyafe.Family(), l)
		p.Line.SetFaults(sim.Faults{Latency: latency})
		config := p.Config()
		config.Timeout = p.Family.Line.Timeout + latency
		conn, err := connection.Open(t.Context(), config, packtest.Port, p.Family)
		require.NoError(t, err)
		defer conn.Close()
		for _, module := range l.Modules {
			_, err := conn.Hold(t.Context(), module.ID)
			require.NoError(t, err)
		}
		m := monitor.Start(conn, nil)
		defer m.Stop()
		watch := func(duration time.Duration) {
			for start := time.Now(); time.Since(start) < duration; time.Sleep(100 * time.Millisecond) {
				for _, board := range m.Snapshot().Boards {
					result.wentStale = result.wentStale || board.HasReading() && board.Stale
				}
			}
		}
		watch(2*time.Second + 5*time.Duration(modules)*latency)
		p.Line.Touch(func() {
			for _, module := range l.Modules {
				l.heard[module.ID] = &heard{}
			}
		})
		start := time.Now()
		watch(span)
		p.Line.Touch(func() {
			for _, h := range l.heard {
				result.cellsHz = min(result.cellsHz, float64(len(h.cells))/span.Seconds())
				result.statusHz = min(result.statusHz, float64(len(h.status))/span.Seconds())
				result.command20Gap = max(result.command20Gap, longestGap(start, h.command20))
				result.statusGap = max(result.statusGap, longestGap(start, h.status))
			}
		})
	})
	return result
}

func TestMixBeatsReadingAllRegistersEveryTime(t *testing.T) {
	for _, c := range []struct {
		latency         time.Duration
		times, statusHz float64
	}{
		{0, 1.2, 2},
		{time.Millisecond, 1.3, 2},
		{4 * time.Millisecond, 1.12, 2},
		{16 * time.Millisecond, 1, 1.5},
	} {
		const modules, requestAndReply = 20, 8 + 63
		plainRound := modules * (tinyafe.Family().Line.WireTime(requestAndReply) + c.latency)
		got := behindAdapter(t, modules, c.latency)
		require.GreaterOrEqual(t, got.cellsHz*plainRound.Seconds(), c.times, c.latency)
		require.GreaterOrEqual(t, got.statusHz, c.statusHz, c.latency)
	}
}

func TestCommand20ReachesEveryModuleEveryTwoSeconds(t *testing.T) {
	for modules, latencies := range map[int][]time.Duration{
		1:  {16, 150, 400},
		3:  {16, 100, 250, 400},
		12: {16, 30, 70, 100},
		20: {4, 16, 18, 25, 40, 45, 60, 70},
	} {
		for _, ms := range latencies {
			name := fmt.Sprintf("%d modules, %d ms", modules, ms)
			got := behindAdapter(t, modules, ms*time.Millisecond)
			require.LessOrEqual(t, got.command20Gap, 2*time.Second, name)
			require.LessOrEqual(t, got.statusGap, 10*time.Second, name)
			require.False(t, got.wentStale, name)
		}
	}
}

func TestALineTooSlowForThatStillGivesStatusAndNothingGoesStale(t *testing.T) {
	got := behindAdapter(t, 20, 400*time.Millisecond)
	require.False(t, got.wentStale)
	require.Less(t, got.statusGap, 17*time.Second, "two rounds")
	require.Less(t, got.command20Gap, 17*time.Second, "two rounds")
}

func TestCombinedReadingsShowOnlyTheConfiguredCells(t *testing.T) {
	withMonitor(t, 20, func(t *testing.T, p polled) {
		p.Line.SetFaults(sim.Faults{Latency: 16 * time.Millisecond})
		module := p.network.Modules[4]
		p.Line.Touch(func() { module.Cells, module.Settings[0] = module.Cells[:12], 12 })
		time.Sleep(4 * time.Second)
		feed := p.Subscribe()
		for range 200 {
			if r := (<-feed.C).Reading; r.ID == module.ID {
				require.Equal(t, module.Cells, r.Cells)
				require.EqualValues(t, r.CellSum(), r.Values["voltage_v"])
			}
		}
	})
}

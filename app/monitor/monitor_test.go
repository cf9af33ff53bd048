package monitor_test

import (
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/app/packtest"
	"packwright/protocol"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

const cmdRegisters, cmdCells = 3, 20

type polled struct {
	*packtest.Pack
	*monitor.Monitor
	network *tinyafe.Network
	conn    *connection.Conn
}

// withMonitor also fails on a leaked goroutine, as synctest does.
func withMonitor(t *testing.T, modules int, test func(*testing.T, polled)) {
	synctest.Test(t, func(t *testing.T) {
		network := tinyafe.NewNetwork(modules)
		p := packtest.New(t, tinyafe.Family(), network)
		conn := p.Connect(t, p.Family.Addresses.Searched()[:modules]...)
		m := monitor.Start(conn, nil)
		defer m.Stop()
		time.Sleep(3 * time.Second)
		test(t, polled{p, m, network, conn})
	})
}

// rates gives each ID's requests a second for cells and for status, over the next ten seconds.
func (p polled) rates() (cells, status map[protocol.ID]float64) {
	p.Line.Record()
	time.Sleep(10 * time.Second)
	counts := map[byte]map[protocol.ID]float64{cmdCells: {}, cmdRegisters: {}}
	for _, request := range p.Line.Requests() {
		if byID := counts[request.Frame[1]]; byID != nil {
			byID[protocol.ID(request.Frame[0])] += 0.1
		}
	}
	return counts[cmdCells], counts[cmdRegisters]
}

func (p polled) remove(index int) *tinyafe.Module {
	module := p.network.Modules[index]
	p.Line.Touch(func() { p.network.Modules = slices.Delete(p.network.Modules, index, index+1) })
	return module
}

func TestRates(t *testing.T) {
	for modules, leastStatus := range map[int]float64{4: 9.5, 20: 2} {
		withMonitor(t, modules, func(t *testing.T, p polled) {
			cells, status := p.rates()
			require.Len(t, cells, modules)
			for id, rate := range cells {
				require.GreaterOrEqual(t, rate, 9.49)
				require.LessOrEqual(t, max(rate, status[id]), 10.11)
				require.GreaterOrEqual(t, status[id], leastStatus-0.01)
			}
			require.Zero(t, p.Sent(2, 5, 6, 7, 8, 16, 19), "looking changed something")
		})
	}
}

func TestStaleWithinThreePollsAndBack(t *testing.T) {
	withMonitor(t, 4, func(t *testing.T, p polled) {
		module := p.remove(1)
		time.Sleep(460 * time.Millisecond) // a period, then three polls and the last time-out
		require.True(t, p.Board(2).Stale)
		require.Equal(t, module.Cells, p.Board(2).Reading.Cells)
		require.False(t, p.Board(3).Stale)
		_, whole := p.Snapshot().StackVoltage()
		require.False(t, whole)
		p.Line.Touch(func() { p.network.Modules = append(p.network.Modules, module) })
		time.Sleep(500 * time.Millisecond)
		require.False(t, p.Board(2).Stale)
	})
}

func TestSilentModuleCostsTheOthersLittle(t *testing.T) {
	withMonitor(t, 20, func(t *testing.T, p polled) {
		before, _ := p.rates()
		p.remove(6)
		after, _ := p.rates()
		for id, rate := range before {
			if id != 7 {
				require.GreaterOrEqual(t, after[id], 0.9*rate)
			}
		}
	})
}

func TestReconnectsWithinTwoSeconds(t *testing.T) {
	for _, name := range []string{packtest.Port, "ttyB"} {
		withMonitor(t, 4, func(t *testing.T, p polled) {
			p.Bench.Pull(packtest.Port)
			stranger := tinyafe.NewNetwork(4)
			stranger.Modules[0].Serial[0]++
			time.Sleep(time.Second)
			p.Bench.Plug("tty0", sim.NewLine(p.Family.Line, stranger))
			time.Sleep(5 * time.Second)
			require.True(t, p.Snapshot().Lost)
			require.True(t, p.Board(1).Stale)
			p.Bench.Plug(name, p.Line)
			time.Sleep(2 * time.Second)
			require.Equal(t, name, p.Snapshot().Port)
			require.False(t, p.Board(4).Stale)
		})
	}
}

func TestPauseSilencesTheLineAndALaterModuleShowsUp(t *testing.T) {
	withMonitor(t, 2, func(t *testing.T, p polled) {
		p.SetPaused(true)
		time.Sleep(100 * time.Millisecond)
		p.rates()
		require.Empty(t, p.Line.Requests())
		require.True(t, p.Board(1).Stale)
		p.Line.Touch(func() { p.network.Modules = append(p.network.Modules, tinyafe.NewModule(3)) })
		p.SetPaused(false)
		time.Sleep(2 * time.Second)
		require.False(t, p.Board(3).Stale)
	})
}

func TestFullFeedMarksItsLoss(t *testing.T) {
	withMonitor(t, 20, func(t *testing.T, p polled) {
		feed := p.Subscribe()
		time.Sleep(12 * time.Second)
		for range cap(feed.C) {
			require.Zero(t, (<-feed.C).Dropped)
		}
		require.Positive(t, (<-feed.C).Dropped)
	})
}

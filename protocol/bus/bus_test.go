package bus_test

import (
	"context"
	"errors"
	"packwright/protocol"
	"packwright/protocol/bus"
	"packwright/protocol/modbus"
	"packwright/protocol/sim"
	"packwright/protocol/sim/simtest"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func read(id protocol.ID) protocol.Request { return modbus.Read(id, modbus.ReadHolding, 0, 1) }

// start connects to a line on which ID 1 answers, 2 garbles, 3 refuses and the rest are silent.
func start(t *testing.T) (*bus.Bus, *sim.Line, *bus.Log) {
	settings := protocol.Line{Baud: 115200, Gap: 100 * time.Microsecond, Timeout: 50 * time.Millisecond, Attempts: 3}
	line := sim.NewLine(settings, simtest.Script{
		{Request: read(1).Frame, Reply: modbus.Seal(1, 3, 2, 0, 7)},
		{Request: read(2).Frame, Reply: []byte{2, 3, 2, 0, 7, 0, 0}},
		{Request: read(3).Frame, Reply: modbus.Seal(3, 0x83, 2)},
	})
	line.Record()
	port, err := line.Open(settings.Baud)
	require.NoError(t, err)
	log := bus.NewLog(nil)
	b := bus.New(port, settings, log)
	t.Cleanup(b.Close)
	return b, line, log
}

func TestEachFailureHasItsOwnError(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, line, log := start(t)
		kinds := func(id protocol.ID) [4]bool {
			_, err := b.Do(t.Context(), read(id))
			return [4]bool{
				errors.Is(err, protocol.ErrChecksum), protocol.IsRefusal(err),
				errors.Is(err, protocol.ErrTimeout), errors.Is(err, protocol.ErrPortLost),
			}
		}
		require.Equal(t, [4]bool{}, kinds(1))
		require.Equal(t, [4]bool{0: true}, kinds(2))
		require.Equal(t, [4]bool{1: true}, kinds(3))
		require.Equal(t, [4]bool{2: true}, kinds(4))
		counters := log.Counters()
		require.Equal(t, []int{1, 3, 1, 3},
			[]int{counters[1].Replies, counters[2].Checksums, counters[3].Refusals, counters[4].Timeouts})
		line.Unplug(time.Second)
		require.Equal(t, [4]bool{3: true}, kinds(1))
	})
}

func TestPersonGoesAheadOfPolling(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, line, _ := start(t)
		var wg sync.WaitGroup
		for range 5 {
			wg.Go(func() { _, _ = b.Do(protocol.WithPriority(t.Context(), protocol.Poll), read(4)) })
		}
		time.Sleep(10 * time.Millisecond)
		_, err := b.Do(t.Context(), read(1))
		require.NoError(t, err)
		wg.Wait()
		require.Len(t, line.Requests(), 6)
		require.Equal(t, read(1).Frame, line.Requests()[1].Frame)
	})
}

func TestWhatIsSentOnlyOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, line, _ := start(t)
		sends := func(ctx context.Context, req protocol.Request) int {
			line.Record()
			_, err := b.Do(ctx, req)
			require.ErrorIs(t, err, protocol.ErrTimeout)
			return len(line.Requests())
		}
		once, single := read(4), protocol.WithSingleChanges(t.Context())
		once.Once = true
		require.Equal(t, 1, sends(t.Context(), once))
		require.Equal(t, 3, sends(t.Context(), modbus.Write(4, 0, 1)))
		require.Equal(t, 1, sends(single, modbus.Write(4, 0, 1)))
		require.Equal(t, 3, sends(single, read(4)))
	})
}

func TestCancelledRequestIsNotRetried(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, line, _ := start(t)
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		defer cancel()
		_, err := b.Do(ctx, read(4))
		require.ErrorIs(t, err, context.DeadlineExceeded)
		time.Sleep(time.Second)
		require.Len(t, line.Requests(), 1)
	})
}

func TestTheTimeoutFollowsTheLinesDelay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, line, log := start(t)
		polling := protocol.WithPriority(t.Context(), protocol.Poll)
		poll := func(times int) (failed int) {
			for range times {
				if _, err := b.Do(polling, read(1)); err != nil {
					failed++
				}
				time.Sleep(500 * time.Millisecond)
			}
			return failed
		}
		line.SetFaults(sim.Faults{Latency: 400 * time.Millisecond})
		require.Equal(t, 1, poll(20))
		latency, _ := log.Latency()
		require.Equal(t, 400*time.Millisecond, latency.Round(time.Millisecond))

		line.SetFaults(sim.Faults{})
		require.Zero(t, poll(30))
		require.Equal(t, 50*time.Millisecond, log.Timeout(protocol.Line{Timeout: 50 * time.Millisecond}))
	})
}

func TestOverheardListensFirstAndForgets(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b, line, _ := start(t)
		line.SetFaults(sim.Faults{Chatter: []byte("~90"), Echo: true})
		began := time.Now()
		heard, err := b.Overheard(t.Context(), 600*time.Millisecond)
		require.NoError(t, err)
		require.Contains(t, string(heard), "~90")
		require.Equal(t, 600*time.Millisecond, time.Since(began).Round(10*time.Millisecond))
		require.Empty(t, line.Requests())

		line.SetFaults(sim.Faults{Echo: true})
		time.Sleep(6 * time.Second)
		_, err = b.Do(t.Context(), read(1))
		require.NoError(t, err)
		heard, err = b.Overheard(t.Context(), 600*time.Millisecond)
		require.NoError(t, err)
		require.Empty(t, heard)
	})
}

// stuckPort is a driver whose reads never return.
type stuckPort struct {
	protocol.Port
	release chan struct{}
}

func (p stuckPort) Read([]byte, time.Duration) (int, error) {
	<-p.release
	return 0, nil
}

func (stuckPort) Close() error { return nil }

func TestAReadThatNeverReturnsLosesThePort(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		port := stuckPort{release: make(chan struct{})}
		defer close(port.release)
		b := bus.New(port, protocol.Line{Baud: 9600, Attempts: 1}, bus.NewLog(nil))
		_, err := b.Do(t.Context(), read(1))
		require.ErrorIs(t, err, protocol.ErrPortLost)
	})
}

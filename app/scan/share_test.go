package scan_test

import (
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/app/packtest"
	"packwright/app/scan"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func TestASweepLeavesMuchOfASlowLineToThePolls(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(4))
		config := p.Config()
		config.Timeout = 250 * time.Millisecond
		conn, err := connection.Open(t.Context(), config, packtest.Port, p.Family)
		require.NoError(t, err)
		defer conn.Close()
		p.Line.SetFaults(sim.Faults{Latency: 30 * time.Millisecond})
		_, err = conn.Hold(t.Context(), 1)
		require.NoError(t, err)
		m := monitor.Start(conn, nil)
		defer m.Stop()

		before, start := conn.Log.Activity().Received, time.Now()
		require.NoError(t, scan.Sweep(t.Context(), conn, nil))
		require.Len(t, conn.IDs(), 4)
		answered := time.Duration(conn.Log.Activity().Received-before) * conn.Log.Counters()[1].RoundTrip
		require.Greater(t, answered.Seconds()/time.Since(start).Seconds(), 1.0/3, "half, but for the last retries")
	})
}

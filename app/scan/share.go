package scan

import (
	"context"
	"packwright/app/connection"
	"packwright/protocol"
	"time"
)

// askFairly is ask, and keeps a sweep to about half of a line that is being polled.
// Requests take turns, so on a slow line each poll would wait out a whole silence.
func (s *sweep) askFairly(ctx context.Context, id protocol.ID) error {
	start, received := time.Now(), s.conn.Log.Activity().Received
	err := s.ask(ctx, id)
	polled := !s.firstOnly && s.conn.Log.Activity().Received > received
	if !polled || s.conn.Heard(id) {
		return err
	}
	// One poll came before the silence and one is due after it, even with no pause.
	if pause := time.Since(start) - 2*s.pollTime(); pause > s.conn.Family.Period/2 {
		_ = connection.Sleep(ctx, pause) // the caller checks the context
	}
	return err
}

// pollTime is how long a known board's answer occupies the line.
func (s *sweep) pollTime() time.Duration {
	var longest time.Duration
	for _, counters := range s.conn.Log.Counters() {
		longest = max(longest, counters.RoundTrip)
	}
	return longest + s.conn.Line.Gap
}

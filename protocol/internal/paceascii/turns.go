package paceascii

import (
	"context"
	"packwright/protocol"
	"time"
)

const (
	// betweenSteps is longer than a job takes to come back with its next step.
	betweenSteps = 100 * time.Millisecond
	// jobSpell is how long a job may keep polling waiting. It leaves eight packs a reading every 4 s.
	jobSpell = 1100 * time.Millisecond
)

// turns gives the line, and the driver's state, to one caller at a time. The
// worker alone would alternate a job's requests with polls, and a poll of a
// bank takes ten times as long as such a request.
type turns struct {
	taken chan struct{}
	// The rest belongs to whoever has the turn.
	jobEnded, pollEnded time.Time
	pollTook            time.Duration
}

func newTurns() *turns { return &turns{taken: make(chan struct{}, 1)} }

// do runs step when its turn has come.
func (t *turns) do(ctx context.Context, step func() error) error {
	priority := protocol.PriorityOf(ctx)
	if err := t.take(ctx, priority); err != nil {
		return err
	}
	start := time.Now()
	err := step()
	switch priority {
	case protocol.Person:
		t.jobEnded = time.Now()
	case protocol.Poll:
		t.pollEnded, t.pollTook = time.Now(), time.Since(start)
	case protocol.Search:
	}
	<-t.taken
	return err
}

func (t *turns) take(ctx context.Context, priority protocol.Priority) error {
	for {
		select {
		case t.taken <- struct{}{}:
		case <-ctx.Done():
			return ctx.Err()
		}
		jobIsOn := time.Since(t.jobEnded) < betweenSteps
		overdue := time.Since(t.pollEnded) > max(jobSpell, t.pollTook/2)
		if priority == protocol.Person || !jobIsOn || overdue {
			return nil
		}
		<-t.taken
		if err := pause(ctx, betweenSteps); err != nil {
			return err
		}
	}
}

func pause(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

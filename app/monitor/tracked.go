package monitor

import (
	"fmt"
	"packwright/app/events"
	"packwright/protocol"
	"time"
)

const (
	// staleAfter is how many polls in a row a board may miss.
	staleAfter = 3
	// quickRetries is how many more it gets before it is asked only now and then.
	quickRetries = 3
	rateWindow   = 2 * time.Second
)

// tracked is a board and its place in the schedule. Only the poller changes it,
// and holds the monitor's lock to change Board.
type tracked struct {
	Board
	// needsWhole is set until a whole reading comes: at first, and after a doubt.
	needsWhole bool
	// needsIdentity is set when the board may have been exchanged.
	needsIdentity bool
	// lost is set once its silence has been logged.
	lost bool

	due, statusDue       time.Time
	statusAt             time.Time
	misses, statusMisses int

	counted      int
	countedSince time.Time
}

// tooOld is the age at which a reading is stale even if no poll has failed,
// as when a long job has the line.
func (t *tracked) tooOld(period time.Duration) time.Duration {
	const slowestRound = 8 * time.Second
	if t.Rate == 0 {
		return slowestRound
	}
	interval := time.Duration(float64(time.Second) / t.Rate)
	return max(staleAfter*max(period, interval), time.Second)
}

func (t *tracked) countReading(now time.Time) {
	if t.countedSince.IsZero() {
		t.counted, t.countedSince = 0, now
		return
	}
	t.counted++
	if elapsed := now.Sub(t.countedSince); elapsed >= rateWindow {
		t.Rate = float64(t.counted) / elapsed.Seconds()
		t.counted, t.countedSince = 0, now
	}
}

// logChanges adds an event for each alarm and state that differs between two readings.
func logChanges(log *events.Log, family *protocol.Family, before, after protocol.Reading) {
	for _, flag := range family.Flags {
		if !flag.Kind.IsAlarm() || before.Flags[flag.Key] == after.Flags[flag.Key] {
			continue
		}
		if after.Flags[flag.Key] {
			log.Add(events.Raised, family.Board(after.ID), flag.Label+" raised")
		} else {
			log.Add(events.Cleared, family.Board(after.ID), flag.Label+" cleared")
		}
	}
	if before.State != after.State && before.State != "" {
		log.Add(events.State, family.Board(after.ID), fmt.Sprintf("State went from %s to %s", family.StateLabel(before), family.StateLabel(after)))
	}
}

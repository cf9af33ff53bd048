package monitor

import "time"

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
	// loggedUnreadable and loggedImpossible keep a lasting fault to one event.
	loggedUnreadable, loggedImpossible bool

	due, statusDue time.Time
	// cellsAt is when its latest plain cell read began, and statusAt when its latest status came.
	cellsAt, statusAt time.Time
	// statusBeat is when status should next come with the cells.
	statusBeat time.Time
	// took is how long its latest poll lasted.
	took                 time.Duration
	misses, statusMisses int

	counted      int
	countedSince time.Time
}

// restart makes the board prove who it is and give a whole reading before it is trusted again.
func (t *tracked) restart() {
	t.Stale, t.needsWhole, t.needsIdentity, t.countedSince = true, true, true, time.Time{}
}

// tooOld is the age at which a reading is stale even if no poll has failed, as
// when a long job has the line. A round is how long the line needs for all boards.
func (t *tracked) tooOld(round time.Duration) time.Duration {
	const untilMeasured = 8 * time.Second
	if t.Rate == 0 {
		return max(staleAfter*round, untilMeasured)
	}
	interval := time.Duration(float64(time.Second) / t.Rate)
	return max(staleAfter*max(round, interval), time.Second)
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

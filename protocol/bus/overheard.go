package bus

import (
	"slices"
	"time"
)

const (
	// overheardFor lets another master be forgotten once the cable has been moved.
	overheardFor  = 5 * time.Second
	overheardKept = 64 // runs of stray bytes
)

// Follow counts what an earlier log overheard, and for how long it listened,
// as this one's. Both must be of one open port at one baud rate.
func (l *Log) Follow(earlier *Log) {
	earlier.mu.Lock()
	overheard, since := slices.Clone(earlier.overheard), earlier.listeningSince
	earlier.mu.Unlock()

	l.mu.Lock()
	defer l.mu.Unlock()
	l.overheard, l.listeningSince = append(overheard, l.overheard...), since
}

// startListening forgets what was overheard: a port that is opened again may lead elsewhere.
func (l *Log) startListening() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.overheard, l.listeningSince = nil, time.Now()
}

func (l *Log) listenedFor() time.Duration {
	l.mu.Lock()
	defer l.mu.Unlock()
	return time.Since(l.listeningSince)
}

func (l *Log) keepOverheard(stray Frame) {
	l.overheard = latest(append(l.overheard, stray), overheardKept)
}

func (l *Log) overheardLately() []byte {
	l.mu.Lock()
	defer l.mu.Unlock()
	var heard []byte
	for _, stray := range l.overheard {
		if time.Since(stray.Time) <= overheardFor {
			heard = append(heard, stray.Bytes...)
		}
	}
	return heard
}

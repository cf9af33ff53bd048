package history

import (
	"math"
	"slices"
)

const (
	// trackOverhead is a track's bookkeeping, counted in channels.
	trackOverhead = 3
	// shortestGap, in ms, keeps a few missed polls from breaking the line.
	shortestGap = 1500
)

// track is a set of channels that are measured together, kept at several resolutions.
type track struct {
	// tiers run from fine to coarse. The last widens to hold everything.
	tiers       []*tier
	first, last int64 // Unix ms
	previous    int64 // the time of the row added last
	// intervals holds the latest times between rows. Their median is the
	// track's own pace, by which a slow board is told from a silent one.
	intervals [5]int64
	added     int
	patience  int64
	broken    bool
}

func newTrack(channels int) track {
	t := track{first: math.MaxInt64, last: math.MinInt64, broken: true}
	// With 2048 slots: 7 minutes, 68 minutes, 6.8 hours, 27 hours, and the rest.
	for _, width := range []int64{200, 2_000, 12_000, 48_000, 96_000} {
		t.tiers = append(t.tiers, &tier{width: width, channels: channels})
	}
	return t
}

func (t *track) reserve() {
	for _, tier := range t.tiers {
		tier.reserve()
	}
}

func (t *track) add(at int64, row []int32) {
	t.learnPace(at)
	joined := t.continuesTo(at)
	t.first, t.last = min(t.first, at), max(t.last, at)
	for widest := &t.tiers[len(t.tiers)-1]; !(*widest).reaches(t.first, t.last); {
		*widest = (*widest).doubled()
	}
	for _, tier := range t.tiers {
		tier.add(at, row)
		if joined {
			tier.join(min(t.previous, at), max(t.previous, at))
		}
	}
	t.previous, t.broken = at, false
}

func (t *track) learnPace(at int64) {
	if t.added > 0 && at == t.previous {
		return
	}
	t.patience = shortestGap
	if t.added > 0 {
		t.intervals[(t.added-1)%len(t.intervals)] = distance(at, t.previous)
		sorted, n := t.intervals, min(t.added, len(t.intervals))
		slices.Sort(sorted[:n])
		t.patience = max(shortestGap, sorted[(n-1)/2]*7/2)
	}
	t.added++
}

func (t *track) continuesTo(at int64) bool {
	return !t.broken && distance(at, t.previous) <= t.patience
}

func distance(a, b int64) int64 { return max(a-b, b-a) }

// finest picks the finest tier that still holds the time from.
func (t *track) finest(from int64) *tier {
	for _, tier := range t.tiers {
		if tier.reaches(max(from, t.first), t.last) {
			return tier
		}
	}
	return t.tiers[len(t.tiers)-1]
}

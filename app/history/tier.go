package history

import (
	"math"
	"slices"
)

const (
	absent     = math.MinInt32
	slots      = 2048
	chunkSlots = 64
)

// span is the lowest and highest of some values.
type span struct{ low, high int32 }

func emptySpan() span { return span{math.MaxInt32, math.MinInt32} }

func (s span) filled() bool { return s.low <= s.high }

func (s *span) add(v int32) { s.merge(span{v, v}) }

func (s *span) merge(other span) { s.low, s.high = min(s.low, other.low), max(s.high, other.high) }

// tier is a ring of buckets of equal width. Bucket n begins at n × width.
type tier struct {
	width    int64 // ms
	channels int
	chunks   [slots / chunkSlots]*chunk // allocated on first use, unless reserved
}

type chunk struct {
	stamps [chunkSlots]stamp
	spans  []span
}

// newChunk writes to all of the chunk, so that the system hands over the memory now.
func newChunk(channels int) *chunk {
	c := &chunk{spans: slices.Repeat([]span{emptySpan()}, chunkSlots*channels)}
	for i := range c.stamps {
		c.stamps[i].bucket = unused
	}
	return c
}

// stamp says which bucket a slot holds, and the last bucket that its values
// stand for: the one before the next reading, unless there was a gap.
type stamp struct{ bucket, until int64 }

const unused = math.MinInt64

func floorDiv(a, b int64) int64 {
	if a < 0 {
		a -= b - 1
	}
	return a / b
}

func (t *tier) bucket(at int64) int64 { return floorDiv(at, t.width) }

func (t *tier) reaches(from, last int64) bool { return t.bucket(last)-t.bucket(from) < slots }

func (t *tier) reserve() {
	for i, c := range t.chunks {
		if c == nil {
			t.chunks[i] = newChunk(t.channels)
		}
	}
}

// find returns a bucket, or nil if the ring does not hold it.
func (t *tier) find(bucket int64) (*stamp, []span) {
	slot := int(bucket & (slots - 1))
	c, i := t.chunks[slot/chunkSlots], slot%chunkSlots
	if c == nil || c.stamps[i].bucket != bucket {
		return nil, nil
	}
	return &c.stamps[i], c.spans[i*t.channels:][:t.channels]
}

// claim is find, but takes the slot from an older bucket.
func (t *tier) claim(bucket int64) (*stamp, []span) {
	slot := int(bucket & (slots - 1))
	c, i := t.chunks[slot/chunkSlots], slot%chunkSlots
	if c == nil {
		c = newChunk(t.channels)
		t.chunks[slot/chunkSlots] = c
	}
	if c.stamps[i].bucket < bucket {
		c.stamps[i] = stamp{bucket, bucket}
		for j := range t.channels {
			c.spans[i*t.channels+j] = emptySpan()
		}
	}
	return t.find(bucket)
}

func (t *tier) add(at int64, row []int32) {
	_, spans := t.claim(t.bucket(at))
	for i := range spans {
		if row[i] != absent {
			spans[i].add(row[i])
		}
	}
}

// join notes that nothing is missing between two readings.
func (t *tier) join(earlier, later int64) {
	if s, _ := t.find(t.bucket(earlier)); s != nil {
		s.until = max(s.until, t.bucket(later)-1)
	}
}

// doubled returns the same data in buckets twice as wide.
func (t *tier) doubled() *tier {
	wider := &tier{width: 2 * t.width, channels: t.channels}
	for _, c := range t.chunks {
		if c == nil {
			continue
		}
		for i, old := range c.stamps {
			if old.bucket == unused {
				continue
			}
			s, spans := wider.claim(floorDiv(old.bucket, 2))
			s.until = max(s.until, floorDiv(old.until, 2))
			for j := range spans {
				spans[j].merge(c.spans[i*t.channels+j])
			}
		}
	}
	return wider
}

package records_test

import (
	"context"
	"packwright/app/packtest"
	"packwright/internal/app/records"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/sim"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

const demoRecords = 60

func withBank(t *testing.T, test func(*testing.T, *packtest.Pack)) {
	family, err := families.Named("pace-ascii")
	require.NoError(t, err)
	synctest.Test(t, func(t *testing.T) { test(t, packtest.New(t, family, family.NewDemo())) })
}

func TestEveryRecordComesOnceAndNewestFirst(t *testing.T) {
	for _, faults := range []sim.Faults{{}, {Seed: 3, Drop: 0.08, Stall: 0.05, StallFor: time.Second, Echo: true}} {
		withBank(t, func(t *testing.T, pack *packtest.Pack) {
			conn := pack.Connect(t, 1)
			pack.Line.SetFaults(faults)
			var totals []int
			h, err := records.Read(t.Context(), conn, 1, func(h records.History) { totals = append(totals, h.Total) })
			require.NoError(t, err)
			require.True(t, h.Complete)
			require.NotEmpty(t, h.Clock)
			require.Len(t, h.Records, demoRecords)
			for i, older := range h.Records[1:] {
				require.Less(t, older.Time, h.Records[i].Time)
			}
			require.Len(t, totals, demoRecords, "each is told as it arrives")
			require.Equal(t, []int{0, demoRecords}, slices.Compact(totals), "progress has the true total")
		})
	}
}

func TestCancellingKeepsWhatWasRead(t *testing.T) {
	withBank(t, func(t *testing.T, pack *packtest.Pack) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		h, err := records.Read(ctx, pack.Connect(t), 1, func(h records.History) {
			if len(h.Records) == 4 {
				cancel()
			}
		})
		require.ErrorIs(t, err, context.Canceled)
		require.Len(t, h.Records, 4)
		require.False(t, h.Complete)
	})
}

func TestARelayedPackIsNotGivenTheCabledOnesRecords(t *testing.T) {
	withBank(t, func(t *testing.T, pack *packtest.Pack) {
		h, err := records.Read(t.Context(), pack.Connect(t), 2, func(records.History) {})
		require.ErrorIs(t, err, protocol.ErrReadOnly)
		require.ErrorContains(t, err, "move the cable")
		require.Empty(t, h.Records)
	})
}

// growing is a board that stores a record while its third is being read.
type growing struct {
	protocol.Driver
	times []protocol.BoardTime
}

func (g *growing) ReadClock(context.Context, protocol.ID) (protocol.BoardTime, error) {
	return "", &protocol.Refusal{}
}

func (g *growing) ReadRecord(_ context.Context, _ protocol.ID, i uint16) (protocol.StoredRecord, bool, error) {
	if i == 2 && g.times[0] == "c" {
		g.times = slices.Insert(g.times, 0, "d")
	}
	if int(i) >= len(g.times) {
		return protocol.StoredRecord{}, false, nil
	}
	return protocol.StoredRecord{Time: g.times[i]}, true, nil
}

func TestOnlyARepeatThatTheReadingCausedIsDropped(t *testing.T) {
	for _, stored := range [][]protocol.BoardTime{{"c", "b", "a"}, {"b", "b", "a"}} {
		withBank(t, func(t *testing.T, pack *packtest.Pack) {
			newDriver := pack.Family.NewDriver
			pack.Family = new(*pack.Family)
			pack.Family.NewDriver = func(link protocol.Link, options protocol.Options) protocol.Driver {
				return &growing{newDriver(link, options), slices.Clone(stored)}
			}
			h, err := records.Read(t.Context(), pack.Connect(t), 1, func(records.History) {})
			require.NoError(t, err)
			var got []protocol.BoardTime
			for _, record := range h.Records {
				got = append(got, record.Time)
			}
			require.Equal(t, stored, got)
		})
	}
}

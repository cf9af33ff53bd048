package monitor_test

import (
	"context"
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/app/packtest"
	"packwright/protocol"
	"packwright/protocol/pace"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// relay is a driver whose one slow reply holds every pack, and serves them for a second.
type relay struct{ repliedAt time.Time }

func (*relay) Probe(context.Context, protocol.ID) error { return nil }

func (*relay) Identify(context.Context, protocol.ID) (protocol.Identity, error) {
	return protocol.Identity{}, nil
}

func (r *relay) Read(ctx context.Context, id protocol.ID) (protocol.Reading, error) {
	if time.Since(r.repliedAt) > time.Second {
		if err := connection.Sleep(ctx, 2500*time.Millisecond); err != nil {
			return protocol.Reading{}, err
		}
		r.repliedAt = time.Now()
	}
	return protocol.Reading{ID: id, Time: r.repliedAt}, nil
}

func TestOneLongReplyForAllPacksLeavesNoneStaleAndNoneRepeated(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		family, ids := pace.Family(), []protocol.ID{1, 2, 3, 4, 5, 6, 7, 8}
		family.NewDriver = func(protocol.Link, protocol.Options) protocol.Driver { return &relay{} }
		m := monitor.Start(packtest.New(t, family, family.NewDemo()).Connect(t, ids...), ids)
		feed := m.Subscribe()
		time.Sleep(3 * time.Second)
		for range 300 {
			for _, board := range m.Snapshot().Boards {
				require.False(t, board.Stale)
			}
			time.Sleep(100 * time.Millisecond)
		}
		m.Stop()
		latest := map[protocol.ID]time.Time{}
		for sample := range feed.C {
			require.True(t, sample.Reading.Time.After(latest[sample.Reading.ID]))
			latest[sample.Reading.ID] = sample.Reading.Time
		}
		require.Len(t, latest, len(ids))
	})
}

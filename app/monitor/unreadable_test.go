package monitor_test

import (
	"packwright/app/monitor"
	"packwright/protocol"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func (p polled) setCells(index int, cells []protocol.Millivolts) {
	p.Line.Touch(func() { p.network.Modules[index].Cells = cells })
	time.Sleep(1500 * time.Millisecond)
}

func TestAnUnreadableBoardStaysListedWithNoValues(t *testing.T) {
	withMonitor(t, 3, func(t *testing.T, p polled) {
		sound := p.network.Modules[1].Cells
		plain, all := p.Subscribe(), p.Subscribe()
		all.IncludeUnreadable()
		p.setCells(1, slices.Repeat([]protocol.Millivolts{25000}, 16))

		board, listed := p.Snapshot().Board(2)
		require.True(t, listed && board.Unreadable() && board.Stale && board.Faulty(p.Family))
		require.False(t, board.HasReading())
		require.ErrorContains(t, board.Problem, "25.000 V")
		_, whole := p.Snapshot().StackVoltage()
		require.False(t, whole)

		placeholders := func(feed *monitor.Feed) (count int) {
			feed.Close()
			for sample := range feed.C {
				if sample.Unreadable {
					require.Empty(t, sample.Reading.Cells)
					count++
				}
			}
			return count
		}
		require.Zero(t, placeholders(plain))
		require.Equal(t, 2, placeholders(all))

		p.setCells(1, sound)
		require.False(t, p.Board(2).Stale || p.Board(2).Unreadable())
	})
}

func TestAnOpenWireIsAFaultyReadingAndItsEventNamesTheCell(t *testing.T) {
	withMonitor(t, 2, func(t *testing.T, p polled) {
		cells := slices.Clone(p.network.Modules[0].Cells)
		cells[7], cells[8] = 0, 7400
		p.setCells(0, cells)
		board := p.Board(1)
		note, impossible := board.Reading.Impossible()
		require.True(t, impossible && !board.Stale && !note.BlocksWrites)
		require.Equal(t, cells, board.Reading.Cells)

		var texts []string
		logged, _ := p.conn.Events.Since(0)
		for _, event := range logged {
			texts = append(texts, event.Text)
		}
		require.Contains(t, texts, "Cell over-voltage raised: cell 9, 7.400 V")
		require.Contains(t, texts, note.Text)
	})
}

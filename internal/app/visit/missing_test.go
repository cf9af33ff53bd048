package visit

import (
	"packwright/app/home"
	"packwright/app/inspect"
	"packwright/app/report"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"packwright/protocol/pace"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAMissingRelayedPackIsNotNamed(t *testing.T) {
	book, family := logbook.Open(home.Dir(t.TempDir())), pace.Family()
	// visit inspects a bank whose packs have these first cells.
	visit := func(cells ...protocol.Millivolts) report.Report {
		e := inspect.Evidence{Family: family, Started: time.Now()}
		for i, mv := range cells {
			b := inspect.Board{ID: protocol.ID(i + 1), Identity: protocol.Identity{Relayed: true}, Readings: 1}
			if i == 0 {
				b.Identity = protocol.Identity{Serial: "A17"}
			}
			b.Last.Cells = []protocol.Millivolts{mv, 3500, 3500}
			e.Boards = append(e.Boards, b)
		}
		r := report.Report{Evidence: e, Result: inspect.Result{Verdict: inspect.Pass}}
		_, warnings := Enter(book, logbook.Sighting{Family: family, Line: Line(e)}, &r, nil)
		require.Empty(t, warnings)
		return r
	}
	visit(3500, 3500, 3450)
	r := visit(3500, 3450)
	require.Len(t, r.Result.Findings, 1, "the third pack's low cell is no drift of the second's")
	assert.Nil(t, r.Result.Findings[0].ID)
	assert.Contains(t, r.Result.Findings[0].Evidence, "3 packs for this bank, and 2 answered")
	assert.Equal(t, []report.Difference{{Place: "Whole pack", What: "Packs that answer", Before: "3", Now: "2"}},
		r.Differences)
}

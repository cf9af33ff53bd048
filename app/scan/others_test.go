package scan_test

import (
	"context"
	"packwright/app/packtest"
	"packwright/app/scan"
	"packwright/protocol"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// searchBeside finds three modules on ttyA, with other boards on ttyB.
func searchBeside(t *testing.T, line *sim.Line, ids ...protocol.ID) (scan.Query, *scan.Others) {
	p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(3))
	p.Bench.Plug("ttyB", line)
	q, start := scan.Query{Config: p.Config(), LastPort: packtest.Port, IDs: ids}, time.Now()
	conn, others, err := scan.FirstAndOthers(t.Context(), q)
	require.NoError(t, err)
	t.Cleanup(conn.Close)
	t.Cleanup(others.Stop)
	require.Equal(t, packtest.Port, conn.Port())
	require.Less(t, time.Since(start), 100*time.Millisecond, "the first pack waited for the other port")
	return q, others
}

func modules(ids ...protocol.ID) *sim.Line {
	network := &tinyafe.Network{}
	for _, id := range ids {
		network.Modules = append(network.Modules, tinyafe.NewModule(id))
	}
	return sim.NewLine(tinyafe.Family().Line, network)
}

func TestAnotherPackOfAnyFamilyIsSeen(t *testing.T) {
	eachFamily(t, func(t *testing.T, p *packtest.Pack, _ scan.Query) {
		if p.Family.Manual {
			return
		}
		q, others := searchBeside(t, p.Line)
		elsewhere := others.Wait(t.Context())
		require.True(t, elsewhere.Ambiguous())
		require.Len(t, elsewhere.Packs, 1)

		conn := connect(t, elsewhere.Packs[0].Query(q))
		require.NoError(t, scan.Complete(t.Context(), conn, nil, nil))
		require.Equal(t, p.Family.Name, conn.Family.Name)
		require.Equal(t, scan.PackOf(conn), elsewhere.Packs[0])
	})
}

func TestAnotherPackCountsAtUnusualIDsAndWithoutTheNamedOne(t *testing.T) {
	for _, named := range [][]protocol.ID{nil, {2}} {
		synctest.Test(t, func(t *testing.T) {
			_, others := searchBeside(t, modules(19, 20), named...)
			require.Equal(t, []string{"There is another pack on ttyB: Tiny AFE, modules 19, 20."},
				others.Wait(t.Context()).Notes())
		})
	}
}

func TestTwinsOnAnotherPortAreADoubt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		twins := &tinyafe.Network{Modules: []*tinyafe.Module{tinyafe.NewModule(1), tinyafe.NewModule(1)}}
		twins.Modules[1].Serial[0]++
		_, others := searchBeside(t, sim.NewLine(tinyafe.Family().Line, twins))
		elsewhere := others.Wait(t.Context())
		require.True(t, elsewhere.Ambiguous())
		require.Contains(t, elsewhere.Notes()[0], "Something answers on ttyB too")
	})
}

func TestASilentPortIsCalledSilentOnlyOnceItHasBeenSearched(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		_, others := searchBeside(t, modules())
		soon, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		require.Equal(t, scan.Elsewhere{Unfinished: []string{"ttyB"}}, others.Wait(soon))
		require.Equal(t, scan.Elsewhere{Silent: []string{"ttyB"}}, others.Wait(t.Context()))
		require.Less(t, time.Since(start), 6*time.Second)
	})
	synctest.Test(t, func(t *testing.T) {
		_, others := searchBeside(t, modules())
		time.Sleep(time.Second)
		others.Stop()
		require.Equal(t, scan.Elsewhere{Unfinished: []string{"ttyB"}}, others.Wait(t.Context()))
	})
}

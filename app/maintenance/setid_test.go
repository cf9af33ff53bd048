package maintenance_test

import (
	"fmt"
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/monitor"
	"packwright/app/packtest"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

const cmdReset, cmdWriteID = 2, 5

type pack struct {
	*packtest.Pack
	network *tinyafe.Network
	job     settings.Job
}

// modules makes a network with the given IDs. Serial numbers go by batch and place.
func modules(batch byte, ids ...protocol.ID) *tinyafe.Network {
	network := tinyafe.NewNetwork(len(ids))
	for i, m := range network.Modules {
		m.ID, m.Serial[0] = ids[i], batch
	}
	return network
}

func idsOf(network *tinyafe.Network) (ids []protocol.ID) {
	for _, m := range network.Modules {
		ids = append(ids, m.ID)
	}
	return ids
}

func withPack(t *testing.T, ids []protocol.ID, test func(*testing.T, *pack)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		p := &pack{network: modules(1, ids...)}
		p.Pack = packtest.New(t, tinyafe.Family(), p.network)
		p.job = settings.Job{Conn: p.Connect(t), Home: p.Home}
		test(t, p)
	})
}

func TestIDChangeCutAtEveryRequest(t *testing.T) {
	const to = 7
	for from, ids := range map[protocol.ID][]protocol.ID{0: {0}, 2: {1, 2, 3}} {
		requests := 0
		prepare := func(t *testing.T, p *pack) {
			if from != 0 {
				_, err := p.job.Conn.Hold(t.Context(), from)
				require.NoError(t, err)
			}
			p.Line.Record()
		}
		withPack(t, ids, func(t *testing.T, p *pack) {
			prepare(t, p)
			entry, err := maintenance.SetID(t.Context(), p.job, from, to)
			require.NoError(t, err)
			require.True(t, entry.OK())
			requests = len(p.Line.Requests())
		})
		for _, cut := range packtest.Cuts() {
			t.Run(fmt.Sprintf("from=%d,%s", from, cut), func(t *testing.T) {
				t.Parallel()
				for at := 1; at <= requests; at++ {
					withPack(t, ids, func(t *testing.T, p *pack) {
						t.Logf("cut at request %d of %d", at, requests)
						prepare(t, p)
						other := modules(2, 1, 2, 3)
						if at > requests-7 { // a pack that has the new ID, to tempt a false success
							other = modules(2, 1, 2, to)
						}
						otherIDs, ours := idsOf(other), p.network.Modules[len(ids)/2]
						p.Break(cut, at, p.network, other)
						entry, _ := maintenance.SetID(t.Context(), p.job, from, to)

						// A factory module is silent anyway, so a cut that lasts to the end of
						// the guard shows no sign. That is why the user is asked.
						if unseen := from == 0 && cut.Silent && at > requests-32; !unseen {
							require.Equal(t, otherIDs, idsOf(other), "another pack was renumbered")
						}
						require.LessOrEqual(t, p.Sent(cmdWriteID), 1)
						if entry.OK() {
							require.EqualValues(t, to, ours.ID, "false success")
							require.Equal(t, fmt.Sprintf("%X", ours.Serial), entry.Boards[0].Serial)
						}
						if ours.ID == to {
							entries, err := journal.Read(p.Home)
							require.NoError(t, err)
							require.Len(t, entries, 1)
							require.Equal(t, cut.Heals() || entry.OK(), entry.OK())
						}
					})
				}
			})
		}
	}
}

func TestGuards(t *testing.T) {
	for name, c := range map[string]struct {
		ids      []protocol.ID
		from, to protocol.ID
		faults   sim.Faults
		want     string
	}{
		"ID 0 beside a numbered module": {[]protocol.ID{0, 20}, 0, 3, sim.Faults{}, "ID 20 already answers"},
		"ID 0 beside twins":             {[]protocol.ID{2, 2}, 0, 3, sim.Faults{}, "something garbled was heard"},
		"ID 0 with cut-off replies": {
			[]protocol.ID{0, 4},
			0, 3,
			sim.Faults{Truncate: 1},
			"something garbled was heard",
		},
		"ID 0 with other traffic": {
			[]protocol.ID{0},
			0, 3,
			sim.Faults{Chatter: []byte("$GP")},
			"something garbled was heard",
		},
		"a taken ID":       {[]protocol.ID{1, 2}, 1, 2, sim.Faults{}, "ID 2 is taken"},
		"twins":            {[]protocol.ID{2, 2}, 2, 3, sim.Faults{}, "two modules probably share it"},
		"an absent module": {[]protocol.ID{1}, 2, 3, sim.Faults{}, "nothing answers at ID 2"},
		"no such ID":       {[]protocol.ID{1}, 1, 21, sim.Faults{}, "use 1 to 20"},
	} {
		t.Run(name, func(t *testing.T) {
			withPack(t, c.ids, func(t *testing.T, p *pack) {
				p.Line.SetFaults(c.faults)
				_, err := maintenance.SetID(t.Context(), p.job, c.from, c.to)
				require.ErrorContains(t, err, c.want)
				require.Zero(t, p.Sent(cmdWriteID))
			})
		})
	}
}

func TestTwoFactoryModulesFail(t *testing.T) {
	withPack(t, []protocol.ID{0, 0}, func(t *testing.T, p *pack) {
		entry, err := maintenance.SetID(t.Context(), p.job, 0, 3)
		require.NoError(t, err)
		require.Equal(t, protocol.Failed, entry.Boards[0].Result)
		require.Contains(t, entry.Boards[0].Error, "more than one module took it")
	})
}

// The monitor reopens a port that has long been silent, as a factory module's is.
func TestGuidedAssignmentWhilePolling(t *testing.T) {
	withPack(t, nil, func(t *testing.T, p *pack) {
		defer monitor.Start(p.job.Conn, nil).Stop()
		var assignment maintenance.Assignment
		whole := &tinyafe.Network{}
		for batch := range byte(3) {
			single := modules(batch, 0)
			single.Modules[0].Asleep = true
			p.Line.Swap(single)
			time.Sleep(8 * time.Second)
			next, _ := assignment.Next(p.Family)
			entry, err := assignment.Assign(t.Context(), p.job, next)
			require.NoError(t, err)
			require.True(t, entry.OK(), entry.Boards[0].Error)
			whole.Modules = append(whole.Modules, single.Modules...)
		}
		_, err := assignment.Assign(t.Context(), p.job, 2)
		require.ErrorContains(t, err, "ID 2 is taken by the module with serial number 01")
		p.Line.Swap(whole)
		survey, err := maintenance.CheckNetwork(t.Context(), p.job.Conn, nil)
		require.NoError(t, err)
		require.Equal(t, []protocol.ID{1, 2, 3}, survey.IDs())
		require.Empty(t, survey.Problems(p.Family, assignment.IDs()))
	})
}

func TestNetworkCheckNamesTwinsAndGapsUntilMended(t *testing.T) {
	withPack(t, []protocol.ID{1, 2, 2, 4}, func(t *testing.T, p *pack) {
		survey, err := maintenance.CheckNetwork(t.Context(), p.job.Conn, nil)
		require.NoError(t, err)
		problems := survey.Problems(p.Family, nil)
		require.Len(t, problems, 2)
		require.Contains(t, problems[0], "ID 2 gives garbled replies")
		require.Contains(t, problems[1], "nothing answers at ID 3")
		require.Equal(t, []protocol.ID{2}, p.job.Conn.Garbled())

		p.Line.Swap(modules(1, 1))
		_, err = maintenance.CheckNetwork(t.Context(), p.job.Conn, nil)
		require.NoError(t, err)
		require.Empty(t, p.job.Conn.Garbled())
		require.Equal(t, []protocol.ID{1}, p.job.Conn.IDs())
	})
}

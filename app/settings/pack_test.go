package settings_test

import (
	"packwright/app/journal"
	"packwright/app/packtest"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"
)

// Places in a module's Settings, and the commands that change them.
const (
	cells, overVoltage, imbalance, inputLow = 0, 1, 14, 18
	cmdReset, cmdWrite                      = 2, 16
)

// pack is three Tiny AFE modules and a job on them.
type pack struct {
	*packtest.Pack
	t       *testing.T
	network *tinyafe.Network
	job     settings.Job
	ids     []protocol.ID
}

func withPack(t *testing.T, test func(*testing.T, *pack)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		p := &pack{t: t, network: tinyafe.NewNetwork(3), ids: []protocol.ID{1, 2, 3}}
		p.Pack = packtest.New(t, tinyafe.Family(), p.network)
		p.job = settings.Job{Conn: p.Connect(t, p.ids...), Home: p.Home, Network: true}
		test(t, p)
	})
}

func otherPack() *tinyafe.Network {
	network := tinyafe.NewNetwork(3)
	for _, m := range network.Modules {
		m.Serial[0]++
	}
	return network
}

func held(network *tinyafe.Network) (all [][20]int16) {
	for _, m := range network.Modules {
		all = append(all, m.Settings)
	}
	return all
}

func (p *pack) prepare(pairs ...string) (*settings.Plan, error) {
	values, err := settings.ParseAssignments(p.Family, pairs)
	require.NoError(p.t, err)
	return settings.Prepare(p.t.Context(), p.job, settings.ForAll(p.ids, values))
}

func (p *pack) plan(pairs ...string) *settings.Plan {
	plan, err := p.prepare(pairs...)
	require.NoError(p.t, err)
	return plan
}

func (p *pack) apply(plan *settings.Plan, err error) (journal.Entry, error) {
	if err != nil {
		return journal.Entry{}, err
	}
	return plan.Apply(p.t.Context(), false, nil)
}

func (p *pack) write(pairs ...string) journal.Entry {
	entry, err := p.apply(p.prepare(pairs...))
	require.NoError(p.t, err)
	return entry
}

func (p *pack) undo() (journal.Entry, error) {
	last, err := settings.LastWrite(p.Home)
	if err != nil {
		return journal.Entry{}, err
	}
	return p.apply(settings.PrepareUndo(p.t.Context(), p.job, last))
}

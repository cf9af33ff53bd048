package monitor_test

import (
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func strangers(ids ...protocol.ID) []*tinyafe.Module {
	var modules []*tinyafe.Module
	for _, id := range ids {
		module := tinyafe.NewModule(id)
		module.Serial[0] ^= 0xFF
		modules = append(modules, module)
	}
	return modules
}

func (p polled) moveCable(modules ...*tinyafe.Module) {
	p.Line.Touch(func() { p.network.Modules = nil })
	time.Sleep(4 * time.Second)
	p.Line.Touch(func() { p.network.Modules = modules })
	time.Sleep(10 * time.Second)
}

func (p polled) packChanges() (texts []string) {
	all, _ := p.conn.Events.Since(0)
	for _, event := range all {
		if strings.HasPrefix(event.Text, "Another pack") {
			texts = append(texts, event.Text)
		}
	}
	return texts
}

func TestAnotherPackTakesThePlaceOfTheOldOne(t *testing.T) {
	withMonitor(t, 5, func(t *testing.T, p polled) {
		first := p.network.Modules
		p.moveCable(strangers(1, 2, 3)...)
		require.Equal(t, []protocol.ID{1, 2, 3}, p.conn.IDs())
		require.Len(t, p.Snapshot().Boards, 3)
		require.Empty(t, p.Snapshot().Gaps)
		require.Equal(t,
			[]string{"Another pack answers now; no longer listed: modules 4, 5 of the pack before"}, p.packChanges())
		p.moveCable(first...)
		require.Len(t, p.Snapshot().Boards, 5)
		require.Len(t, p.packChanges(), 2)
	})
}

func TestASilentModuleStaysInItsPack(t *testing.T) {
	withMonitor(t, 5, func(t *testing.T, p polled) {
		own := p.network.Modules
		for _, line := range [][]*tinyafe.Module{
			own[:2], strangers(2), strangers(3), append(strangers(1, 2, 3), own[3]), strangers(1, 2),
		} {
			p.moveCable(line...)
			require.Len(t, p.Snapshot().Boards, 5)
			require.Empty(t, p.packChanges())
		}
	})
}

func TestALoneBoardIsAnotherPackOnlyAfterASilence(t *testing.T) {
	withMonitor(t, 1, func(t *testing.T, p polled) {
		p.Line.Touch(func() { p.network.Modules[0].Serial[1]++ })
		_, err := p.conn.Hold(t.Context(), 1)
		require.NoError(t, err)
		time.Sleep(time.Second)
		require.Empty(t, p.packChanges())
		p.moveCable(strangers(1)...)
		require.Len(t, p.packChanges(), 1)
	})
}

package history

import (
	"packwright/app/monitor"
	"packwright/protocol"
	"packwright/protocol/pace"
	"packwright/protocol/tinyafe"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// stay is a board that is read for a second, five seconds after the one before.
type stay struct {
	id     protocol.ID
	serial string
	cell   protocol.Millivolts
}

func follow(stays ...stay) *History { return followFamily(tinyafe.Family(), stays...) }

func followFamily(family *protocol.Family, stays ...stay) *History {
	const readings = 10
	samples := make(chan monitor.Sample, readings*len(stays))
	for i, s := range stays {
		for n := range readings {
			after := time.Duration(i)*5*time.Second + time.Duration(n)*100*time.Millisecond
			identity := protocol.Identity{Serial: s.serial}
			samples <- monitor.Sample{Reading: reading(s.id, after, s.cell), Identity: identity}
		}
	}
	close(samples)
	h := New(family)
	h.Follow(&monitor.Feed{C: samples})
	return h
}

func TestAReplacementInheritsNothing(t *testing.T) {
	h := follow(stay{1, "old", 3100}, stay{1, "new", 3700})
	require.Equal(t, []Held{{3700, 3700}}, h.Held(1))
	window := Window{From: epoch(), To: epoch().Add(4 * time.Second), Columns: 10}
	for _, series := range h.Board(1, h.Quantities()[0], window).Series {
		for _, column := range series.Columns {
			require.False(t, column.OK, "the trend begins before the board was fitted")
		}
	}
}

func TestABoardThatIsPutBackOrRenumberedKeepsItsPast(t *testing.T) {
	h := follow(stay{1, "old", 3100}, stay{1, "new", 3700}, stay{1, "old", 3200})
	require.Equal(t, []Held{{3100, 3200}}, h.Held(1))

	h = follow(stay{1, "moved", 3100}, stay{4, "moved", 3200})
	require.Equal(t, []protocol.ID{4}, h.IDs())
	require.Equal(t, []Held{{3100, 3200}}, h.Held(4))
}

func TestAPackOfABankNeverTakesThePastOfOneWithTheSameSerialNumber(t *testing.T) {
	h := followFamily(pace.Family(), stay{1, "twin", 3100}, stay{2, "twin", 3200})
	require.Equal(t, []Held{{3100, 3100}}, h.Held(1))
	require.Equal(t, []Held{{3200, 3200}}, h.Held(2))
}

func TestTwoBoardsWithOneSerialNumberStayApart(t *testing.T) {
	samples := make(chan monitor.Sample, 20)
	for n := range cap(samples) {
		r := reading(protocol.ID(1+n%2), time.Duration(n)*2*time.Second, protocol.Millivolts(3100+100*(n%2)))
		samples <- monitor.Sample{Reading: r, Identity: protocol.Identity{Serial: "twin"}}
	}
	close(samples)
	h := New(tinyafe.Family())
	h.Follow(&monitor.Feed{C: samples})
	require.Equal(t, []Held{{3100, 3100}}, h.Held(1))
	require.Equal(t, []Held{{3200, 3200}}, h.Held(2))
}

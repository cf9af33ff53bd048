package shell_test

import (
	"packwright/app/monitor"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/internal/shell"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestEveryBoardThatAnswersHasAWordOnItsButton(t *testing.T) {
	read := protocol.Reading{Time: time.Now()}
	unprotected, openWire := read, read
	unprotected.State = "initializing"
	openWire.Notes = []protocol.Note{{Impossible: true}}
	relayed := protocol.Identity{ReadOnly: "it is relayed"}
	for _, test := range []struct {
		board monitor.Board
		want  string
	}{
		{monitor.Board{Reading: read}, "ok"},
		{monitor.Board{Stale: true}, "found"},
		{monitor.Board{Reading: read, Stale: true}, "stale"},
		{monitor.Board{Stale: true, Problem: protocol.ErrImplausible}, "unreadable"},
		{monitor.Board{Reading: unprotected}, "fault"},
		{monitor.Board{Reading: openWire}, "fault"},
		{monitor.Board{Reading: read, Identity: relayed}, "read-only"},
		{monitor.Board{Reading: openWire, Identity: relayed}, "fault"},
	} {
		v := shell.View{Snapshot: monitor.Snapshot{Family: tinyafe.Family(), Boards: []monitor.Board{test.board}}}
		word, _ := v.BoardState(test.board.ID)
		require.Equal(t, test.want, word, "%+v", test.board)
	}
}

func TestALostPortGetsTheAdviceOfItsKind(t *testing.T) {
	for port, want := range map[string]string{
		"COM3":                "Plug the adapter back in.",
		"tcp://127.0.0.1:502": "Check the gateway's power and network connection.",
	} {
		var v shell.View
		v.Port, v.Lost, v.Current.Stale = port, true, true
		require.Equal(t, "Stale: the port was lost. "+want, v.Doubt())
	}
}

package cli

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func TestProgressShowsAfterASecondAndMakesWayForMessages(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		stream := &errorStream{out: &screen, columns: 80}
		quick := stream.progress("Reading")
		time.Sleep(900 * time.Millisecond)
		quick.End()
		require.Empty(t, screen.String())

		slow := stream.progress("Writing")
		slow.Tell(1, 4)
		time.Sleep(1100 * time.Millisecond)
		fmt.Fprintln(stream, "Note")
		slow.End()
		const line = "Writing: 25 % (1 s)"
		require.Equal(t, "\r\r"+line+"\r"+strings.Repeat(" ", len(line))+"\rNote\n", screen.String())
	})
}

func TestProgressStaysOutOfAPipe(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var pipe strings.Builder
		line := newErrorStream(&pipe).progress("Writing")
		time.Sleep(time.Minute)
		line.End()
		require.Empty(t, pipe.String())
	})
}

//go:build !windows

package power

import (
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheInhibitorEndsOnRelease(t *testing.T) {
	released, inhibitor := make(chan struct{}), exec.CommandContext(t.Context(), "cat")
	close(released)
	runUntil(released, inhibitor)
	require.True(t, inhibitor.ProcessState.Success())
}

package logfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLogStaysBoundedAndKeepsTheNewest(t *testing.T) {
	const lineLen = 100_000
	w := &Writer{Path: filepath.Join(t.TempDir(), "log")}
	for n := range 40 {
		_, err := fmt.Fprintf(w, "%*d", lineLen, n)
		require.NoError(t, err)
	}
	for _, path := range []string{w.Path, w.Path + ".old"} {
		info, err := os.Stat(path)
		require.NoError(t, err)
		require.LessOrEqual(t, info.Size(), int64(limit+lineLen))
	}
	require.Equal(t, "39", strings.TrimSpace(Tail(w.Path)))
}

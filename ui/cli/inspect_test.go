package cli_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestInspectChecksTheReportsPathBeforeItWatches(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(2, "inspect --report FILE/absent/r.html")
		require.Contains(t, s.err, "--report")
		require.Empty(t, s.Line.Requests())
	})
}

func TestInspectKeepsTheFileThatItsReportReplaces(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		require.NoError(t, os.WriteFile(s.file(), []byte("older"), 0o600))
		s.run(0, "inspect --id 1 --report FILE")
		require.Contains(t, s.out, "Verdict: pass (no faults and no warnings; covers only module 1)")
		require.Contains(t, s.err, "kept as "+s.Home.Replaced())
		page, err := os.ReadFile(s.file())
		require.NoError(t, err)
		require.Contains(t, string(page), "only module 1")
	})
}

func TestInspectJudgesARecordingWithNoPortAndNoVisit(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, "watch --demo --for 20s --csv FILE.csv")
		s.run(1, "inspect --recording FILE.csv --json --report FILE.html")
		require.Regexp(t, `"check":"cell_resistance","severity":"warn","id":9,"cells":\[4\]`, s.out)
		require.FileExists(t, s.file()+".html")
		require.Empty(t, s.Line.Requests())
		s.run(0, "packs --json")
		require.Equal(t, "[]", s.at("packs"))
		s.run(2, "inspect --recording FILE.html")
		require.Contains(t, s.err, "not a Packwright recording")
	})
}

func TestALoadTestSaysWhatToDo(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(1, "inspect --demo --load-test")
		require.Regexp(t, "(?s)leave the load off.*Switch the load on.*hold it steady", s.err)
		require.Contains(t, s.out, "Module 9, cell 4: High resistance")
	})
}

package inspection_test

import (
	"context"
	"fmt"
	"os"
	"packwright/app/inspect"
	"packwright/app/monitor"
	"packwright/app/packtest"
	"packwright/app/record"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/internal/app/inspection"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func connect(t *testing.T, family *protocol.Family, boards protocol.Simulator) (*packtest.Pack, inspection.Job) {
	pack := packtest.New(t, family, boards)
	conn := pack.Connect(t)
	require.NoError(t, scan.Sweep(t.Context(), conn, nil))
	return pack, inspection.Job{Conn: conn, Home: pack.Home}
}

// trouble lists the warnings and faults: "Module 2, cell 8: cell_resistance".
func trouble(done *inspection.Inspection) []string {
	var all []string
	for _, f := range done.Result.Findings {
		if f.Severity != inspect.Info {
			all = append(all, f.Place+": "+string(f.Check))
		}
	}
	return all
}

func run(t *testing.T, job inspection.Job) *inspection.Inspection {
	t.Helper()
	done, err := job.Run(t.Context())
	require.NoError(t, err)
	require.Empty(t, done.Warnings)
	return done
}

func message(done *inspection.Inspection, check inspect.Check) string {
	var all []string
	for _, f := range done.Result.Findings {
		if f.Check == check {
			all = append(all, f.Message)
		}
	}
	return strings.Join(all, "\n")
}

func TestOnlyTheFaultsThatADemoIsMeantToHaveAreFound(t *testing.T) {
	meant := map[string][]string{
		"tinyafe":   {"Module 5: protection", "Module 5, cell 9: cell_outlier", "Module 9, cell 4: cell_resistance"},
		"equalizer": {"Equalizer 1, cells 4 and 14: spread"},
	}
	for _, family := range families.All() {
		synctest.Test(t, func(t *testing.T) {
			_, job := connect(t, family, family.NewDemo())
			job.Watch = 25 * time.Second
			require.Equal(t, meant[family.Name], trouble(run(t, job)), family.Name)
		})
	}
}

func TestAMonitorOfSomeBoardsGivesAPartialInspection(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		_, job := connect(t, tinyafe.Family(), tinyafe.NewNetwork(3))
		job.Monitor = monitor.Start(job.Conn, []protocol.ID{1, 2})
		defer job.Monitor.Stop()
		require.Equal(t, "covers only modules 1, 2", run(t, job).Result.Scope)
	})
}

func TestAnInspectionThatIsCutShortJudgesWhatItSaw(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := tinyafe.NewNetwork(2)
		network.Modules[1].Cells[4] = 3500
		_, job := connect(t, tinyafe.Family(), network)
		job.Watch = time.Hour
		for after, settingsRead := range map[time.Duration]bool{time.Second: false, 10 * time.Second: true} {
			ctx, cancel := context.WithCancel(t.Context())
			time.AfterFunc(after, cancel)
			done, err := job.Run(ctx)
			require.NoError(t, err)
			require.Equal(t, []string{"Module 2, cell 5: cell_outlier"}, trouble(done))
			require.Contains(t, done.Result.Summary(), "cut short")
			unread := strings.Contains(message(done, inspect.CutShort), "settings of modules 1, 2")
			require.Equal(t, !settingsRead, unread)
		}

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		_, err := job.Run(ctx)
		require.ErrorIs(t, err, context.Canceled)
	})
}

func TestAFailedWriteIsAFindingUntilItIsPutRight(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := tinyafe.NewNetwork(1)
		network.Modules[0].Forgets = []uint16{114}
		pack, job := connect(t, tinyafe.Family(), network)
		write := func(key protocol.Key, raw protocol.Raw) {
			wanted := settings.ForAll([]protocol.ID{1}, protocol.Values{key: raw})
			plan, err := settings.Prepare(t.Context(), settings.Job{Conn: job.Conn, Home: job.Home}, wanted)
			require.NoError(t, err)
			_, _ = plan.Apply(t.Context(), false, nil) // the inspection says how it ended
		}
		write("allowed_imbalance_mv", 20)
		write("sleep_timeout_s", 100)
		require.Contains(t, message(run(t, job), inspect.FailedWrite), "stayed at 15 mV instead of going to 20 mV")

		other := tinyafe.NewNetwork(1)
		other.Modules[0].Serial[0]++
		_, otherJob := connect(t, tinyafe.Family(), other)
		otherJob.Home = job.Home
		require.Empty(t, trouble(run(t, otherJob)), "another pack")

		pack.Line.Touch(func() { network.Modules[0].Forgets = nil })
		write("allowed_imbalance_mv", 25)
		require.Empty(t, trouble(run(t, job)))
	})
}

// load sags every cell, and cell 8 of module 2 further.
func load(pack *packtest.Pack, network *tinyafe.Network) {
	pack.Line.Touch(func() {
		for _, module := range network.Modules {
			for i := range module.Cells {
				module.Cells[i] -= 43
			}
		}
		network.Modules[1].Cells[7] -= 52
	})
}

func TestALoadTestAsksForTheLoadAndEndsWhenItIsMeasured(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := tinyafe.NewNetwork(3)
		pack, job := connect(t, tinyafe.Family(), network)
		job.LoadTest = true
		done := run(t, job)
		require.Equal(t, []string{"Whole pack: no_load_step"}, trouble(done))

		var stages []string
		job.Progress = func(stage string, _ float64) {
			if stage == inspect.StageLoad && !slices.Contains(stages, stage) {
				time.AfterFunc(2*time.Second, func() { load(pack, network) })
			}
			stages = slices.Compact(append(stages, stage))
		}
		done = run(t, job)
		require.Equal(t,
			[]string{inspect.StageRest, inspect.StageSettings, inspect.StageLoad, inspect.StageHold}, stages)
		require.Equal(t, []string{"Module 2, cell 8: cell_resistance"}, trouble(done))
		require.Less(t, done.Evidence.Watched, 15*time.Second)
	})
}

func TestARecordingIsJudgedWithNoPack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "drive.csv")
	synctest.Test(t, func(t *testing.T) {
		network := tinyafe.NewNetwork(3)
		pack, job := connect(t, tinyafe.Family(), network)
		m := monitor.Start(job.Conn, nil)
		defer m.Stop()
		recorder, err := record.Start(path, pack.Family, m.Subscribe(), record.Options{Every: record.DefaultEvery})
		require.NoError(t, err)
		time.Sleep(5 * time.Second)
		load(pack, network)
		time.Sleep(5 * time.Second)
		pack.Line.Touch(func() { network.Modules = network.Modules[:2] })
		time.Sleep(20 * time.Second)
		require.NoError(t, recorder.Stop())
	})
	job := inspection.Job{}
	done, err := job.JudgeRecording(t.Context(), path)
	require.NoError(t, err)
	require.Equal(t, []string{"Module 2, cell 8: cell_resistance", "Module 3: no_reading"}, trouble(done))
	require.Contains(t, message(done, inspect.Skipped), "cannot serve these checks: beyond_trip")

	_, err = done.SaveReport(path)
	require.ErrorContains(t, err, "the recording itself")
	saved, err := done.SaveReport(path + ".html")
	require.NoError(t, err)
	page, err := os.ReadFile(saved.Path)
	require.NoError(t, err)
	require.Contains(t, string(page), "sagged by 95 mV")

	done, err = inspection.Job{Boards: 4}.JudgeRecording(t.Context(), path)
	require.NoError(t, err)
	require.Contains(t, trouble(done), "Module 4: missing_id")

	job.Only = []protocol.ID{1}
	done, err = job.JudgeRecording(t.Context(), path)
	require.NoError(t, err)
	require.Equal(t, "no faults and no warnings; covers only module 1; from a recording", done.Result.Summary())
	job.Only = []protocol.ID{7}
	_, err = job.JudgeRecording(t.Context(), path)
	require.ErrorContains(t, err, "no reading of ID 7")
}

// sheet is a minute of one module as a spreadsheet saves it, with the seconds cut from its times.
// Cell 4 sags too far in the middle of it.
func sheet() []string {
	var rows []string
	for second := range 60 {
		cells := "3.700,3.700,3.700,3.700"
		if second >= 20 && second < 25 {
			cells = "3.660,3.660,3.660,3.605"
		}
		rows = append(rows, fmt.Sprintf("21.03.2026 14:%02d,1,%s,tinyafe,%d.000\n", 5+(30+second)/60, cells, second))
	}
	return rows
}

func judgeRows(t *testing.T, rows []string) (*inspection.Inspection, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "sheet.csv")
	const header = "time,id,cell_1_v,cell_2_v,cell_3_v,cell_4_v,family,elapsed_s\n"
	require.NoError(t, os.WriteFile(path, []byte(header+strings.Join(rows, "")), 0o600))
	return inspection.Job{}.JudgeRecording(t.Context(), path)
}

func TestARecordingThatLostItsSecondsIsTimedByTheElapsedColumn(t *testing.T) {
	done, err := judgeRows(t, sheet())
	require.NoError(t, err)
	require.Equal(t, []string{"Module 1, cell 4: cell_resistance"}, trouble(done))
	require.Equal(t, 59*time.Second, done.Evidence.Watched)
}

func TestARecordingThatIsNotInOrderOfTimeIsRefused(t *testing.T) {
	rows := sheet()
	done, err := judgeRows(t, slices.Concat(rows[40:], rows[:40]))
	require.NoError(t, err, "two recordings joined the wrong way round")
	require.Equal(t, []string{"Module 1, cell 4: cell_resistance"}, trouble(done))

	slices.Reverse(rows)
	_, err = judgeRows(t, rows)
	require.ErrorContains(t, err, "sort its rows by time, oldest first")
}

func TestARecordingKeepsAnUnreadableBoard(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bank.csv")
	rows := "time,id,voltage_v,current_a,notes,family\n" +
		"2026-03-21T14:05:09.000+01:00,1,51.20,-1.00,,tabos\n" +
		"2026-03-21T14:05:09.100+01:00,2,,,Unreadable: its values are impossible.,tabos\n" +
		"2026-03-21T14:05:09.200+01:00,3,0.00,0.00,,tabos\n"
	require.NoError(t, os.WriteFile(path, []byte(rows), 0o600))
	done, err := inspection.Job{}.JudgeRecording(t.Context(), path)
	require.NoError(t, err)
	require.Equal(t, []string{"Pack 2: unreadable", "Pack 3: unreadable"}, trouble(done))
}

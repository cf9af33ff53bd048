package cli_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"packwright/app/home"
	"packwright/app/packtest"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"packwright/ui/cli"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// TestAHurriedTechnician runs random commands on two packs that share one folder, while
// boards and packs are swapped, another tool changes them and the line is cut.
func TestAHurriedTechnician(t *testing.T) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "40", "rapid.nofailfile": "true"} {
		// The same cases every run, unless a flag asks for others.
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			require.NoError(t, f.Value.Set(value))
		}
	}
	steps := []func(*workshop){
		(*workshop).write, (*workshop).write, (*workshop).undo, (*workshop).undo, (*workshop).apply,
		(*workshop).swapBoard, (*workshop).swapPack, (*workshop).outsideChange, (*workshop).inspect,
	}
	rapid.Check(t, func(r *rapid.T) {
		rapid.SyncTest(r, func(r *rapid.T) {
			w := newWorkshop(r, home.Dir(t.TempDir()))
			for range 14 {
				steps[rapid.IntRange(0, len(steps)-1).Draw(r, "step")](w)
			}
		})
	})
}

// knob is a setting that the steps change. No two of its values break a rule.
type knob struct {
	key    protocol.Key
	place  int
	values []int16
}

func knobs() []knob {
	return []knob{
		{"allowed_imbalance_mv", imbalance, []int16{15, 20, 30}},
		{"over_voltage_v", 1, []int16{420, 425, 430}},
	}
}

// workshop is two packs, one of them connected, and all that is known to be true of them.
type workshop struct {
	*rapid.T
	home        home.Dir
	here, other *tinyafe.Network
	made        byte
	backups     []string
	// written holds every change that a write or a backup has made, which alone may be undone.
	written map[move]bool
	// undoable holds the changes of the step before, if that was a clean write.
	undoable []move
}

// move is a change of one register of one module.
type move struct {
	module   *tinyafe.Module
	place    int
	from, to int16
}

func (m move) reversed() move { return move{m.module, m.place, m.to, m.from} }

// outcome is what a command did, and what it said.
type outcome struct {
	status int
	// clean is set if the line was not cut and no other pack was in reach.
	clean   bool
	moves   []move
	Backup  string
	Devices []struct {
		Serial  string `json:"serial_number"`
		Result  protocol.Outcome
		Changes []struct {
			Key protocol.Key
			New json.Number
		}
	}
}

func newWorkshop(t *rapid.T, dir home.Dir) *workshop {
	return &workshop{T: t, home: dir, here: stack(3, 1), other: stack(3, 2), made: 2, written: map[move]bool{}}
}

func serialOf(m *tinyafe.Module) string { return fmt.Sprintf("%X", m.Serial) }

func (w *workshop) modules() []*tinyafe.Module { return slices.Concat(w.here.Modules, w.other.Modules) }

func (w *workshop) drawSetting() (knob, protocol.Setting, int16) {
	k := rapid.SampledFrom(knobs()).Draw(w.T, "setting")
	s, _ := tinyafe.Family().Setting(k.key)
	return k, s, rapid.SampledFrom(k.values).Draw(w.T, "value")
}

func (w *workshop) drawModule() int { return rapid.IntRange(0, 2).Draw(w.T, "module") }

// command runs a line on a bench with the connected pack, which disturb may alter.
func (w *workshop) command(line string, disturb func(*packtest.Pack)) (status int, out string) {
	family := tinyafe.Family()
	pack := &packtest.Pack{Family: family, Line: sim.NewLine(family.Line, w.here), Bench: &sim.Bench{}}
	pack.Bench.Plug(packtest.Port, pack.Line)
	disturb(pack)
	var stdout, stderr strings.Builder
	args := append(strings.Split(line, "|"), "--family=tinyafe", "--yes", "--json")
	status = cli.Run(w.Context(), args, cli.Env{Out: &stdout, Err: &stderr, Ports: pack.Bench, Home: w.home})
	w.Logf("%s: status %d\n%s%s", line, status, &stderr, &stdout)
	return status, stdout.String()
}

// change runs a command that may write, and checks what must be true of every one.
func (w *workshop) change(line string) outcome {
	before := map[*tinyafe.Module][20]int16{}
	for _, m := range w.modules() {
		before[m] = m.Settings
	}
	trouble := rapid.SampledFrom([]string{"none", "none", "none", "cut", "second adapter"}).Draw(w.T, "trouble")
	var cut packtest.Cut
	status, out := w.command(line, func(pack *packtest.Pack) {
		switch trouble {
		case "cut":
			cut = rapid.SampledFrom(packtest.Cuts()).Draw(w.T, "cut")
			pack.Break(cut, rapid.IntRange(1, 120).Draw(w.T, "at request"), w.here, w.other)
		case "second adapter":
			pack.Bench.Plug("ttyB", sim.NewLine(pack.Family.Line, w.other))
		}
	})
	o := outcome{status: status, clean: trouble == "none"}
	if out != "" {
		require.NoError(w, json.Unmarshal([]byte(out), &o))
	}
	changedHere, changedOther := false, false
	for _, m := range w.modules() {
		for place, old := range before[m] {
			if m.Settings[place] != old {
				o.moves = append(o.moves, move{m, place, old, m.Settings[place]})
				changedHere = changedHere || slices.Contains(w.here.Modules, m)
				changedOther = changedOther || slices.Contains(w.other.Modules, m)
			}
		}
	}
	require.False(w, changedHere && changedOther, "one command changed both packs")
	switch isUndo := strings.Contains(line, "undo"); {
	case trouble == "second adapter" && !isUndo:
		require.Equal(w, 2, status)
		require.Empty(w, o.moves, "it picked one of two packs")
	case trouble != "second adapter" && !cut.Swaps:
		require.False(w, changedOther, "it changed the pack that is not connected")
	}
	w.checkVerified(o)
	w.checkBackup(o)
	w.undoable = nil
	return o
}

func knobWhere(t require.TestingT, is func(knob) bool) knob {
	at := slices.IndexFunc(knobs(), is)
	require.GreaterOrEqual(t, at, 0, "a setting changed that no step asks for")
	return knobs()[at]
}

func (w *workshop) bySerial(serial string) *tinyafe.Module {
	at := slices.IndexFunc(w.modules(), func(m *tinyafe.Module) bool { return serialOf(m) == serial })
	require.GreaterOrEqual(w, at, 0, "no module has serial number %q", serial)
	return w.modules()[at]
}

func (w *workshop) checkVerified(o outcome) {
	for _, device := range o.Devices {
		if device.Result != protocol.Verified {
			require.NotZero(w, o.status)
			continue
		}
		for _, change := range device.Changes {
			k := knobWhere(w, func(k knob) bool { return k.key == change.Key })
			s, _ := tinyafe.Family().Setting(k.key)
			held := protocol.Raw(w.bySerial(device.Serial).Settings[k.place])
			require.Equal(w, change.New.String(), s.Text(held), "verified, but not held")
		}
	}
}

func (w *workshop) checkBackup(o outcome) {
	if len(o.moves) == 0 {
		return
	}
	backup, err := settings.Load(o.Backup)
	require.NoError(w, err)
	w.backups = append(w.backups, o.Backup)
	for _, m := range o.moves {
		k := knobWhere(w, func(k knob) bool { return k.place == m.place })
		require.Equal(w, serialOf(m.module), backup.Serials[m.module.ID])
		require.EqualValues(w, m.from, backup.For(m.module.ID)[k.key], "a replaced value is not in the backup")
	}
}

func (w *workshop) write() {
	k, s, value := w.drawSetting()
	ids := rapid.SampledFrom([]string{"all", "1", "2", "3", "1,3"}).Draw(w.T, "ids")
	named := func(m *tinyafe.Module) bool { return ids == "all" || strings.Contains(ids, fmt.Sprint(m.ID)) }
	o := w.change(fmt.Sprintf("settings|set|%s=%s|--id=%s", k.key, s.Text(protocol.Raw(value)), ids))
	for _, m := range o.moves {
		require.True(w, named(m.module) && m.place == k.place && m.to == value, "not asked for: %+v", m)
		w.written[m] = true
	}
	for _, device := range o.Devices {
		if device.Result == protocol.Verified {
			require.Equal(w, value, w.bySerial(device.Serial).Settings[k.place], "verified, but not held")
		}
	}
	if !o.clean {
		return
	}
	require.Zero(w, o.status)
	for _, m := range w.here.Modules {
		require.True(w, !named(m) || m.Settings[k.place] == value, "module %d was left out", m.ID)
	}
	w.undoable = o.moves
}

func (w *workshop) undo() {
	expected := w.undoable
	o := w.change("settings|undo")
	var undone []move
	for _, m := range o.moves {
		require.True(w, w.written[m.reversed()], "no write made the opposite of %+v", m)
		undone = append(undone, m.reversed())
	}
	if o.clean && expected != nil {
		require.Zero(w, o.status)
		require.Equal(w, expected, undone)
	}
}

func (w *workshop) apply() {
	if len(w.backups) == 0 {
		return
	}
	path := w.backups[rapid.IntRange(0, len(w.backups)-1).Draw(w.T, "backup")]
	backup, err := settings.Load(path)
	require.NoError(w, err)
	for _, m := range w.change("settings|apply|" + path + "|--id=all").moves {
		k := knobWhere(w, func(k knob) bool { return k.place == m.place })
		require.Contains(w, slices.Collect(maps.Values(backup.Serials)), serialOf(m.module), "not its backup")
		require.EqualValues(w, backup.For(m.module.ID)[k.key], m.to)
		w.written[m] = true
	}
}

// swapBoard puts in a new module, which may have an open sense wire.
func (w *workshop) swapBoard() {
	at := w.drawModule()
	module := tinyafe.NewModule(protocol.ID(at + 1))
	w.made++
	module.Serial[0] = w.made
	if rapid.Bool().Draw(w.T, "open wire") {
		module.Cells[3], module.Cells[4] = 7400, 0
	}
	w.here.Modules[at], w.undoable = module, nil
}

func (w *workshop) swapPack() { w.here, w.other, w.undoable = w.other, w.here, nil }

// outsideChange sets a value that no write uses, so that an undo which overwrites it shows.
func (w *workshop) outsideChange() {
	k, _, value := w.drawSetting()
	w.here.Modules[w.drawModule()].Settings[k.place] = value + 1
	w.undoable = nil
}

func (w *workshop) inspect() {
	path := filepath.Join(string(w.home), "report.html")
	status, _ := w.command("inspect|--for=1s|--report="+path, func(*packtest.Pack) {})
	require.Less(w, status, 2)
	report, err := os.ReadFile(path)
	require.NoError(w, err)
	for _, m := range w.here.Modules {
		require.True(w, strings.Contains(string(report), serialOf(m)), "module %d is not in the report", m.ID)
	}
}

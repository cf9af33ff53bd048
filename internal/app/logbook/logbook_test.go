package logbook

import (
	"fmt"
	"os"
	"packwright/app/home"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// sight reads "a1 a2 . - a5" as the serial numbers at IDs 1 to 5: a dot is silent, and a dash has none.
// What follows "=" is the name that the user gives, and a final "!" says that these are all the boards.
func sight(text string) Sighting {
	text, complete := strings.CutSuffix(text, "!")
	serials, name, _ := strings.Cut(text, "=")
	s := Sighting{Family: tinyafe.Family(), Name: name}
	for i, serial := range strings.Fields(serials) {
		if serial != "." {
			s.Line = append(s.Line, Member{ID: protocol.ID(i + 1), Serial: strings.Trim(serial, "-")})
		}
	}
	if complete {
		s.Boards = len(s.Line)
	}
	return s
}

type bench struct {
	Book
	t     testing.TB
	clock time.Time
}

func newBench(t testing.TB) *bench {
	return &bench{Open(home.Dir(t.TempDir())), t, time.Date(2026, 3, 21, 14, 5, 9, 0, time.UTC)}
}

func (b *bench) visit(text string) Filed {
	b.t.Helper()
	b.clock = b.clock.Add(time.Hour)
	filed, err := b.AddVisit(sight(text), Visit{Header: Header{Time: b.clock}, Verdict: "pass"})
	require.NoError(b.t, err)
	return filed
}

func (b *bench) recognised(text string) string {
	b.t.Helper()
	match, err := b.Recognise(sight(text))
	require.NoError(b.t, err)
	if match.Pack == nil {
		return ""
	}
	return match.Pack.Name
}

func TestRecognition(t *testing.T) {
	two := []string{"a1 a2 a3 a4=A", "b1 b2 b3 b4=B"}
	moved := append(two[:2:2], "b1 a2 b3 b4")
	for _, c := range []struct {
		about      string
		visits     []string
		seen, want string
	}{
		{"the same", two, "a1 a2 a3 a4", "A"},
		{"top missing", two, "a1 a2 a3", "A"},
		{"only the first answers", two, "a1", "A"},
		{"one new", two, "a1 x1 a3 a4", "A"},
		{"half new", two, "a1 x1 a3 x2", "A"},
		{"extended", two, "a1 a2 a3 a4 x1 x2", "A"},
		{"renumbered", two, "a4 a3 a2 a1", "A"},
		{"one of two new", []string{"a1 a2=A"}, "a1 x1", "A"},
		{"a spare that was inspected alone", []string{"a1 a2=A", ". x1=Spare"}, "a1 x1", "A"},
		{"back from the bench", []string{"a1 a2=A", "a2=Bench"}, "a1 a2", "A"},
		{"on the bench", two, "a1!", ""},
		{"on the bench, named", two, "a1=A!", "A"},
		{"halved", two, "a1 a2!", "A"},
		{"whole after one was on the bench", []string{"a1 a2 a3=A", "a1!"}, "a1 a2 a3", "A"},
		{"whole after each was on the bench", []string{"a1 a2 a3=A", "a1!", ". a2!", ". . a3!"}, "a1 a2 a3", "A"},
		{"one new after the bench", []string{"a1 a2 a3=A", "a1!", ". a2!"}, "a1 a2 x1", "A"},
		{"the others silent after the bench", []string{"a1 a2 a3=A", "a1!"}, "a1", "A"},
		{"whole after it was cut down", []string{"a1 a2 a3=A", "a1=A!"}, "a1 a2 a3", "A"},
		{"its old boards back", []string{"a1 a2 a3=A", "a1 x1 x2=A"}, "a1 a2 a3", "A"},
		{"a dud on the bench", []string{"a1 a2=A", "a1 x1"}, ". a2", ""},
		{"most of it under a new name", two, "a1 a2 a3 x1=X", ""},
		{"part of it under a mistyped name", two, "a1 a2 a3=X", "A"},
		{"part of it under a new name, and complete", two, "a1 a2 a3=X!", ""},
		{"all of it under a new name", two, "a1 a2 a3 a4=X", "A"},
		{"built from it", []string{"a1 a2 a3=A", "a1 a2 x1=X"}, "a1 a2 x1", "X"},
		{"put together again", []string{"a1 a2 a3=A", "a1 a2 x1=X"}, "a1 a2 a3", "A"},
		{"a mistyped name put right", []string{"a1 a2 a3=A", "a1 a2 x1=Q", "a1 a2 x1=A"}, "a1 a2 x1", "A"},
		{"the name of a pack that has been seen since", append(moved[:3:3], "a1 x1 a3 a4"), "b1 a2 b3 b4=A", "B"},
		{"all new", two, "x1 x2 x3 x4", ""},
		{"a new pack with one of its modules", two, "a1 x1 x2 x3", ""},
		{"a new pair with one of its modules", two, "a1 x1", ""},
		{"one of its modules, renumbered, alone", two, "a3", ""},
		{"half of each", two, "a1 a2 b3 b4", ""},
		{"half of each, named", two, "a1 a2 b3 b4=b", "B"},
		{"given another's module", two, "b1 a2 b3 b4", "B"},
		{"a moved module belongs to its new pack", moved, ". a2", "B"},
		{"the pack that gave it up", moved, "a1 x1 a3 a4", "A"},
		{"moved back", moved, "a1 a2 a3 a4", "A"},
		{"serial numbers beat a name", two, "a1 a2 a3 a4=B", "A"},
		{"another pack under its name", two, "x1 x2 x3 x4=A", ""},
		{"blank", []string{"- -=A"}, "- -", ""},
		{"blank, named", []string{"- -=A"}, "-=a", "A"},
		{"placeholders", []string{"0000 FFFF=A"}, "0000 FFFF", ""},
		{"all alike", []string{"s1 s1 s1=A"}, "s1 s1 s1", ""},
		{"one of a batch", []string{"s1 s1 s1=A"}, "s1", ""},
		{"all alike, named", []string{"s1 s1 s1=A"}, "s1 s1=A", "A"},
		{"relayed packs", []string{"a1 - - -=A"}, "a1 - -", "A"},
		{"a bank whose cabled pack was on the bench", []string{"a1 - -=A", "a1=Bench"}, "a1 - -", "A"},
		{"another bank of relayed packs", []string{"a1 - - -=A"}, "b1 - - -=A", ""},
		{"the cable moved in a bank", []string{"a1 - -=A", "- a2 -=A"}, "a1 - -", "A"},
	} {
		t.Run(c.about, func(t *testing.T) {
			b := newBench(t)
			for _, text := range c.visits {
				b.visit(text)
			}
			assert.Equal(t, c.want, b.recognised(c.seen))
		})
	}
}

func TestPlaceholdersTellNothing(t *testing.T) {
	for serial, want := range map[string]bool{
		"": false, "  ": false, "000000": false, "FF-FF": false, "123456789": false, "Mar 27 2024": false,
		"0000 / 2024-03-27": false, "0000 / A17": true, "1812101380309D": true, "10000001": true, "序列号1": true,
	} {
		assert.Equal(t, want, Telling(serial), serial)
	}
}

func TestTheNumberOfBoardsStandsUntilTheUserChangesIt(t *testing.T) {
	b := newBench(t)
	b.visit("a1 a2 a3 a4")
	for range 2 {
		pack := b.visit("a1 a2 a3").Pack
		assert.Equal(t, 4, pack.Boards)
		assert.Len(t, pack.Members, 4)
	}
	s := sight("a1 a2 a3")
	s.Boards = 3
	_, err := b.AddVisit(s, Visit{Header: Header{Time: b.clock}, Verdict: "pass"})
	require.NoError(t, err)
	pack := b.visit("a1 a2 a3").Pack
	assert.Equal(t, 3, pack.Boards)
	assert.Len(t, pack.Members, 3)
	assert.Equal(t, 5, b.visit("a1 a2 a3 x1 x2").Pack.Boards)
}

func TestAMadeUpNameCutsNoWordOfTheSerialNumber(t *testing.T) {
	for serial, want := range map[string]string{
		"0118528CC6003A74AEE8225C": "E8225C", "BOARD-0001": "BOARD-0001", "DEMO-BMS-2001": "BMS-2001",
	} {
		assert.Equal(t, "Tiny AFE "+want, newBench(t).visit(serial).Pack.Name)
	}
}

func TestNames(t *testing.T) {
	const odd = `../Rear <box> "1"`
	b := newBench(t)
	first := b.visit("a1 a2")
	assert.Equal(t, "Tiny AFE a1", first.Pack.Name)
	assert.Equal(t, "Tiny AFE a1", b.visit("a1 a2="+odd).OldName)
	assert.Equal(t, odd, b.visit("a1 a2").Pack.Name)

	other := b.visit("b1 b2=" + odd)
	assert.True(t, other.New && other.NameTaken)
	assert.Equal(t, odd+" (2)", other.Pack.Name)
	assert.Equal(t, odd+" (2)", b.visit("b1 b2="+odd).Pack.Name)

	_, err := b.Rename(other.Pack.Key, strings.ToUpper(odd))
	require.ErrorContains(t, err, "another pack is called")
	_, err = b.Rename(other.Pack.Key, " NUL ")
	require.NoError(t, err)
	found, err := b.Find("nul")
	require.NoError(t, err)
	assert.Equal(t, 2, found.Visits)

	folders, err := filepath.Glob(filepath.Join(b.folder, "tinyafe-????????"))
	require.NoError(t, err)
	assert.Len(t, folders, 2, "no name is a path")
}

func TestAVisitRenamesOnlyAWholePack(t *testing.T) {
	b := newBench(t)
	amend := func(filed Filed, name string) Filed {
		filed, err := b.Amend(tinyafe.Family(), filed.Pack.Key, filed.File, Details{Pack: name})
		require.NoError(t, err)
		return filed
	}
	b.visit("a1 a2 a3=A")
	whole := b.visit("a1 a2 a3=B")
	assert.Equal(t, "A", whole.OldName)
	assert.Equal(t, "B", amend(whole, "C").OldName)

	partial := b.visit("a1 a2=X")
	assert.True(t, partial.NameKept)
	assert.Equal(t, 3, partial.Pack.Boards, "a mistyped name does not hide the missing module")
	assert.True(t, amend(partial, "X").NameKept)
	assert.Equal(t, "C", b.recognised("a1 a2 a3"))
	assert.True(t, b.visit("a1 a2=X!").New, "a new name and a new number of boards")
}

func TestANameJoinsAPackThatWentUnrecognised(t *testing.T) {
	b := newBench(t)
	b.visit("a1 a2 a3=A")
	match, err := b.Recognise(sight("a1 x1 x2"))
	require.NoError(t, err)
	assert.Equal(t, []Origin{{"A", []protocol.ID{1}}}, match.Origins)
	stray := b.visit("a1 x1 x2").Pack
	_, err = b.AddSwap(sight("a1 x1 x2"), Swap{Header: Header{Time: b.clock}, ID: 2, Result: "verified"})
	require.NoError(t, err)
	b.visit("a1 x1 x2")

	assert.Equal(t, stray.Name, b.visit("a1 x1 x2=A").Joined)
	packs, problems, err := b.Packs()
	require.NoError(t, err)
	assert.Empty(t, problems)
	require.Len(t, packs, 1)
	history := packs[0].History()
	assert.Len(t, history.Visits, 4)
	require.Len(t, history.Swaps, 1)
	assert.Equal(t, 3, history.Swaps[0].Number())
	assert.Equal(t, "A", b.recognised("a1 x1 x2"))
}

func TestANameGivenAfterwardsFilesAnAnonymousVisit(t *testing.T) {
	b := newBench(t)
	b.visit("-=Shed")
	loose := b.visit("-")
	filed, err := b.Amend(tinyafe.Family(), loose.Pack.Key, loose.File, Details{Pack: "shed", Notes: "damp"})
	require.NoError(t, err)
	packs, _, err := b.Packs()
	require.NoError(t, err)
	require.Len(t, packs, 1)
	assert.Equal(t, "damp", filed.Pack.History().Visits[1].Notes)
}

func TestDamageCostsOnlyTheFileAndIsNamed(t *testing.T) {
	for _, content := range []string{"", "{}", "null", `{"format": 1, "time": "20`, "\x00\x00\x00\x00\x00", "[1]"} {
		for _, victim := range []string{"00001-visit-2026-03-21.json", "00002-visit-2026-03-21.json", summaryFile} {
			b := newBench(t)
			b.visit("a1 a2 a3=A")
			pack := b.visit("a1 a2").Pack
			require.NoError(t, os.WriteFile(pack.path(victim), []byte(content), 0o666))

			packs, problems, err := b.Packs()
			require.NoError(t, err)
			require.Len(t, problems, 1)
			require.ErrorContains(t, problems[0], victim+" is damaged")
			visits := 1
			if victim == summaryFile {
				visits = 2
			}
			assert.Equal(t, visits, packs[0].Visits)
			after := b.visit("a1 a2").Pack
			assert.Equal(t, "A", after.Name)
			assert.Equal(t, 3, after.Boards)
			assert.Len(t, after.History().Visits, visits+1)
		}
	}
}

func TestACrashBeforeTheSummaryLosesNothing(t *testing.T) {
	b := newBench(t)
	pack := b.visit("a1 a2").Pack
	before, err := os.ReadFile(pack.path(summaryFile))
	require.NoError(t, err)
	b.visit("a1 a2 a3=Renamed")
	require.NoError(t, os.WriteFile(pack.path(summaryFile), before, 0o666))
	require.NoError(t, os.WriteFile(pack.path("00003-visit-2026-03-21.json.1234.tmp"), []byte("{"), 0o666))
	first := b.visit("b1=B").Pack
	require.NoError(t, os.Remove(first.path(summaryFile)))

	packs, problems, err := b.Packs()
	require.NoError(t, err)
	assert.Empty(t, problems)
	require.Len(t, packs, 2)
	assert.Equal(t, "B", packs[0].Name)
	assert.Equal(t, "Renamed 3 2", fmt.Sprint(packs[1].Name, " ", packs[1].Boards, packs[1].Visits))
}

func TestANewerFormatIsLeftAlone(t *testing.T) {
	b := newBench(t)
	pack := b.visit("a1 a2=A").Pack
	data, err := os.ReadFile(pack.path(summaryFile))
	require.NoError(t, err)
	newer := strings.Replace(string(data), `"format": 1`, `"format": 2`, 1)
	require.NoError(t, os.WriteFile(pack.path(summaryFile), []byte(newer), 0o666))

	_, err = b.AddVisit(sight("a1 a2"), Visit{Header: Header{Time: b.clock}, Verdict: "pass"})
	require.ErrorIs(t, err, ErrNewer)
	_, err = b.Rename(pack.Key, "B")
	require.ErrorIs(t, err, ErrNewer)
	data, err = os.ReadFile(pack.path(summaryFile))
	require.NoError(t, err)
	assert.Equal(t, newer, string(data))
	assert.Equal(t, "C", b.visit("c1=C").Pack.Name, "other packs go on")
}

func TestWritersTakeTurns(t *testing.T) {
	const writers = 8
	b := newBench(t)
	var group sync.WaitGroup
	for range writers {
		group.Go(func() {
			_, err := b.AddVisit(sight("a1 a2"), Visit{Header: Header{Time: b.clock}, Verdict: "pass"})
			assert.NoError(t, err)
		})
	}
	group.Wait()
	packs, _, err := b.Packs()
	require.NoError(t, err)
	require.Len(t, packs, 1)
	assert.Len(t, packs[0].History().Visits, writers)
}

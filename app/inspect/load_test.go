package inspect

import (
	"math/rand/v2"
	"packwright/protocol"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// settle is enough readings for a level to count, and for a step to be measured to its end.
const settle = 40

// move shifts every cell by usual, and cell 8 of the second board by odd instead.
func (s *scene) move(usual, odd protocol.Millivolts) *scene {
	for _, r := range s.now {
		for i := range r.Cells {
			r.Cells[i] += usual
		}
	}
	s.now[1].Cells[7] += odd - usual
	return s
}

func TestResistanceThresholds(t *testing.T) {
	const named = "warn cell_resistance 2[8]"
	for _, test := range []struct {
		usual, odd protocol.Millivolts
		want       string
	}{
		{15, 25, named},
		{15, 24, ""},
		{14, 40, ""},
		{40, 60, named},
		{40, 59, ""},
		{43, 95, named},
		{120, 260, named},
		{250, 370, ""},
		{40, 0, ""},
	} {
		for _, sign := range []protocol.Millivolts{-1, 1} {
			s := stack(3).read(settle).move(sign*test.usual, sign*test.odd).read(settle)
			require.Equal(t, test.want, s.trouble(), "under load: %+v, sign %d", test, sign)
			s.move(-sign*test.usual, -sign*test.odd).read(settle)
			require.Equal(t, test.want, s.trouble(), "back at rest: %+v, sign %d", test, sign)
		}
	}
}

func TestResistanceIsGivenInMilliohmsWhereCurrentIsReported(t *testing.T) {
	s := rack(2).read(settle).move(-40, -95)
	s.setAll("current_a", -6200)
	require.Contains(t, s.read(settle).finding(t, CellResistance).Evidence,
		"changed by 50.0 A the cell sagged by 95 mV (1.90 mΩ), and the others by 40 mV (0.80 mΩ)")
}

func TestAReadingInMidStepIsNoFinding(t *testing.T) {
	for ahead := 1; ahead < 16; ahead++ {
		for _, repeats := range []int{1, 3, 10} {
			s := stack(2).read(settle)
			for _, part := range [][2]int{{0, ahead}, {ahead, 16}} {
				for _, r := range s.now {
					copy(r.Cells[part[0]:part[1]], level(3500, 16))
				}
				s.read(repeats)
			}
			require.Empty(t, s.read(settle).trouble(), "%d cells ahead for %d readings", ahead, repeats)
		}
	}
}

func TestAWatchThatEndsInMidStepIsNoFinding(t *testing.T) {
	for late := range 12 {
		s := stack(3).read(settle)
		s.setAll("voltage_v", 16*3700)
		s.now[0].Cells, s.now[0].Values["voltage_v"] = level(3500, 16), 16*3500
		s.read(1)
		s.now[1].Cells, s.now[2].Cells = level(3500, 16), level(3500, 16)
		if late > 5 { // the total is read less often than the cells
			s.setAll("voltage_v", 16*3500)
		}
		require.Empty(t, s.read(late).trouble(), "%d readings after", late)
	}
}

func TestARampIsAStep(t *testing.T) {
	s := stack(2).read(settle)
	for range 30 {
		s.move(-2, -4).read(1)
	}
	require.Equal(t, "warn cell_resistance 2[8]", s.read(settle).trouble())
}

func TestSlowDriftIsNoStep(t *testing.T) {
	s := stack(2)
	for range 40 {
		s.move(-1, -2).read(20)
	}
	require.Empty(t, s.trouble())
	require.True(t, s.Boards[1].AtRest())
}

func TestBalancingIsNoResistance(t *testing.T) {
	s := stack(2).read(settle).move(-20, -45).read(4)
	s.now[1].Balancing = 1 << 7 // reported after the cells
	require.Empty(t, s.read(settle).trouble())
}

func TestASagThatStartsTheBleedingOfAllOtherCellsIsFound(t *testing.T) {
	s := stack(2).read(settle).move(-43, -95)
	s.now[0].Balancing, s.now[1].Balancing = 0xFFFF, 0xFFFF&^(1<<7)
	require.Equal(t, "warn cell_resistance 2[8]", s.read(settle).trouble())
}

func TestALooseWireStillJumpsBesideALoad(t *testing.T) {
	s := stack(2).read(settle).move(-40, -40).read(settle)
	s.move(0, -60).read(1).move(0, 60).read(settle)
	require.Equal(t, "warn cell_jump 2[8]", s.trouble())
}

func TestAFaultAfterAStepIsNotHiddenByIt(t *testing.T) {
	s := stack(2).read(settle).move(-40, -40).read(settle)
	for range 15 {
		s.move(0, -10).read(5)
	}
	require.Equal(t, "warn cell_outlier 2[8]", s.trouble())
}

func TestANoisyDriveNamesOnlyTheLooseCell(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s := stack(2)
	for range 200 {
		sag := random.Float64() * 150
		for range 1 + random.IntN(30) {
			for b, r := range s.now {
				for i := range r.Cells {
					share := 0.9 + 0.2*float64(i)/16
					if b == 1 && i == 7 {
						share = 2
					}
					r.Cells[i] = protocol.Millivolts(3700 - sag*share + 8*(random.Float64()-0.5))
				}
			}
			s.read(1)
		}
	}
	s.now[0].Cells, s.now[1].Cells = level(3700, 16), level(3700, 16)
	require.Equal(t, "warn cell_resistance 2[8]", s.read(settle).trouble())
	b := s.Boards[1]
	require.LessOrEqual(t, len(b.steps.run)+len(b.steps.level)+len(b.jumps.recent), 2*longestRun+mostRecent)
}

func TestReadingsFarApartAreNoStep(t *testing.T) {
	s := stack(2).read(settle).move(-20, -45)
	for i := range s.now {
		s.now[i].Time = s.now[i].Time.Add(time.Hour)
	}
	require.Empty(t, s.read(settle).trouble())
}

func TestALoadTestDoesNotPassABoardWithNoStep(t *testing.T) {
	s := stack(2).read(settle)
	s.LoadTest = true
	require.Equal(t, "warn no_load_step pack[]", s.trouble())
	s.now[0].Cells = level(3680, 16)
	require.Contains(t, s.read(settle).finding(t, NoLoadStep).Evidence, "module 2")
	s.now[1].Cells = level(3680, 16)
	require.Empty(t, s.read(settle).trouble())
}

func TestCellsThatGoOnSinkingDoNotHideAJoint(t *testing.T) {
	for _, test := range []struct {
		usual, odd protocol.Millivolts
		// every is the number of readings in which all cells sink by another 1 mV.
		every int
	}{{60, 130, 1}, {40, 70, 1}, {40, 65, 2}} {
		for odd, want := range map[protocol.Millivolts]string{test.odd: "warn cell_resistance 2[8]", test.usual: ""} {
			s := stack(2).read(settle).move(-test.usual, -odd)
			for range 100 {
				s.read(test.every).move(-1, -1)
			}
			require.Equal(t, want, s.read(settle).trouble(), "%+v", test)
		}
	}
}

// drive changes the load before it can settle. Half of the readings are taken in mid-step.
func drive(seed uint64, looseShare float64) *scene {
	random := rand.New(rand.NewPCG(seed, 2))
	s, sag := stack(2), 0.0
	for range 60 {
		before, measured := sag, random.IntN(32)
		sag = random.Float64() * 150
		for reading := range 4 {
			for b, r := range s.now {
				for i := range r.Cells {
					share, now := 0.9+0.2*float64(i)/16, sag
					if b == 1 && i == 7 {
						share = looseShare
					}
					if reading == 0 && i > measured {
						now = before
					}
					r.Cells[i] = protocol.Millivolts(3700 - now*share + 4*(random.Float64()-0.5))
				}
			}
			s.read(1)
		}
	}
	return s
}

func TestALoadThatNeverSettlesNamesOnlyTheLooseCell(t *testing.T) {
	resistive := func(s *scene) string {
		r := Judge(s.Evidence, Limits{})
		r.Findings = slices.DeleteFunc(r.Findings, func(f Finding) bool { return f.Check != CellResistance })
		return brief(r)
	}
	for seed := range uint64(20) {
		require.Equal(t, "warn cell_resistance 2[8]", resistive(drive(seed, 2.2)), "seed %d", seed)
		healthy := drive(seed, 1)
		require.Empty(t, resistive(healthy), "seed %d", seed)
		require.False(t, healthy.Boards[0].AtRest())
	}
}

func TestAnUntestedResistanceIsSaid(t *testing.T) {
	s := stack(2).read(settle)
	require.NotContains(t, brief(Judge(s.Evidence, Limits{})), NoLoadStep, "at rest, nobody expects a step")
	s.Recording = "drive.csv"
	require.Equal(t, Info, s.finding(t, NoLoadStep).Severity)
	s.Recording = ""
	s.move(-40, -95).read(2).move(40, 95).read(settle)
	require.Equal(t, Info, s.finding(t, NoLoadStep).Severity, "the load was too brief")
}

func TestALoadTestWaitsForALargerLoadThanAFan(t *testing.T) {
	s := stack(2).read(settle)
	s.LoadTest = true
	timer := loadTestTimer{asked: s.now[0].Time, wait: DefaultLoadWait}
	// hold gives the stage after some readings, or "" if the test ended.
	hold := func(readings int) (stage string) {
		for range readings {
			s.read(1)
			var over bool
			stage, _, over = timer.advance(s.now[0].Time, map[protocol.ID]*Board{1: &s.Boards[0], 2: &s.Boards[1]})
			if over {
				return ""
			}
		}
		return stage
	}
	require.Equal(t, StageLoad, hold(20))
	s.move(-18, -18)
	require.Equal(t, StageMore, hold(80))
	require.Contains(t, s.finding(t, LoadStep).Message, "means 28 mV or more. That is a small load")
	s.move(-40, -95)
	require.Equal(t, StageHold, hold(20))
	require.Empty(t, hold(30))
	require.Equal(t, "warn cell_resistance 2[8]", s.trouble())
}

// BenchmarkObserve takes in readings of 16 cells, with a change of load every four seconds.
func BenchmarkObserve(b *testing.B) {
	s := stack(1)
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		r := s.now[0]
		r.Time = r.Time.Add(time.Duration(i) * 100 * time.Millisecond)
		r.Cells = level(3700-protocol.Millivolts(i/settle%2*40), 16)
		s.Boards[0].Observe(s.Family, r)
	}
}

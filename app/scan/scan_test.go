package scan_test

import (
	"bytes"
	"packwright/app/packtest"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/modbus"
	"packwright/protocol/pace"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func TestAutoNeverTriesAManualFamily(t *testing.T) {
	for _, family := range slices.DeleteFunc(families.All(), func(f *protocol.Family) bool { return !f.Manual }) {
		synctest.Test(t, func(t *testing.T) {
			p := packtest.New(t, family, family.NewDemo())
			_, err := scan.First(t.Context(), scan.Query{Config: p.Config()})
			require.ErrorContains(t, err, "no board found")
			require.NotContains(t, err.Error(), family.Title)
		})
	}
}

func TestSleepingNetworkWithoutID1(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := &tinyafe.Network{Modules: []*tinyafe.Module{tinyafe.NewModule(4), tinyafe.NewModule(20)}}
		network.Modules[1].Asleep = true
		conn, err := scan.First(t.Context(), scan.Query{Config: packtest.New(t, tinyafe.Family(), network).Config()})
		require.NoError(t, err)
		defer conn.Close()
		require.NoError(t, scan.Complete(t.Context(), conn, nil, nil))
		require.Equal(t, []protocol.ID{4, 20}, conn.IDs())
		require.Len(t, conn.Gaps(), 18)
	})
}

func TestABadLineHidesNoModule(t *testing.T) {
	for _, faults := range []sim.Faults{
		{
			Corrupt: 0.1, Drop: 0.03, Truncate: 0.03, JunkBefore: []byte{0},
			Stall: 0.01, StallFor: 300 * time.Millisecond,
		},
		{Stall: 0.01, StallFor: 1500 * time.Millisecond},
	} {
		for seed := range uint64(40) {
			synctest.Test(t, func(t *testing.T) {
				p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(14))
				conn := p.Connect(t, 1)
				faults.Seed = seed
				p.Line.SetFaults(faults)
				require.NoError(t, scan.Complete(t.Context(), conn, nil, nil))
				require.Len(t, conn.IDs(), 14, "%+v", faults)
				// Long stalls can follow each other for longer than a job waits.
				if _, err := settings.Read(t.Context(), conn, conn.IDs(), nil); faults.StallFor < time.Second {
					require.NoError(t, err, "%+v", faults)
				}
			})
		}
	}
}

func TestNotFoundSaysWhatWasTriedAndHeard(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(0))
		p.Line.SetFaults(sim.Faults{Chatter: []byte("$GP")})
		excluded := sim.NewLine(p.Family.Line, tinyafe.NewNetwork(1))
		excluded.Record()
		p.Bench.Plug("ttyB", excluded)
		q := scan.Query{Config: p.Config(), Family: p.Family}
		q.Excluded = []string{"ttyB"}
		_, err := scan.First(t.Context(), q)
		for _, want := range []string{
			"ttyA: tried Tiny AFE at 115200 baud", "24 47 50", "excluded): ttyB", "from the factory has ID 0",
		} {
			require.ErrorContains(t, err, want)
		}
		require.Regexp(t, "(?s)Heard on ttyA.*ttyA: tried", err.Error(), "the diagnosis comes first")
		require.Empty(t, excluded.Requests())

		q.Port = "ttyB"
		conn, err := scan.First(t.Context(), q)
		require.NoError(t, err)
		conn.Close()
	})
}

func TestStallAsLongAsTheWholeSweepHidesNoModule(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(3))
		conn := p.Connect(t, 1)
		p.Line.SetFaults(sim.Faults{Stall: 1, StallFor: 3 * time.Second})
		time.AfterFunc(10*time.Millisecond, func() { p.Line.SetFaults(sim.Faults{}) })
		require.NoError(t, scan.Complete(t.Context(), conn, nil, nil))
		require.Equal(t, []protocol.ID{1, 2, 3}, conn.IDs())
	})
}

func TestASilentIDIsNamedWithThoseThatAnswer(t *testing.T) {
	const want = "module 7: no answer on ttyA, where modules 1-3 answer; " +
		"check the ID, then that module's power and cable"
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(3))
		start := time.Now()
		_, err := scan.First(t.Context(), scan.Query{Config: p.Config(), IDs: []protocol.ID{7}})
		require.EqualError(t, err, want)
		require.Less(t, time.Since(start), 3*time.Second)

		ids := []protocol.ID{3, 7}
		conn := connect(t, scan.Query{Config: p.Config(), IDs: ids})
		err = scan.Complete(t.Context(), conn, ids, nil)
		require.EqualError(t, err, want)
		require.ErrorIs(t, err, protocol.ErrTimeout)
		require.Equal(t, []protocol.ID{3}, conn.IDs(), "only named boards are listed")
		require.Empty(t, conn.Gaps())
	})
}

func TestANamedBoardIsFoundAloneWhateverAnswersFirst(t *testing.T) {
	for seed := range uint64(20) {
		synctest.Test(t, func(t *testing.T) {
			p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(4))
			p.Line.SetFaults(sim.Faults{Seed: seed, Drop: 0.4})
			conn := connect(t, scan.Query{Config: p.Config(), IDs: []protocol.ID{3, 9}})
			require.Equal(t, []protocol.ID{3}, conn.IDs())
		})
	}
}

// alteredBank is the PACE demo with some packs silent, and some whose registers hold nonsense.
type alteredBank struct {
	protocol.Simulator
	silent, nonsense []byte
}

func (b alteredBank) Serve(heard []byte, now time.Time) (int, []byte) {
	used, reply := b.Simulator.Serve(heard, now)
	const headLen, crcLen = 3, 2
	switch {
	case len(reply) == 0 || slices.Contains(b.silent, reply[0]):
		return used, nil
	case slices.Contains(b.nonsense, reply[0]):
		data := bytes.Repeat([]byte{0x70}, len(reply)-headLen-crcLen)
		return used, modbus.Seal(slices.Concat(reply[:headLen], data)...)
	default:
		return used, reply
	}
}

func TestAnUnreadableBoardIsListedBesideASoundOne(t *testing.T) {
	for _, named := range [][]protocol.ID{nil, {1}, {1, 2}} {
		synctest.Test(t, func(t *testing.T) {
			p := packtest.New(t, pace.Family(), alteredBank{Simulator: pace.Family().NewDemo(), nonsense: []byte{1}})
			conn := connect(t, scan.Query{Config: p.Config(), IDs: named})
			require.NoError(t, scan.Complete(t.Context(), conn, named, nil))
			if named != nil {
				require.Equal(t, named, conn.IDs())
			}
			for _, board := range conn.Boards() {
				require.Equal(t, board.ID == 1, board.Unreadable != nil, board.ID)
			}
		})
	}
}

func TestUnreadableBoardsAloneClaimNoPort(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, pace.Family(), alteredBank{pace.Family().NewDemo(), []byte{3, 4}, []byte{1, 2}})
		_, err := scan.First(t.Context(), scan.Query{Config: p.Config()})
		var notFound *scan.NotFound
		require.ErrorAs(t, err, &notFound)
		require.ErrorContains(t, err, "PACE packs 1, 2: the reply is valid but its values are impossible")
		require.False(t, notFound.Conclusive())
	})
}

func TestOnlyALonePACEPackGetsANoteAboutRacks(t *testing.T) {
	note := func(family *protocol.Family, boards protocol.Simulator) (text string) {
		synctest.Test(t, func(t *testing.T) {
			conn := connect(t, scan.Query{Config: packtest.New(t, family, boards).Config()})
			require.NoError(t, scan.Complete(t.Context(), conn, nil, nil))
			text = conn.LoneBoardNote()
		})
		return text
	}
	lone := alteredBank{Simulator: pace.Family().NewDemo(), silent: []byte{2, 3, 4}}
	require.Contains(t, note(pace.Family(), lone), "only the pack with the cable answers Modbus")
	require.Empty(t, note(pace.Family(), pace.Family().NewDemo()))
	require.Empty(t, note(tinyafe.Family(), tinyafe.NewNetwork(1)))
}

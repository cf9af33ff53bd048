package scan_test

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/app/packtest"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/equalizer"
	"packwright/protocol/families"
	"packwright/protocol/port"
	"packwright/protocol/sim"
	"packwright/protocol/tabos"
	"packwright/protocol/tinyafe"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// eachFamily runs a test on each family's demo boards. The query is Auto, unless the family must be picked.
func eachFamily(t *testing.T, test func(*testing.T, *packtest.Pack, scan.Query)) {
	for _, family := range families.All() {
		t.Run(family.Name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				p := packtest.New(t, family, family.NewDemo())
				q := scan.Query{Config: p.Config()}
				if family.Manual {
					q.Port, q.Family = packtest.Port, family
				}
				test(t, p, q)
			})
		})
	}
}

func connect(t *testing.T, q scan.Query) *connection.Conn {
	t.Helper()
	conn, err := scan.First(t.Context(), q)
	require.NoError(t, err)
	t.Cleanup(conn.Close)
	return conn
}

// adapter puts a real adapter's habits in front of a bench.
type adapter struct {
	port.System
	// refusesUntil is when the port can first be opened.
	refusesUntil time.Time
	// boardBaud, if set, is the only rate at which a reply can be understood.
	boardBaud     int
	opens, closes atomic.Int32
}

func (a *adapter) Open(ctx context.Context, name string, baud int) (protocol.Port, error) {
	if time.Now().Before(a.refusesUntil) {
		return nil, fmt.Errorf("port %s %w", name, port.ErrBusy)
	}
	opened, err := a.System.Open(ctx, name, baud)
	a.opens.Add(1)
	return &adapterPort{Port: opened, adapter: a, baud: baud}, err
}

type adapterPort struct {
	protocol.Port
	adapter *adapter
	baud    int
}

func (p *adapterPort) SetBaud(baud int) error {
	p.baud = baud
	return p.Port.(protocol.BaudSetter).SetBaud(baud)
}

func (p *adapterPort) Read(buffer []byte, timeout time.Duration) (int, error) {
	n, err := p.Port.Read(buffer, timeout)
	if p.adapter.boardBaud != 0 && p.baud != p.adapter.boardBaud {
		clear(buffer[:n])
	}
	return n, err
}

func (p *adapterPort) Close() error {
	p.adapter.closes.Add(1)
	return p.Port.Close()
}

func TestEachFamilyIsFoundWithinThreeSecondsOnAPortOpenedOnce(t *testing.T) {
	eachFamily(t, func(t *testing.T, p *packtest.Pack, q scan.Query) {
		ports, start := &adapter{System: p.Bench}, time.Now()
		q.Ports = ports
		conn, err := scan.First(t.Context(), q)
		require.NoError(t, err)
		require.Less(t, time.Since(start), 3*time.Second)
		require.Equal(t, p.Family.Name, conn.Family.Name)
		require.NoError(t, scan.Complete(t.Context(), conn, nil, nil))
		require.EqualValues(t, 1, ports.opens.Load())
		require.Zero(t, ports.closes.Load())
		conn.Close()
		require.EqualValues(t, 1, ports.closes.Load())
	})
}

func TestASilentPortIsOpenedOnceAndSoonGivenUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(0))
		ports, start := &adapter{System: p.Bench}, time.Now()
		var steps []scan.Step
		q := scan.Query{Config: p.Config(), Progress: func(s scan.Step) { steps = append(steps, s) }}
		q.Ports = ports
		_, err := scan.First(t.Context(), q)
		require.ErrorContains(t, err, "Heard nothing")
		require.Less(t, time.Since(start), 17*time.Second)
		require.Equal(t, []int32{1, 1}, []int32{ports.opens.Load(), ports.closes.Load()})

		require.Equal(t, "Trying Tiny AFE, ID 1, on ttyA", steps[0].String())
		for i, step := range steps[1:] {
			require.Contains(t, []int{0, 1}, step.Done-steps[i].Done)
		}
		require.Equal(t, steps[0].Total-1, steps[len(steps)-1].Done)
	})
}

func TestARefusedOpenIsTriedAgainForAMoment(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(1))
		q := scan.Query{Config: p.Config()}
		q.Ports = &adapter{System: p.Bench, refusesUntil: time.Now().Add(time.Minute)}
		start := time.Now()
		_, err := scan.First(t.Context(), q)
		require.ErrorContains(t, err, "is busy")
		require.Equal(t, time.Second, time.Since(start))

		q.Ports = &adapter{System: p.Bench, refusesUntil: time.Now().Add(700 * time.Millisecond)}
		connect(t, q)
	})
}

func TestALineThatIsDeafAtFirstCostsNoRound(t *testing.T) {
	for _, lastFamily := range []string{"", "equalizer", "tinyafe"} {
		eachFamily(t, func(t *testing.T, p *packtest.Pack, q scan.Query) {
			p.Line.SetFaults(sim.Faults{DeafFor: 50 * time.Millisecond})
			q.LastFamily = lastFamily
			var last scan.Step
			q.Progress = func(s scan.Step) { last = s }
			require.Equal(t, p.Family.Name, connect(t, q).Family.Name)
			require.Subset(t, p.Family.Addresses.Usual, last.IDs)
		})
	}
}

// movedEqualizer gives the demo's board, which is at ID 1, another ID.
type movedEqualizer struct {
	protocol.Simulator
	id protocol.ID
}

func (m movedEqualizer) Serve(heard []byte, now time.Time) (int, []byte) {
	const requestLen, atID = 7, 2
	if len(heard) != requestLen || heard[atID] != byte(m.id) {
		return len(heard), nil
	}
	readdress := func(frame []byte, id byte) []byte {
		frame[len(frame)-1] += id - frame[atID] // the checksum is a sum
		frame[atID] = id
		return frame
	}
	used, reply := m.Simulator.Serve(readdress(slices.Clone(heard), 1), now)
	return used, readdress(reply, byte(m.id))
}

func TestASlowEqualizerAtAnUnusualIDIsFound(t *testing.T) {
	for _, id := range []protocol.ID{1, 9, 16} {
		synctest.Test(t, func(t *testing.T) {
			p := packtest.New(t, equalizer.Family(), movedEqualizer{equalizer.Family().NewDemo(), id})
			p.Line.SetFaults(sim.Faults{Latency: 850 * time.Millisecond})
			require.Equal(t, []protocol.ID{id}, connect(t, scan.Query{Config: p.Config()}).IDs())
		})
	}
}

func TestLateBoardsAreFoundPolledAndWritten(t *testing.T) {
	for _, c := range []struct {
		late time.Duration
		// converted is true of a gateway, whose replies can be understood at any baud rate.
		converted bool
	}{
		{70 * time.Millisecond, true},
		{250 * time.Millisecond, false},
		{400 * time.Millisecond, false},
		{400 * time.Millisecond, true},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			eachFamily(t, func(t *testing.T, p *packtest.Pack, q scan.Query) {
				prompt, err := scan.First(t.Context(), q)
				require.NoError(t, err)
				require.NoError(t, scan.Complete(t.Context(), prompt, nil, nil))
				prompt.Close()

				p.Line.SetFaults(sim.Faults{Latency: c.late})
				if !c.converted {
					q.Ports = &adapter{System: p.Bench, boardBaud: p.Family.Line.Baud}
				}
				conn := connect(t, q)
				require.NoError(t, scan.Complete(t.Context(), conn, nil, nil))
				require.Equal(t, prompt.Boards(), conn.Boards())
				requirePolled(t, conn)
				requireWritten(t, p, conn)
			})
		})
	}
}

func TestALateSleepingModuleAtTheLastIDIsFound(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		module := tinyafe.NewModule(20)
		module.Asleep = true
		p := packtest.New(t, tinyafe.Family(), &tinyafe.Network{Modules: []*tinyafe.Module{module}})
		p.Line.SetFaults(sim.Faults{Latency: 400 * time.Millisecond, Echo: true})
		q := scan.Query{Config: p.Config()}
		q.Ports = &adapter{System: p.Bench, boardBaud: p.Family.Line.Baud}
		require.Equal(t, []protocol.ID{20}, connect(t, q).IDs())
	})
}

// collidingModule's replies take 40 ms, and are destroyed by any request meanwhile.
type collidingModule struct {
	*tinyafe.Network
	reply []byte
	dueAt time.Time
}

func (m *collidingModule) Serve(heard []byte, now time.Time) (int, []byte) {
	used, reply := m.Network.Serve(heard, now)
	if m.reply != nil {
		m.reply = []byte("collision")
	} else if len(reply) > 0 {
		m.reply, m.dueAt = reply, now.Add(40*time.Millisecond)
	}
	return used, nil
}

func (m *collidingModule) Unprompted(now time.Time) []byte {
	if now.Before(m.dueAt) {
		return nil
	}
	reply := m.reply
	m.reply = nil
	return reply
}

func TestASlowBoardThatWasTalkedOverIsAskedAgainSlowly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := &tinyafe.Network{Modules: []*tinyafe.Module{tinyafe.NewModule(7)}}
		p := packtest.New(t, tinyafe.Family(), &collidingModule{Network: network})
		require.Equal(t, []protocol.ID{7}, connect(t, scan.Query{Config: p.Config()}).IDs())
	})
}

// requirePolled checks that every board is read, and that no request to one times out.
func requirePolled(t *testing.T, conn *connection.Conn) {
	before := conn.Log.Counters()
	polling := monitor.Start(conn, nil)
	defer polling.Stop()
	time.Sleep(time.Minute)
	for _, board := range polling.Snapshot().Boards {
		require.True(t, board.HasReading(), board.ID)
		require.Equal(t, before[board.ID].Timeouts, conn.Log.Counters()[board.ID].Timeouts, board.ID)
	}
}

// requireWritten moves the first setting that can be moved by one step.
func requireWritten(t *testing.T, p *packtest.Pack, conn *connection.Conn) {
	configurer, ok := conn.Driver().(protocol.Configurer)
	if !ok {
		return
	}
	ids := conn.IDs()[:1]
	held, err := configurer.ReadSettings(t.Context(), ids[0])
	require.NoError(t, err)
	for _, setting := range p.Family.Settings {
		change := protocol.Values{setting.Key: held[setting.Key] - max(setting.Step, 1)}
		plan, err := settings.Prepare(t.Context(), settings.Job{Conn: conn, Home: p.Home}, settings.ForAll(ids, change))
		if err != nil {
			continue
		}
		entry, err := plan.Apply(t.Context(), true, nil)
		require.NoError(t, err)
		require.True(t, entry.OK(), entry.Summary(p.Family))
		return
	}
	t.Fatal("no setting could be changed")
}

func TestRepliesThatAreTooLateAreNamed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := packtest.New(t, tinyafe.Family(), tinyafe.NewNetwork(2))
		p.Line.SetFaults(sim.Faults{Latency: 2500 * time.Millisecond})
		q := scan.Query{Config: p.Config()}
		_, err := scan.First(t.Context(), q)
		require.ErrorContains(t, err, "only late replies: Tiny AFE module 1 answered 2.")
		require.ErrorContains(t, err, "--timeout 4s")
		require.NotContains(t, err.Error(), "Heard nothing")

		q.Timeout = 4 * time.Second
		connect(t, q)
	})
}

func TestAnSLCANAdapterMayRestartWhenItIsOpened(t *testing.T) {
	for _, deaf := range []time.Duration{1500 * time.Millisecond, 2 * time.Second, 3 * time.Second} {
		synctest.Test(t, func(t *testing.T) {
			family := tabos.CANFamily()
			p := packtest.New(t, family, family.NewDemo())
			p.Line.SetFaults(sim.Faults{DeafFor: deaf})
			start := time.Now()
			conn := connect(t, scan.Query{Config: p.Config(), Port: packtest.Port, Family: family})
			require.Less(t, time.Since(start), deaf+time.Second)

			// It restarts again when it is plugged back in.
			polling := monitor.Start(conn, nil)
			defer polling.Stop()
			p.Line.Unplug(time.Second)
			time.Sleep(deaf + 4*time.Second)
			require.False(t, polling.Snapshot().Boards[0].Stale)
		})
	}
}

// unknownPorts lists ports as Windows does when it cannot say what they are.
type unknownPorts struct{ port.System }

func (unknownPorts) List(context.Context) ([]port.Info, error) {
	return []port.Info{{Name: "COM1"}, {Name: "COM7"}}, nil
}

func TestPortsThatWereSeenAndNotTriedAreNamed(t *testing.T) {
	_, err := scan.First(t.Context(), scan.Query{Config: connection.Config{Ports: unknownPorts{}}})
	require.ErrorContains(t, err, "Seen but not tried (not known to be a USB adapter, or excluded): COM1, COM7.")
	require.ErrorContains(t, err, "pick that port by name")
	require.NotContains(t, err.Error(), "There is no USB serial adapter")
}

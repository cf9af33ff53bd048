package scan

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"slices"
	"time"
)

// prober tries the families on one port.
type prober struct {
	*search
	held    *heldPort
	attempt Attempt
	turns   []turn // those still to come
	tried   int    // addresses, for the progress

	// conn is the latest turn's, and sweep its findings.
	conn  *connection.Conn
	sweep *sweep

	missed []missed
	late   *lateReply
	// noisy holds the turns over every address during which stray bytes came.
	noisy []turn
	// recognised is set once stray bytes have been explained.
	recognised bool
}

// probe searches one port. Without a connection, the attempt says why.
func (s *search) probe(ctx context.Context, name string) (*connection.Conn, Attempt) {
	p := &prober{
		search: s, held: &heldPort{System: s.query.Ports, name: name},
		attempt: Attempt{Port: name}, turns: slices.Clone(s.plan),
	}
	defer s.reporter.finish(name)
	found, err := p.run(ctx)
	if found {
		p.held.release()
		return p.conn, p.attempt
	}
	p.closeConn()
	p.held.release()
	p.attempt.Err = err
	if p.late != nil && !p.attempt.Answered {
		p.attempt.noteAnswer(p.late.String())
	}
	if gateway.IsAddress(name) && ctx.Err() == nil {
		p.diagnoseGateway(ctx)
	}
	return nil, p.attempt
}

func (p *prober) run(ctx context.Context) (found bool, err error) {
	for len(p.turns) > 0 {
		t := p.turns[0]
		p.turns = p.turns[1:]
		if t.everyAddress && !p.worthEveryAddress(t.family) {
			continue
		}
		if err := p.take(ctx, t); err != nil {
			return false, err
		}
		if p.sweep.found() {
			return true, nil
		}
		if p.note() {
			return false, nil
		}
		if err := p.followUp(ctx); err != nil {
			return false, err
		}
		if len(p.turns) == 0 {
			p.repeatNoisyTurns()
		}
	}
	return false, nil
}

// worthEveryAddress reports whether a family's unlikely addresses are still to be tried.
func (p *prober) worthEveryAddress(family *protocol.Family) bool {
	if p.late != nil {
		return family == p.late.family
	}
	// A second pack matters most if it is like the first, and a reading should not wait long for one.
	first := p.firstFamily.Load()
	return !p.recognised && (p.query.Thorough || first == nil || first == family)
}

// take runs one turn.
func (p *prober) take(ctx context.Context, t turn) error {
	p.reporter.report(p.held.name, t, p.tried, true)
	opening := p.conn == nil
	if err := p.connect(ctx, t.family); err != nil {
		return err
	}
	s, noise := p.sweep, p.conn.Log.Activity().Noise
	s.wait, s.lastWait = t.wait, t.lastWait
	if opening {
		if err := s.begin(ctx, t.ids[0], len(p.families) == 1); err != nil {
			return err
		}
	}
	s.progress = func(done, _ int) { p.reporter.report(p.held.name, t, p.tried+done, false) }
	err := s.run(ctx, t.ids)
	s.progress = nil
	p.tried += len(t.ids)
	if err != nil {
		return err
	}
	if t.everyAddress && t.wait < p.query.timeout(t.family) && p.conn.Log.Activity().Noise > noise {
		p.noisy = append(p.noisy, t)
	}
	return s.conclude(ctx, t.ids)
}

// connect has the port speak a family's protocol.
func (p *prober) connect(ctx context.Context, family *protocol.Family) error {
	earlier := p.conn
	if earlier != nil && earlier.Family == family {
		return nil
	}
	p.closeConn()
	config := p.query.Config
	config.Ports = p.held
	conn, err := connection.Open(ctx, config, p.held.name, family)
	if err != nil {
		return err
	}
	if earlier != nil && earlier.Line.Baud == conn.Line.Baud {
		conn.Log.Follow(earlier.Log)
	}
	p.conn, p.sweep = conn, &sweep{conn: conn, firstOnly: true, named: p.query.IDs}
	return nil
}

func (p *prober) closeConn() {
	if p.conn != nil {
		p.conn.Close()
		p.conn = nil
	}
}

// note records what the last turn heard, and reports whether it showed what is on the line.
func (p *prober) note() (settled bool) {
	a, conn := &p.attempt, p.conn
	a.noteTried(conn)
	a.noteGarbled(conn)
	if a.noteStray(conn) {
		p.recognised = true
	}
	if p.sweep.unnamedAnswers {
		a.notePack(PackOf(conn), p.query.IDs)
		return true
	}
	return a.noteUnreadable(conn, p.sweep.unreadable)
}

// followUp puts a board that has answered late first in line, once.
func (p *prober) followUp(ctx context.Context) error {
	// A device that has answered in time, if only to refuse, is not late.
	counters := p.conn.Log.Counters()
	p.missed = slices.DeleteFunc(p.missed, func(m missed) bool {
		return m.family == p.conn.Family && !counters[m.Request.Board].AnsweredAt.IsZero()
	})
	for _, probe := range p.conn.Log.Unanswered() {
		if counters[probe.Request.Board].AnsweredAt.IsZero() {
			p.missed = append(p.missed, missed{probe, p.conn.Family})
		}
	}
	if p.late != nil {
		return nil
	}
	heard, heardAt := p.held.kept()
	late, ok := findLateReply(p.missed, heard, heardAt)
	if !ok {
		return nil
	}
	p.late = &late
	if late.delay > usableDelay {
		p.turns, p.noisy = nil, nil
	}
	p.turns = slices.Insert(p.turns, 0, late.followUp())
	// The next connection must not take the replies that are still on their way for its own.
	var lastSent time.Time
	for _, m := range p.missed {
		if m.family == late.family {
			lastSent = m.Sent
		}
	}
	return connection.Sleep(ctx, time.Until(lastSent.Add(late.ample())))
}

// repeatNoisyTurns plans a slow turn where a hasty request may have talked over a reply.
func (p *prober) repeatNoisyTurns() {
	// Noise in more turns than this comes whatever is sent.
	const telling = 2
	if len(p.noisy) <= telling {
		for _, t := range p.noisy {
			t.wait = p.query.timeout(t.family)
			p.turns = append(p.turns, t)
		}
	}
	p.noisy = nil
}

// diagnoseGateway asks a gateway that gave no board whether it is set up for something else.
func (p *prober) diagnoseGateway(ctx context.Context) {
	a := &p.attempt
	if a.Answered || a.Err != nil && !errors.Is(a.Err, protocol.ErrPortLost) {
		return
	}
	if err := gateway.Diagnose(ctx, a.Port, max(p.plan[0].ids[0], 1)); err != nil {
		a.Err = err
	}
}

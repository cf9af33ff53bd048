package scan

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/protocol"
	"slices"
)

// prober tries the families on one port.
type prober struct {
	query    Query
	families []*protocol.Family
	attempt  Attempt
	// settled is set once there is no point in trying other families.
	settled bool
}

// run tries every family's usual address before any family's other addresses.
func (p *prober) run(ctx context.Context) *connection.Conn {
	for _, usualOnly := range []bool{true, false} {
		for _, family := range p.families {
			conn, err := p.try(ctx, family, usualOnly)
			if conn != nil || err != nil || p.settled {
				p.attempt.Err = err
				return conn
			}
		}
	}
	return nil
}

func (p *prober) try(ctx context.Context, family *protocol.Family, usualOnly bool) (*connection.Conn, error) {
	ids, where := p.query.IDs, "ID "
	switch {
	case ids == nil && usualOnly:
		ids = family.Addresses.Usual
	case ids == nil:
		ids, where = family.Addresses.Searched(), "IDs "
	}
	if p.query.Status != nil {
		p.query.Status(fmt.Sprintf("Trying %s, %s%s, on %s", family.Title, where, connection.FormatIDs(ids), p.attempt.Port))
	}
	conn, err := connection.Open(ctx, p.query.Config, p.attempt.Port, family)
	if err != nil {
		return nil, err
	}
	s := sweep{conn: conn, firstOnly: true}
	// With the family known there is time to ask properly.
	if usualOnly && len(p.families) == 1 {
		err = s.try(ctx, ctx, ids[0])
	}
	if err == nil {
		err = s.run(ctx, ids)
	}
	if err == nil && len(conn.IDs()) == 0 && (len(s.implausible) > 0 || len(conn.Garbled()) > 0) {
		// This is the family, so its other addresses are the last thing to try.
		p.settled = len(s.implausible) > 0
		if p.query.IDs == nil && usualOnly {
			err = s.run(ctx, family.Addresses.Searched())
		}
	}
	if err == nil && len(conn.IDs()) > 0 {
		return conn, nil
	}
	p.note(conn, s.implausible)
	conn.Close()
	return nil, err
}

// note records what was tried, and what was heard instead of a board.
func (p *prober) note(conn *connection.Conn, implausible []error) {
	family, a := conn.Family, &p.attempt
	add := func(list *[]string, text string) {
		if text != "" && !slices.Contains(*list, text) {
			*list = append(*list, text)
		}
	}
	add(&a.Tried, fmt.Sprintf("%s at %d baud", family.Title, conn.Line.Baud))
	for _, err := range implausible {
		add(&a.Heard, family.Title+" "+err.Error())
		a.Answered = true
	}
	if garbled := conn.Garbled(); len(garbled) > 0 {
		add(&a.Heard, fmt.Sprintf("garbled %s replies from ID %s: two boards may share an ID", family.Title, connection.FormatIDs(garbled)))
	}
	if conn.Log.Activity().Noise == 0 {
		return
	}
	stray := conn.Log.Stray()
	if family.Recognise != nil {
		if meaning := family.Recognise(stray); meaning != "" {
			add(&a.Heard, meaning)
			p.settled, a.Answered = true, true
		}
	}
	const shown = 16
	a.Stray = stray[max(0, len(stray)-shown):]
}

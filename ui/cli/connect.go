package cli

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"strings"
)

// pack is a connection and the boards that a command is about.
type pack struct {
	*connection.Conn
	ids []protocol.ID
	// all is set when the user named no IDs, or all.
	all bool
}

// connect finds the boards. If vet is not nil, it can refuse their family before all are looked for.
func (p *program) connect(ctx context.Context, q scan.Query, vet func(*protocol.Family) error) (pack, error) {
	if vet == nil {
		vet = anyFamily
	}
	if q.Family != nil {
		if err := vet(q.Family); err != nil {
			return pack{}, err
		}
	}
	line := p.progress(searching)
	defer line.End()
	q.Status = line.Say
	conn, err := scan.First(ctx, q)
	if err != nil {
		return pack{}, err
	}
	err = vet(conn.Family)
	if err == nil {
		line.Say(fmt.Sprintf("Looking for more %s on %s", conn.Family.Nouns(), conn.Port()))
		err = scan.Complete(ctx, conn, q.IDs, line.Tell)
	}
	if err != nil {
		conn.Close()
		return pack{}, err
	}
	return pack{conn, conn.IDs(), q.IDs == nil}, nil
}

func anyFamily(*protocol.Family) error { return nil }

// refuseEarly keeps what no family would take from opening any port. The error
// is that of the family that was most likely meant.
func (p *program) refuseEarly(likeliest *protocol.Family, vet func(*protocol.Family) error) error {
	accepts := func(f *protocol.Family) bool { return vet(f) == nil }
	if !strings.EqualFold(p.family, auto) || p.demo || slices.ContainsFunc(families.All(), accepts) {
		return nil
	}
	return vet(likeliest)
}

// withPack runs a command on the boards that the flags name.
func (p *program) withPack(ctx context.Context, vet func(*protocol.Family) error, run func(pack) error) error {
	q, err := p.query(nil)
	if err != nil {
		return err
	}
	found, err := p.connect(ctx, q, vet)
	if err != nil {
		return err
	}
	defer found.Close()
	return run(found)
}

func (p *program) job(k pack) (settings.Job, error) {
	dir, err := p.recordsHome()
	return settings.Job{Conn: k.Conn, Home: dir, Network: k.all}, err
}

// complete says why a result lacks boards that are there, or returns nil. It mentions gaps.
func (p *program) complete(k pack) error {
	if !k.all {
		return nil
	}
	if gaps := k.Gaps(); len(gaps) > 0 {
		p.say("Note: there is a gap in the IDs: nothing answers at ID %s.", connection.FormatIDs(gaps))
	}
	if note := k.LoneBoardNote(); note != "" {
		p.say("Note: %s", note)
	}
	if garbled := k.Garbled(); len(garbled) > 0 {
		return fmt.Errorf("ID %s gives only garbled replies: two %s may share it; connect each alone and give one a free ID",
			connection.FormatIDs(garbled), k.Family.Nouns())
	}
	return nil
}

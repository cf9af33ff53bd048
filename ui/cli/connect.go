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
	"time"
)

// pack is a connection and the boards that a command is about.
type pack struct {
	*connection.Conn
	ids []protocol.ID
	// all is set when the user named no IDs, or all.
	all bool
}

// otherPortsWait is how long after finding its pack a reading command still looks for another, to mention it.
const otherPortsWait = 3 * time.Second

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

// withPack runs a command that changes nothing on the boards that the flags name, and mentions
// any other pack. If vet is not nil, it can refuse their family before all are looked for.
func (p *program) withPack(ctx context.Context, vet func(*protocol.Family) error, run func(pack) error) error {
	if vet == nil {
		vet = anyFamily
	}
	q, err := p.query(nil)
	if err == nil && q.Family != nil {
		err = vet(q.Family)
	}
	if err != nil {
		return err
	}
	line := p.progress(searching)
	defer line.End()
	q.Progress = line.searchStep
	conn, others, err := scan.FirstAndOthers(ctx, q)
	if err != nil {
		return err
	}
	defer conn.Close()
	defer others.Stop()
	briefly, cancel := context.WithTimeout(ctx, otherPortsWait)
	defer cancel()
	defer func() { p.mentionOthers(conn, others.Wait(briefly)) }()

	if err := vet(conn.Family); err != nil {
		return err
	}
	err = scan.Complete(ctx, conn, q.IDs, func(done, total int) {
		found := connection.NameBoards(conn.Family, conn.IDs())
		line.Step(fmt.Sprintf("Found %s on %s; looking for more", found, conn.Port()), done, total)
	})
	line.End()
	if err != nil {
		return err
	}
	return run(pack{conn, conn.IDs(), q.IDs == nil})
}

func (p *program) mentionOthers(conn *connection.Conn, elsewhere scan.Elsewhere) {
	for _, sentence := range elsewhere.Notes() {
		p.note(sentence)
	}
	if elsewhere.Ambiguous() {
		p.say("This was the pack on %s. Pick another with --port.", conn.Port())
	}
}

func (p *program) note(sentence string) { p.say("Note: %s", sentence) }

func (p *program) job(k pack) (settings.Job, error) {
	dir, err := p.recordsHome()
	return settings.Job{Conn: k.Conn, Home: dir, Network: k.all}, err
}

// complete says why a result lacks boards that are there, or returns nil. It mentions those that are silent.
func (p *program) complete(k pack) error {
	if !k.all {
		return nil
	}
	if gaps := k.Gaps(); len(gaps) > 0 {
		p.say("Note: there is a gap in the IDs: nothing answers at ID %s.", connection.FormatIDs(gaps))
	}
	if silent := p.lookingJob(k).SilentBoards(); silent != "" {
		p.warn([]string{silent})
	}
	if note := k.LoneBoardNote(); note != "" {
		p.say("Note: %s", note)
	}
	if garbled := k.Garbled(); len(garbled) > 0 {
		return fmt.Errorf("ID %s gives only garbled replies: two %s may share it; "+
			"connect each alone and give one a free ID",
			connection.FormatIDs(garbled), k.Family.Nouns())
	}
	return nil
}

package station

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/app/scan"
	"packwright/protocol/port"
	"slices"
)

// Rivals lists the other ports on which a pack may be, for as long as the user has not said which pack is meant.
func (s State) Rivals() []string {
	var ports []string
	for _, pack := range s.Elsewhere.Packs {
		ports = append(ports, pack.Port)
	}
	for _, attempt := range s.Elsewhere.Unclear {
		if (scan.Elsewhere{Unclear: []scan.Attempt{attempt}}).Ambiguous() {
			ports = append(ports, attempt.Port)
		}
	}
	return ports
}

// AwaitRivals waits until the other ports have been searched, and is then [State.Rivals].
func (s *Station) AwaitRivals(ctx context.Context) ([]string, error) {
	for {
		if state := s.State(); !state.LookingElsewhere {
			return state.Rivals(), nil
		}
		if err := connection.Sleep(ctx, awaitEvery); err != nil {
			return nil, err
		}
	}
}

// Confirm says that the connected pack is the one that is meant, whatever is on the other ports.
func (s *Station) Confirm() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stopLooking()
	s.state.Elsewhere, s.state.LookingElsewhere = scan.Elsewhere{}, false
}

// watchOthers reports what the search finds on the other ports, and searches them again whenever an adapter comes
// or goes. It ends with ctx, or with [Station.Confirm].
func (s *Station) watchOthers(ctx context.Context, q scan.Query, conn *connection.Conn, others *scan.Others) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s.update(ctx, func(*State) { s.stopLooking = stop })
	searched, _ := otherPorts(s.State().Ports, conn)
	progress := func(done, total int) {
		s.update(ctx, func(state *State) { state.TriedElsewhere, state.ToTryElsewhere = done, total })
	}
	found := others.Follow(ctx, progress)
	others.Stop()
	report := func(state *State) { state.Elsewhere, state.LookingElsewhere = found, false }
	s.update(ctx, report)
	for q.Port == "" && connection.Sleep(ctx, listEvery) == nil {
		listed, own := otherPorts(s.State().Ports, conn)
		// A new port may be the lost adapter under another name, which the connection must be able to open.
		if conn.Lost() || own == "" || slices.Equal(listed, searched) {
			continue
		}
		searched = listed
		s.update(ctx, func(state *State) { state.LookingElsewhere, state.TriedElsewhere = true, 0 })
		found = searchExcept(ctx, q, own, progress)
		s.update(ctx, report)
	}
}

// otherPorts gives the ports that Auto may try but the connection's, and that one's key, or "" if it is not listed.
func otherPorts(listed []port.Info, conn *connection.Conn) (others []port.Info, own string) {
	for _, info := range listed {
		if info.Name == conn.Port() {
			own = info.Key()
		} else if info.Probed {
			others = append(others, info)
		}
	}
	return others, own
}

func searchExcept(ctx context.Context, q scan.Query, key string, progress scan.Progress) scan.Elsewhere {
	q.Progress = func(step scan.Step) { progress(step.Done, step.Total) }
	q.Excluded = append(slices.Clone(q.Excluded), key)
	conn, others, err := scan.FirstAndOthers(ctx, q)
	if err != nil {
		return unclear(err)
	}
	defer others.Stop()
	defer conn.Close()
	_ = scan.Sweep(ctx, conn, nil) // the boards that it found until then still count
	found := others.Follow(ctx, progress)
	found.Packs = slices.Insert(found.Packs, 0, scan.PackOf(conn))
	return found
}

// unclear keeps the ports of a fruitless search on which something did answer.
func unclear(err error) scan.Elsewhere {
	var notFound *scan.NotFound
	if !errors.As(err, &notFound) {
		return scan.Elsewhere{}
	}
	silent := func(a scan.Attempt) bool { return len(a.Heard) == 0 }
	return scan.Elsewhere{Unclear: slices.DeleteFunc(slices.Clone(notFound.Attempts), silent)}
}

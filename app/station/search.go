package station

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/app/scan"
	"slices"
	"time"
)

const (
	listEvery = time.Second
	// listWhileConnectedEvery is longer: listing can be costly, and nobody is waiting for an adapter.
	listWhileConnectedEvery = 5 * time.Second
	// searchAgainAfter spaces out searches of ports that have not changed.
	searchAgainAfter = 3 * time.Second
)

// search goes on until it finds a pack, or fails for a reason that another try would not mend.
func (s *Station) search(ctx context.Context, q scan.Query) (*connection.Conn, *scan.Others, error) {
	q.Progress = func(step scan.Step) {
		s.update(ctx, func(state *State) {
			state.Trying, state.Tried, state.ToTry = step.String(), step.Done, step.Total
		})
	}
	for ctx.Err() == nil {
		round, restart := context.WithCancel(ctx)
		s.update(ctx, func(*State) { s.restart = restart })
		conn, others, err := scan.FirstAndOthers(round, q)
		var notFound *scan.NotFound
		if errors.As(err, &notFound) {
			s.update(ctx, func(state *State) { state.Trying, state.Err = "", err })
			_ = connection.Sleep(round, searchAgainAfter) // a new port cuts it short
		} else if err == nil || round.Err() == nil {
			restart()
			return conn, others, err
		}
		restart()
	}
	return nil, nil, ctx.Err()
}

// watchPorts keeps the list fresh for the port picker, and notices an adapter being plugged in.
func (s *Station) watchPorts() {
	for first := true; s.life.Err() == nil; first = false {
		if listed, err := s.ports.List(s.life); err == nil {
			s.update(s.life, func(state *State) {
				if !first && !slices.Equal(listed, state.Ports) {
					s.restart()
				}
				state.Ports = listed
			})
		}
		listedAt := time.Now()
		for connection.Sleep(s.life, listEvery) == nil {
			if s.State().Live == nil || time.Since(listedAt) >= listWhileConnectedEvery {
				break
			}
		}
	}
}

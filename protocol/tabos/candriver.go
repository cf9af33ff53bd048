package tabos

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"packwright/protocol"
	"packwright/protocol/internal/slcan"
	"slices"
	"sync"
)

type canDriver struct {
	reader
	channel *slcan.Channel

	mu sync.Mutex
	// started holds the packs that we may have put into automatic mode.
	started map[protocol.ID]bool
}

func newCANDriver(link protocol.Link) *canDriver {
	channel := slcan.NewChannel(link)
	return &canDriver{reader: reader{channel, canRequest, decodeCAN}, channel: channel, started: map[protocol.ID]bool{}}
}

func (d *canDriver) Start(ctx context.Context) error { return d.channel.Open(ctx) }

// Stop leaves alone a pack that someone else set streaming.
func (d *canDriver) Stop(ctx context.Context) error {
	d.mu.Lock()
	started := slices.Sorted(maps.Keys(d.started))
	d.mu.Unlock()
	for _, id := range started {
		if _, err := d.link.Do(ctx, unanswered(stopRequest(id))); err != nil {
			return err
		}
	}
	return d.channel.Close(ctx)
}

func (d *canDriver) Control(ctx context.Context, id protocol.ID, key protocol.Key, on bool) error {
	if key != controlAutomatic {
		return fmt.Errorf("a TABOS pack has no control %q", key)
	}
	if !on {
		return d.stopStream(ctx, id)
	}
	d.mu.Lock()
	d.started[id] = true
	d.mu.Unlock()
	// The first report is the only acknowledgement there is.
	req := answeredByReport(id, "start automatic mode", canFrame(id, orderAutomatic, automaticStart))
	req.Changes = true
	_, err := d.link.Do(ctx, req)
	return err
}

// stopStream takes silence as the acknowledgement, from a pack that still answers when asked.
func (d *canDriver) stopStream(ctx context.Context, id protocol.ID) error {
	const tries = 4
	for range tries {
		_, err := d.link.Do(ctx, stopRequest(id))
		if errors.Is(err, protocol.ErrTimeout) {
			d.mu.Lock()
			delete(d.started, id)
			d.mu.Unlock()
			return d.Probe(ctx, id)
		}
		if err != nil {
			return err
		}
	}
	return &protocol.Refusal{Meaning: "it goes on sending", Uncoded: true}
}

// stopRequest is "answered" only if the stream goes on.
func stopRequest(id protocol.ID) protocol.Request {
	req := answeredByReport(id, "stop automatic mode", canFrame(id, orderAutomatic, automaticStop))
	req.Changes, req.Once = true, true
	return req
}

func unanswered(req protocol.Request) protocol.Request {
	req.Match = nil
	return req
}

package sim

import "time"

// socket is the laptop's end of a [Line].
type socket struct {
	line     *Line
	plug     int
	baud     int
	openedAt time.Time
}

func (p *socket) Write(data []byte) error {
	l := p.line
	l.mu.Lock()
	defer l.mu.Unlock()
	if p.plug != l.plug {
		return ErrUnplugged
	}
	now := time.Now()
	if now.Sub(p.openedAt) < l.faults.DeafFor {
		return nil
	}
	if l.faults.Echo {
		l.queue(now.Add(l.line.WireTime(len(data))), data)
	}
	if p.baud == l.line.Baud {
		l.hear(data, now)
	}
	return nil
}

func (p *socket) Read(buffer []byte, timeout time.Duration) (int, error) {
	deadline := time.Now().Add(timeout)
	for {
		now := time.Now()
		n, next, err := p.poll(buffer, now, deadline)
		if n > 0 || err != nil || !now.Before(deadline) {
			return n, err
		}
		time.Sleep(next.Sub(now))
	}
}

func (p *socket) poll(buffer []byte, now, deadline time.Time) (n int, next time.Time, err error) {
	p.line.mu.Lock()
	defer p.line.mu.Unlock()
	if p.plug != p.line.plug {
		return 0, now, ErrUnplugged
	}
	n, next = p.line.deliver(buffer, now, deadline)
	return n, next, nil
}

func (p *socket) SetBaud(baud int) error {
	p.baud = baud
	return nil
}

func (p *socket) Close() error { return nil }

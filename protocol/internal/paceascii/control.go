package paceascii

import (
	"context"
	"fmt"
	"packwright/protocol"
	"time"
)

const (
	controlClock  protocol.Key = "set-clock"
	controlBuzzer protocol.Key = "buzzer"
)

const (
	buzzerOff = 0x0C
	buzzerOn  = 0x0D
	clockLen  = 6
	firstYear = 2000
	// clockSlack allows for the requests' own time, with retries.
	clockSlack = 10 * time.Second
)

func controls() []protocol.Control {
	return []protocol.Control{
		{
			Key: controlClock, Label: "Set the clock", ReadsBack: true,
			Help: "Gives the pack this computer's local time, by which it dates its records.",
		},
		{
			Key: controlBuzzer, Label: "Buzzer", Switch: true, Shows: flagBuzzer,
			Help: "Whether the pack sounds its buzzer on an alarm.",
		},
	}
}

func (d *driver) Control(ctx context.Context, id protocol.ID, key protocol.Key, on bool) error {
	return d.directly(ctx, id, func() error {
		switch key {
		case controlClock:
			return d.setClock(ctx, id)
		case controlBuzzer:
			return d.switchBuzzer(ctx, id, on)
		default:
			return fmt.Errorf("a PACE pack has no control %q", key)
		}
	})
}

func (d *driver) switchBuzzer(ctx context.Context, id protocol.ID, on bool) error {
	q := shortQuery(id, cmdBuzzer, "switch the buzzer off", buzzerOff)
	if on {
		q = shortQuery(id, cmdBuzzer, "switch the buzzer on", buzzerOn)
	}
	return d.change(ctx, q)
}

// setClock is judged by what the clock reads afterwards, also if the acknowledgement is lost.
func (d *driver) setClock(ctx context.Context, id protocol.ID) error {
	// The proof can take seconds, so it comes before the time is taken.
	if err := d.prove(ctx, id); err != nil {
		return err
	}
	now := time.Now()
	if now.Year() < firstYear || now.Year() > firstYear+0xFF {
		return fmt.Errorf("a pack's clock cannot hold the year %d; set this computer's clock first", now.Year())
	}
	err := d.change(ctx, shortQuery(id, cmdSetClock, "set the clock", encodeClock(now)...))
	if err != nil && !protocol.IsLineFault(err) {
		return err
	}
	clock, err := d.readClock(ctx, id)
	if err != nil {
		return err
	}
	holds, err := time.ParseInLocation(time.DateTime, string(clock), time.UTC)
	// Both are taken for UTC, as an hour comes twice when summer time ends.
	sent, _ := time.ParseInLocation(time.DateTime, now.Format(time.DateTime), time.UTC)
	if err != nil || holds.Sub(sent).Abs() > clockSlack {
		return &protocol.Refusal{Uncoded: true, Meaning: fmt.Sprintf("its clock reads %s afterwards", clock)}
	}
	return nil
}

func (d *driver) ReadClock(ctx context.Context, id protocol.ID) (clock protocol.BoardTime, err error) {
	err = d.directly(ctx, id, func() error {
		clock, err = d.readClock(ctx, id)
		return err
	})
	return clock, err
}

func (d *driver) readClock(ctx context.Context, id protocol.ID) (protocol.BoardTime, error) {
	info, err := d.ask(ctx, shortQuery(id, cmdClock, "read the clock"))
	if err != nil {
		return "", err
	}
	if len(info) < clockLen {
		return "", fmt.Errorf("its clock came as %d bytes, not %d", len(info), clockLen)
	}
	return decodeClock(info), nil
}

func encodeClock(t time.Time) []byte {
	hour, minute, second := t.Clock()
	return []byte{byte(t.Year() - firstYear), byte(t.Month()), byte(t.Day()), byte(hour), byte(minute), byte(second)}
}

func decodeClock(b []byte) protocol.BoardTime {
	text := fmt.Sprintf("%d-%02d-%02d %02d:%02d:%02d", firstYear+int(b[0]), b[1], b[2], b[3], b[4], b[5])
	return protocol.BoardTime(text)
}

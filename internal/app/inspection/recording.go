package inspection

import (
	"context"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/inspect"
	"packwright/app/record"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"slices"
	"strings"
	"time"
)

// StageRecording is what [Job.Progress] is told while a recording is read.
const StageRecording = "Reading the recording"

// A board has stopped answering when the recording goes on without it for silentFor, and for silentRows of its rows.
const (
	silentFor  = 10 * time.Second
	silentRows = 5
)

// JudgeRecording is [Job.Run] for a recorded file. It needs no Conn, opens no port and stores nothing.
func (j Job) JudgeRecording(ctx context.Context, path string) (*Inspection, error) {
	replay := replay{only: j.Only, boards: map[protocol.ID]*recordedBoard{}}
	recording, err := record.Each(ctx, path, func(done float64) {
		if j.Progress != nil {
			j.Progress(StageRecording, done)
		}
	}, replay.observe)
	if err != nil {
		return nil, err
	}
	// A few rows may go back in time, where a clock was set or recordings were joined.
	if replay.backwards > recording.Rows/10 {
		return nil, fmt.Errorf("%s is not in order of time, so its changes cannot be judged; "+
			"sort its rows by time, oldest first, or open the original file", path)
	}
	absent := slices.DeleteFunc(slices.Clone(j.Only), func(id protocol.ID) bool { return replay.boards[id] != nil })
	if len(absent) > 0 {
		return nil, fmt.Errorf("%s holds no reading of ID %s", path, connection.FormatIDs(absent))
	}
	j.Demo = false
	done := j.judge(replay.evidence(path))
	if j.Boards != 0 {
		if err := visit.CheckBoards(replay.family, j.Boards); err != nil {
			return nil, err
		}
		s := logbook.Sighting{Family: replay.family, Line: visit.Line(done.Evidence), Boards: j.Boards}
		visit.AddComparison(&done.Report, nil, s, nil)
	}
	for _, note := range recording.Notes {
		done.Add(inspect.Finding{Check: inspect.Doubt, Severity: inspect.Info, Evidence: note})
	}
	if replay.family.Name == "" {
		done.Add(inspect.Finding{
			Check: inspect.Doubt, Severity: inspect.Warn,
			Evidence: "The recording names no family that Packwright knows, so alarms and states were not judged.",
			Advice:   "Open the original file, with all of its columns.",
		})
	}
	return done, nil
}

// replay gathers evidence from a recording's rows.
type replay struct {
	only        []protocol.ID
	family      *protocol.Family
	boards      map[protocol.ID]*recordedBoard
	first, last time.Time
	// backwards counts the rows that are older than their board's row above.
	backwards int
}

type recordedBoard struct {
	inspect.Board
	// first and last are the times of its oldest and newest reading.
	first, last time.Time
}

// unreadable is the note that a recording holds in place of a board's values.
type unreadable string

func (u unreadable) Error() string { return string(u) }

func (unreadable) Unwrap() error { return protocol.ErrImplausible }

func (p *replay) observe(family *protocol.Family, r protocol.Reading, _ bool) {
	p.family = family
	if p.only != nil && !slices.Contains(p.only, r.ID) {
		return
	}
	if p.first.IsZero() || r.Time.Before(p.first) {
		p.first = r.Time
	}
	if r.Time.After(p.last) {
		p.last = r.Time
	}
	b := p.boards[r.ID]
	if b == nil {
		b = &recordedBoard{Board: inspect.Board{ID: r.ID}, first: r.Time}
		p.boards[r.ID] = b
	}
	if len(r.Cells) > 0 || len(r.Values) > 0 {
		p.observeReading(b, r)
	} else if len(r.Notes) > 0 {
		b.Problem = unreadable(strings.TrimSuffix(strings.TrimPrefix(r.Notes[0].Text, "Unreadable: "), "."))
	}
}

func (p *replay) observeReading(b *recordedBoard, r protocol.Reading) {
	if r.Time.Before(b.Last.Time) {
		p.backwards++
	}
	if r.Time.Before(b.first) {
		b.first = r.Time
	}
	if r.Time.After(b.last) {
		b.last = r.Time
	}
	b.Observe(p.family, r)
}

func (p *replay) evidence(path string) inspect.Evidence {
	e := inspect.Evidence{
		Family: p.family, Started: p.first, Watched: p.last.Sub(p.first), Only: p.only, Recording: path,
	}
	ids := slices.Sorted(maps.Keys(p.boards))
	for _, id := range ids {
		b := p.boards[id]
		if b.Problem == nil && b.fellSilent(p.last) {
			b.Problem = fmt.Errorf("its last reading is %s before the end of the recording",
				p.last.Sub(b.last).Round(time.Second))
		}
		e.Boards = append(e.Boards, b.Board)
	}
	if !p.family.Series || p.only != nil {
		return e
	}
	for id := ids[0]; id < ids[len(ids)-1]; id++ {
		if p.boards[id] == nil {
			e.Gaps = append(e.Gaps, id)
		}
	}
	if ids[0] > p.family.Addresses.First { // only part of the stack was recorded
		e.Only = ids
	}
	return e
}

func (b *recordedBoard) fellSilent(end time.Time) bool {
	if b.Readings == 0 {
		return false
	}
	interval := b.last.Sub(b.first) / time.Duration(max(b.Readings-1, 1))
	return end.Sub(b.last) > max(silentFor, silentRows*interval)
}

package settings

import (
	"fmt"
	"packwright/app/connection"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"slices"
)

// SilentBoards says which boards the logbook has for a network job's pack that
// do not answer and leave no gap in the IDs, or returns "". It reads the disk.
func (j Job) SilentBoards() string {
	if !j.Network || j.Home == "" {
		return ""
	}
	family := j.Conn.Family
	sighting := logbook.Sighting{Family: family, Line: logbook.Line(j.Conn.Boards())}
	match, err := logbook.Open(j.Home).Recognise(sighting)
	if err != nil || match.Pack == nil {
		return ""
	}
	expected, accounted := match.Pack.Boards, slices.Concat(j.Conn.IDs(), j.Conn.Garbled(), j.Conn.Gaps())
	if len(accounted) >= expected {
		return ""
	}
	has := fmt.Sprintf("the logbook has %s for this pack", family.Count(expected))
	ids := j.nameSilent(match.Pack, accounted)
	if len(ids) != expected-len(accounted) {
		return fmt.Sprintf("%s, but only %d answered", has, len(j.Conn.IDs()))
	}
	counters := j.Conn.Log.Counters()
	ids = slices.DeleteFunc(ids, func(id protocol.ID) bool { return counters[id].Timeouts == 0 }) // it was never asked
	if len(ids) == 0 {
		return ""
	}
	return fmt.Sprintf("%s, but nothing answers at ID %s", has, connection.FormatIDs(ids))
}

// nameSilent lists the IDs that the missing boards may have. A stack's run without gaps;
// in a bank only the logbook knows them, and relayed boards close up when one is missing.
func (j Job) nameSilent(pack *logbook.Pack, accounted []protocol.ID) []protocol.ID {
	isAccounted := func(id protocol.ID) bool { return slices.Contains(accounted, id) }
	if j.Conn.Family.Series {
		ids := slices.DeleteFunc(j.Conn.Family.Addresses.Searched(), isAccounted)
		return ids[:min(len(ids), pack.Boards-len(accounted))]
	}
	if slices.ContainsFunc(j.Conn.Boards(), func(b connection.Board) bool { return b.Identity.Relayed }) {
		return nil
	}
	var ids []protocol.ID
	for _, member := range pack.Members {
		ids = append(ids, member.ID)
	}
	slices.Sort(ids)
	return slices.DeleteFunc(ids, isAccounted)
}

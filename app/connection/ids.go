package connection

import (
	"fmt"
	"packwright/protocol"
	"slices"
	"strconv"
	"strings"
)

// ParseIDs reads "3" or "1,4-6". It returns nil for "all" and for nothing.
func ParseIDs(text string) ([]protocol.ID, error) {
	text = strings.TrimSpace(text)
	if text == "" || strings.EqualFold(text, "all") {
		return nil, nil
	}
	var ids []protocol.ID
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, firstErr := strconv.ParseUint(strings.TrimSpace(from), 10, 8)
		last, lastErr := strconv.ParseUint(strings.TrimSpace(to), 10, 8)
		if firstErr != nil || lastErr != nil || first > last {
			return nil, fmt.Errorf("%q is not a list of IDs; write it as 3, or 1,4-6, or all", text)
		}
		for id := first; id <= last; id++ {
			ids = append(ids, protocol.ID(id))
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids), nil
}

// FormatIDs writes sorted IDs as [ParseIDs] reads them: "1, 4-6".
func FormatIDs(ids []protocol.ID) string {
	var parts []string
	for start := 0; start < len(ids); {
		end := start
		for end+1 < len(ids) && ids[end+1] == ids[end]+1 {
			end++
		}
		if end-start < 2 {
			end = start
			parts = append(parts, fmt.Sprint(ids[start]))
		} else {
			parts = append(parts, fmt.Sprintf("%d-%d", ids[start], ids[end]))
		}
		start = end + 1
	}
	return strings.Join(parts, ", ")
}

// NameBoards names boards for a message: "module 3" or "modules 1-5".
func NameBoards(family *protocol.Family, ids []protocol.ID) string {
	if len(ids) == 1 {
		return family.Board(ids[0])
	}
	return family.Nouns() + " " + FormatIDs(ids)
}

// CheckIDs refuses IDs that no board of the family can have.
func CheckIDs(family *protocol.Family, ids []protocol.ID) error {
	for _, id := range ids {
		if a := family.Addresses; id < a.First || id > a.Highest {
			return fmt.Errorf("ID %d is not a %s address; use %d to %d", id, family.Title, a.First, a.Highest)
		}
	}
	return nil
}

package change

import (
	"cmp"
	"fmt"
	"packwright/app/connection"
	"packwright/app/maintenance"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"slices"
	"strings"
	"time"
)

// longAgo is when a board that is called new has probably been set up by other means.
const longAgo = 24 * time.Hour

// word fills in the question, its notes and its warnings.
func (r *Replacement) word(plan *settings.Plan, lacking []string) {
	board := r.Job.Conn.Family.Board(r.ID)
	r.Title, r.Verb = fmt.Sprintf("Give %s its predecessor's settings", board), "Write"
	if r.Source == logbook.FromNeighbours {
		r.Title = fmt.Sprintf("Give %s its neighbours' common settings", board)
	}
	r.Notes = []string{r.Origin()}
	if !plan.Touches() {
		r.Title, r.Verb = "Finish replacing "+board, "Finish"
		r.Notes = append(r.Notes, fmt.Sprintf("%s already holds them.", phrase.Capital(board)))
	}
	if r.Pack != nil && r.packName != "" {
		r.Notes = append(r.Notes, fmt.Sprintf("By your word this is %s, and the logbook will know it as that pack.",
			visit.Quote(r.Pack.Name)))
	}
	r.compareVersions()
	r.warnOfOccupants()
	r.warnOfRecords()
	r.warnOfNeighbours()
	if lacking != nil {
		r.warn("%s does not have these settings, which are left out: %s.",
			phrase.Capital(board), strings.Join(lacking, ", "))
	}
}

func (r *Replacement) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// Origin says whose settings these are, and from which record.
func (r *Replacement) Origin() string {
	family := r.Job.Conn.Family
	old := "the " + family.Noun + " that was at ID " + fmt.Sprint(r.ID)
	if r.Serial != "" {
		old += " (serial number " + r.Serial + ")"
	}
	switch when := visit.When(r.Time); {
	case r.Source == logbook.FromLogbook:
		return fmt.Sprintf("The settings are those of %s, from the logbook's record of %s.", old, when)
	case r.Source == logbook.FromBackup:
		return fmt.Sprintf("The settings are those of %s, from the backup of %s.", old, when)
	case r.Source == logbook.FromJournal:
		return fmt.Sprintf("The settings are those of %s, as the journal's write of %s left them.", old, when)
	case r.Serial != "":
		return fmt.Sprintf("There is no record of the settings of %s. These are the neighbours' common settings.", old)
	default:
		return fmt.Sprintf("There is no record of a predecessor of %s in this pack. "+
			"These are the neighbours' common settings.", family.Board(r.ID))
	}
}

func (r *Replacement) compareVersions() {
	family := r.Job.Conn.Family
	var known []connection.Board
	for _, b := range r.neighbours {
		if len(b.Identity.Info) > 0 {
			known = append(known, b)
		}
	}
	usual := maintenance.UsualVersions(family, known)
	var alike []string
	for _, field := range family.Info {
		own := r.board.Identity.Info[field.Key]
		switch {
		case usual[field.Key] == "":
		case own == usual[field.Key]:
			alike = append(alike, strings.ToLower(field.Label)+" "+own)
		default:
			r.warn("%s is %s on %s, against %s on its neighbours. Ask the maker whether these work together.",
				field.Label, cmp.Or(own, "not reported"), family.Board(r.ID), usual[field.Key])
		}
	}
	if alike != nil {
		r.Notes = append(r.Notes, "As on its neighbours: "+strings.Join(alike, ", ")+".")
	}
}

// warnOfOccupants says why one of several earlier boards was chosen.
func (r *Replacement) warnOfOccupants() {
	family := r.Job.Conn.Family
	for _, o := range r.PassedOver {
		why := "none of its settings is on record"
		if o.Values != nil {
			why = "nothing shows that it was ever set up, and it still had " + r.differing(o.Values, r.Values, nil)
		}
		r.warn("A later %s at ID %d (serial number %s) is passed over: %s.", family.Noun, r.ID, o.Serial, why)
	}
	if r.Earlier != nil {
		r.warn("The predecessor was never given all the settings of the %s before it (serial number %s), "+
			"which had %s. Check which are right.",
			family.Noun, r.Earlier.Serial, r.differing(r.Earlier.Values, r.Values, r.NeverGiven))
	}
}

// differing words the values that are not as in others. With keys, it looks only at those.
func (r *Replacement) differing(values, others protocol.Values, keys []protocol.Key) string {
	var list []string
	for _, s := range r.Job.Conn.Family.Settings {
		value, has := values[s.Key]
		other, known := others[s.Key]
		if has && known && value != other && (keys == nil || slices.Contains(keys, s.Key)) {
			list = append(list, s.Label+" "+s.Format(value))
		}
	}
	return strings.Join(list, ", ")
}

// warnOfNeighbours says what was not taken from them, and where a record may be.
func (r *Replacement) warnOfNeighbours() {
	if r.Source != logbook.FromNeighbours {
		return
	}
	family := r.Job.Conn.Family
	board := family.Board(r.ID)
	var kept []string
	for _, s := range r.disputed {
		if value, has := r.holds[s.Key]; has {
			kept = append(kept, s.Label+" "+s.Format(value))
		}
	}
	if kept != nil {
		r.warn("Where the neighbours disagree, %s keeps its own: %s. Check these yourself.",
			board, strings.Join(kept, ", "))
	}
	if s := r.ownCount; s != nil {
		r.warn("%s stays %s, unlike on the neighbours: %s has found that many cells.",
			s.Label, s.Format(r.holds[s.Key]), board)
	}
	if len(r.Origins) > 0 && r.packName == "" {
		r.warn("%s If this is %s, give that name (--pack, or the pack's name in the window) to use its records.",
			visit.LastSeen(family, r.Origins), visit.Quote(r.Origins[0].Pack))
	}
}

func (r *Replacement) warnOfRecords() {
	board := phrase.Capital(r.Job.Conn.Family.Board(r.ID))
	switch {
	case r.Source == logbook.FromNeighbours && !r.Since.IsZero():
		r.warn("%s has been in this place since %s. Check that it is the new one.", board, visit.When(r.Since))
	case r.Source == logbook.FromNeighbours:
		r.warn("Its predecessor may have differed from them: check the cell count above all.")
	case !logbook.Distinct(r.line(), r.board.Identity.Serial):
		r.warn("%s has no serial number of its own. Check that the record is from before the swap.", board)
	case !r.Done.IsZero():
		r.warn("%s was given these settings on %s. Any change since would be taken back.", board, visit.When(r.Done))
	case !r.Since.IsZero() && time.Since(r.Since) > longAgo:
		r.warn("%s has been in this place since %s. Check that it is the new one.", board, visit.When(r.Since))
	case !r.Since.IsZero():
		r.Notes = append(r.Notes, fmt.Sprintf("%s has been in this place since %s.", board, visit.When(r.Since)))
	}
	if slices.ContainsFunc(r.neighbours, func(b connection.Board) bool { return b.Identity.Relayed }) {
		r.warn("Whichever board has the cable shows as ID %d. Check that the record is of the one taken out.", r.ID)
	}
	if r.Unconfirmed {
		r.warn("The last write to the predecessor was not read back. These are the values from before it.")
	}
	if r.Partial {
		r.warn("Only the settings that the journal mentions are on record. Check the others against the neighbours.")
	}
	if r.Untied != "" {
		r.warn("%s", strings.TrimSpace(r.untiedAdvice()))
	}
	for _, problem := range r.Problems {
		r.warn("A newer record may have been missed: %v.", problem)
	}
}

// untiedAdvice is a sentence with its leading space, or "".
func (r *Replacement) untiedAdvice() string {
	if r.Untied == "" {
		return ""
	}
	return fmt.Sprintf(" There is a backup of ID %d that nothing ties to this pack, and that is not used: %s.",
		r.ID, r.Untied)
}

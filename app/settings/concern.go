package settings

import (
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/internal/app/outcome"
	"packwright/protocol"
	"slices"
	"strings"
)

// Naming is what a front end calls a setting: [ByKey] or [ByLabel].
type Naming func(protocol.Setting) string

// ByKey names a setting as files and the command line do.
func ByKey(s protocol.Setting) string { return string(s.Key) }

// ByLabel names a setting as the form does.
func ByLabel(s protocol.Setting) string { return s.Label }

// Kind says what a [Concern] means for its plan.
type Kind int

// The kinds.
const (
	// Warning only informs.
	Warning Kind = iota
	// Flattened is a setting in which the boards differ, and would not afterwards.
	Flattened
	// Contradiction is a rule that the change would break. It must be overridden.
	Contradiction
	// Doubt is a reason not to undo. It must be overridden.
	Doubt
	// Impossible is what a board cannot take. There is no plan, only a [Refusal].
	Impossible
)

// Concern is something to know before boards are changed.
type Concern struct {
	Kind Kind
	// IDs lists the boards that it is true of. It is empty for the job as a whole.
	IDs []protocol.ID
	// Key and Value are the setting and what it would get, where one is concerned.
	Key   protocol.Key
	Value protocol.Raw

	topic topic
	// other is a rule's second setting, or the value that a board holds instead of Value.
	other  protocol.Raw
	rule   protocol.Rule
	detail string
	// readOnly and relayed are those of a read-only board's identity.
	readOnly string
	relayed  bool
}

// topic picks a concern's sentence.
type topic int

const (
	aboutBoard topic = iota
	aboutValue
	aboutRule
	aboutTrip
	aboutLoosening
	aboutCellCount
	aboutUnseenCells
	aboutFlattening
	aboutDrift
	aboutReadOnly
)

// Text words the concern.
func (c Concern) Text(family *protocol.Family, name Naming) string {
	if len(c.IDs) == 0 || c.topic == aboutFlattening {
		return c.clause(family, name)
	}
	return connection.NameBoards(family, c.IDs) + ": " + c.clause(family, name)
}

func (c Concern) clause(family *protocol.Family, name Naming) string {
	s, _ := family.Setting(c.Key)
	value := s.Format(c.Value)
	switch c.topic {
	case aboutValue:
		return name(s) + ": " + c.detail
	case aboutRule:
		high, _ := family.Setting(c.rule.High)
		return fmt.Sprintf("%s%s (%s) %s %s (%s)",
			c.detail, name(s), value, c.rule.Demand(c.Key), name(high), high.Format(c.other))
	case aboutTrip:
		return fmt.Sprintf("%s at %s would trip at once: %s", s.Label, value, c.detail)
	case aboutLoosening:
		return fmt.Sprintf("%s at %s protects the cells much less than %s does now; check their datasheet",
			s.Label, value, s.Format(c.other))
	case aboutCellCount:
		return fmt.Sprintf("%s %d is not the %d cells that it reads now", s.Label, c.Value, c.other)
	case aboutUnseenCells:
		return fmt.Sprintf("make sure that %d cells are wired: while set to %d, it shows no more", c.Value, c.other)
	case aboutFlattening:
		return fmt.Sprintf("%s differs between %s now (%s); all would get %s", s.Label, family.Nouns(), c.detail, value)
	case aboutDrift:
		return fmt.Sprintf("%s holds %s, not the %s %s", name(s), s.Format(c.other), value, c.detail)
	case aboutReadOnly:
		return outcome.ReadOnlyClause(protocol.Identity{Relayed: c.relayed, ReadOnly: c.readOnly}, len(c.IDs), c.detail)
	default:
		return c.detail
	}
}

// concerns holds each concern once, for all the boards that it is true of.
type concerns []Concern

func (list *concerns) add(id protocol.ID, found ...Concern) {
	for _, c := range found {
		at := slices.IndexFunc(*list, c.sameAs)
		if at < 0 {
			at = len(*list)
			*list = append(*list, c)
		}
		(*list)[at].IDs = append((*list)[at].IDs, id)
	}
}

func (c Concern) sameAs(known Concern) bool {
	return len(known.IDs) > 0 && c.Kind == known.Kind && c.Key == known.Key && c.Value == known.Value &&
		c.topic == known.topic && c.other == known.other && c.rule == known.rule && c.detail == known.detail &&
		c.readOnly == known.readOnly
}

// note adds sentences that name their own boards.
func (list *concerns) note(kind Kind, texts ...string) {
	for _, text := range texts {
		*list = append(*list, Concern{Kind: kind, detail: text})
	}
}

func (list concerns) of(kind Kind) concerns {
	return slices.DeleteFunc(slices.Clone(list), func(c Concern) bool { return c.Kind != kind })
}

func (list concerns) lines(family *protocol.Family, name Naming) []string {
	var lines []string
	for _, c := range list {
		lines = append(lines, c.Text(family, name))
	}
	return lines
}

// Refusal is the error of a change that was not begun because of its concerns.
type Refusal struct {
	Family   *protocol.Family
	Concerns []Concern
	// reason heads the concerns. It is nil for values that a board cannot take.
	reason error
}

func (r *Refusal) Error() string { return r.text(ByKey) }

// Unwrap gives [ErrContradiction], [ErrDoubt] or nil.
func (r *Refusal) Unwrap() error { return r.reason }

func (r *Refusal) text(name Naming) string {
	lines := strings.Join(concerns(r.Concerns).lines(r.Family, name), "\n")
	if r.reason == nil {
		return lines + "\nNothing was changed"
	}
	return r.reason.Error() + ":\n" + lines
}

// Explain words an error, with the settings of a [Refusal] named as asked.
func Explain(err error, name Naming) string {
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		return refusal.text(name)
	}
	return err.Error()
}

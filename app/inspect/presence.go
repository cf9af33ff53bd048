package inspect

import (
	"errors"
	"fmt"
	"packwright/protocol"
	"slices"
)

// presence finds the boards that should have been read and were not.
func (j *judge) presence() {
	known := j.ids(func(Board) bool { return true })
	for _, id := range j.Gaps {
		if !slices.Contains(known, id) {
			j.gap(id)
		}
	}
	for _, id := range j.Garbled {
		if !slices.Contains(known, id) {
			j.duplicate(id)
		}
	}
	for _, b := range j.Boards {
		j.answers(b)
	}
	if len(j.findings) == 0 && len(j.read) == 0 {
		j.add(NoReading, Fail, wholePack(), "No "+j.Family.Noun+" answered.", "Check the power and the cable.")
	}
}

func (j *judge) gap(id protocol.ID) {
	evidence := fmt.Sprintf("A gap in the IDs: nothing answers at ID %d, although higher IDs do.", id)
	if j.Recording != "" {
		evidence = fmt.Sprintf("A gap in the IDs: the recording lacks ID %d, but has lower and higher IDs.", id)
	}
	j.add(MissingID, Fail, at(id), evidence,
		fmt.Sprintf("Count the %s. If one is missing here, its cells are not being read: "+
			"check its power, cable and ID.",
			j.Family.Nouns()))
}

func (j *judge) answers(b Board) {
	const advice = "Check its power, cable and ID."
	switch {
	case errors.Is(b.Problem, protocol.ErrImplausible):
		j.implausible(b)
	case b.impossible != "":
		j.add(Unreadable, Fail, at(b.ID), b.impossible, twoCauses)
	case j.notReached(b):
	case b.Readings == 0 && b.Link.Garbled >= poorFailures && b.Link.Garbled > b.Link.Timeouts:
		j.duplicate(b.ID)
	case b.Readings == 0:
		j.add(NoReading, Fail, at(b.ID), "It gave no reading"+because(b.Problem)+".", advice)
	case b.Problem != nil:
		j.add(NoReading, Warn, at(b.ID), "It stopped answering during the inspection"+because(b.Problem)+".", advice)
	}
}

func because(problem error) string {
	if problem == nil {
		return ""
	}
	return " (" + problem.Error() + ")"
}

const twoCauses = "Such values come from faulty sense wires, or from a board that uses another register map."

func (j *judge) implausible(b Board) {
	const check = " Measure it with a meter, and check its sense wires and its protocol setting."
	why, ok := errors.AsType[*protocol.ImplausibleError](b.Problem)
	if !ok {
		j.add(Unreadable, Fail, at(b.ID), "It cannot be read: "+b.Problem.Error()+".", twoCauses+check)
		return
	}
	advice := twoCauses + check
	if why.Advice != "" {
		advice += " " + why.Advice + "."
	}
	j.add(Unreadable, Fail, at(b.ID), "It answers with impossible values: "+why.Evidence+".", advice)
}

func (j *judge) duplicate(id protocol.ID) {
	j.add(DuplicateID, Fail, at(id),
		fmt.Sprintf("Its readings arrive garbled every time, as when two %s share ID %d.", j.Family.Nouns(), id),
		"Connect them one at a time and give each its own ID. If there is only one, check its cable.")
}

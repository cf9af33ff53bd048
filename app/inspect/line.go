package inspect

import (
	"errors"
	"fmt"
	"packwright/protocol"
	"slices"
)

// A link is poor when both are reached: one stray time-out proves nothing.
const (
	poorFailures = 3
	poorPercent  = 5
)

// presence finds the boards that should have been read and were not.
func (j *judge) presence() {
	noun := j.Family.Noun
	listedBoard := func(id protocol.ID) bool {
		return slices.ContainsFunc(j.Boards, func(b Board) bool { return b.ID == id })
	}
	for _, id := range j.Gaps {
		if !listedBoard(id) {
			j.add(MissingID, Fail, at(id), fmt.Sprintf("A gap in the IDs: nothing answers at ID %d, although higher IDs do.", id),
				fmt.Sprintf("Count the %s. If one is missing here, its cells are not being read: check its power, cable and ID.", j.Family.Nouns()))
		}
	}
	for _, id := range j.Garbled {
		if !listedBoard(id) {
			j.duplicate(id)
		}
	}
	for _, b := range j.Boards {
		const advice = "Check its power, cable and ID."
		switch {
		case b.Readings == 0 && b.Link.Garbled >= poorFailures && b.Link.Garbled > b.Link.Timeouts:
			j.duplicate(b.ID)
		case b.Readings == 0 && errors.Is(b.Problem, protocol.ErrImplausible):
			j.add(NoReading, Fail, at(b.ID), fmt.Sprintf("It gave no usable reading: %v.", b.Problem), "Check that it is set to this family's protocol.")
		case b.Readings == 0:
			j.add(NoReading, Fail, at(b.ID), "It gave no reading"+because(b.Problem)+".", advice)
		case b.Problem != nil:
			j.add(NoReading, Warn, at(b.ID), "It stopped answering during the inspection"+because(b.Problem)+".", advice)
		}
	}
	if len(j.findings) == 0 && len(j.read) == 0 {
		j.add(NoReading, Fail, wholePack(), "No "+noun+" answered.", "Check the power and the cable.")
	}
}

func because(problem error) string {
	if problem == nil {
		return ""
	}
	return ": " + problem.Error()
}

func (j *judge) duplicate(id protocol.ID) {
	j.add(DuplicateID, Fail, at(id), fmt.Sprintf("Its readings arrive garbled every time, as when two %s share ID %d.", j.Family.Nouns(), id),
		"Connect them one at a time and give each its own ID. If there is only one, check its cable.")
}

func (l Link) poor() bool {
	return l.Failures() >= poorFailures && l.Failures()*100 >= l.Requests*poorPercent
}

func (l Link) String() string {
	return fmt.Sprintf("%d of %d requests failed (%d unanswered, %d garbled)", l.Failures(), l.Requests, l.Timeouts, l.Garbled)
}

// links blames the line when it is poor even without its worst board, and otherwise that board.
func (j *judge) links() {
	if len(j.read) == 0 {
		return
	}
	var all Link
	worst := j.read[0]
	for _, b := range j.read {
		all = Link{all.Requests + b.Link.Requests, all.Timeouts + b.Link.Timeouts, all.Garbled + b.Link.Garbled}
		if b.Link.Failures() > worst.Link.Failures() {
			worst = b
		}
	}
	rest := Link{all.Requests - worst.Link.Requests, all.Timeouts - worst.Link.Timeouts, all.Garbled - worst.Link.Garbled}
	if rest.poor() {
		j.add(PoorLink, Warn, wholePack(), fmt.Sprintf("Poor link along the line: %s.", all),
			"Check the adapter, the cable's shield, ground and termination, and its distance from inverters and power cables.")
	}
	for _, b := range j.read {
		if b.Link.poor() {
			j.add(PoorLink, Warn, at(b.ID), fmt.Sprintf("Poor link: %s.", b.Link), "Check its connectors, and its cable's distance from power cables.")
		}
	}
}

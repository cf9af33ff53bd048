package scan

import (
	"fmt"
	"packwright/protocol"
	"slices"
	"strings"
)

// Attempt is what happened on one port that yielded no board.
type Attempt struct {
	Port  string
	Tried []string
	// Heard explains what came instead of a board's reply.
	Heard []string
	// Stray is a sample of bytes that were no reply.
	Stray []byte
	// Answered is set if a board did answer, with values that cannot be used.
	Answered bool
	// Err says why the port could not be used.
	Err error
}

// NotFound is the error of a search that found nothing. Its text says what was
// tried, what was heard instead, and what to check.
type NotFound struct {
	Attempts []Attempt
	// Skipped lists the ports that Auto does not probe.
	Skipped  []string
	families []*protocol.Family
}

// PortError returns why the ports did not open, if that is true of all of them.
func (n *NotFound) PortError() error {
	for _, a := range n.Attempts {
		if a.Err == nil {
			return nil
		}
	}
	if len(n.Attempts) == 0 {
		return nil
	}
	return n.Attempts[0].Err
}

func (n *NotFound) Error() string {
	if err := n.PortError(); err != nil && len(n.Attempts) == 1 {
		return err.Error()
	}
	return "no board found\n  " + strings.Join(append(n.Findings(), n.Advice()...), "\n  ")
}

// Findings says what was tried and heard, a line each.
func (n *NotFound) Findings() []string {
	var lines []string
	if len(n.Attempts) == 0 {
		lines = append(lines, "There is no USB serial adapter to try.")
	}
	for _, a := range n.Attempts {
		lines = append(lines, a.findings()...)
	}
	if len(n.Skipped) > 0 {
		lines = append(lines, "Tried only when picked (built-in, Bluetooth or excluded): "+strings.Join(n.Skipped, ", ")+".")
	}
	return lines
}

func (a Attempt) findings() []string {
	if a.Err != nil {
		return []string{strings.ToUpper(a.Err.Error()[:1]) + a.Err.Error()[1:] + "."}
	}
	lines := []string{fmt.Sprintf("%s: tried %s.", a.Port, strings.Join(a.Tried, ", "))}
	for _, heard := range a.Heard {
		lines = append(lines, "Heard: "+strings.TrimSuffix(heard, ".")+".")
	}
	switch {
	case len(a.Heard) > 0:
	case len(a.Stray) > 0:
		lines = append(lines, fmt.Sprintf("Heard bytes that were no reply (% X): another kind of device, or another baud rate.", a.Stray))
	default:
		lines = append(lines, "Heard nothing.")
	}
	return lines
}

// Advice says what to check, a line each.
func (n *NotFound) Advice() []string {
	if len(n.Attempts) == 0 {
		return []string{"Plug the adapter in and check that its driver is installed, or pick a port by name."}
	}
	// A port's error and a board's odd answer each come with their own remedy.
	if n.PortError() != nil || slices.ContainsFunc(n.Attempts, func(a Attempt) bool { return a.Answered }) {
		return nil
	}
	var lines []string
	for _, family := range n.families {
		lines = append(lines, family.Title+": "+strings.Join(family.Advice, " "))
	}
	return lines
}

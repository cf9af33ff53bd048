package scan

import (
	"cmp"
	"errors"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"packwright/protocol/port"
	"slices"
	"strings"
)

// NotFound is the error of a search that found nothing. Its text says what was
// heard, what was tried, and what to check.
type NotFound struct {
	Attempts []Attempt
	// Skipped lists the ports that Auto does not probe.
	Skipped  []string
	families []*protocol.Family
	picked   bool // whether the user named the port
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

// Conclusive reports whether it is safe to say that there is no board. That is
// not so if no port opened, unless Auto's are simply not plugged in, nor if
// something answered that cannot be read.
func (n *NotFound) Conclusive() bool {
	portErr := n.PortError()
	return !n.Unreadable() && (portErr == nil || !n.picked && errors.Is(portErr, port.ErrMissing))
}

// Unreadable reports whether a device answered with values that no such board can have.
func (n *NotFound) Unreadable() bool {
	return slices.ContainsFunc(n.Attempts, func(a Attempt) bool { return a.unreadable })
}

func (n *NotFound) Error() string {
	if len(n.Attempts) == 1 {
		if err := cmp.Or(n.Attempts[0].Err, n.Attempts[0].silent); err != nil {
			return err.Error()
		}
	}
	return "no board found\n  " + strings.Join(append(n.Findings(), n.Advice()...), "\n  ")
}

// Findings says what was heard and then what was tried, a line each.
func (n *NotFound) Findings() []string {
	var lines []string
	for _, a := range n.Attempts {
		lines = append(lines, a.diagnosis()...)
	}
	for _, a := range n.Attempts {
		lines = append(lines, a.effort()...)
	}
	if len(n.Skipped) > 0 {
		lines = append(lines, "Seen but not tried (not known to be a USB adapter, or excluded): "+
			strings.Join(n.Skipped, ", ")+".")
	}
	if len(lines) == 0 {
		return []string{"There is no USB serial adapter to try."}
	}
	return lines
}

// Advice says what to check, a line each.
func (n *NotFound) Advice() []string {
	// A board's odd answer and a port's error each come with their own remedy.
	if slices.ContainsFunc(n.Attempts, func(a Attempt) bool { return a.Answered }) {
		return nil
	}
	var lines []string
	if len(n.Skipped) > 0 {
		lines = append(lines, "If the pack is on a port that was not tried, pick that port by name (--port).")
	}
	switch {
	case len(n.Attempts) == 0 && len(n.Skipped) > 0:
		return append(lines, "Otherwise plug the adapter in, and check that its driver is installed.")
	case len(n.Attempts) == 0:
		return []string{"Plug the adapter in and check that its driver is installed, or pick a port by name."}
	case n.PortError() != nil:
		return lines
	case gateway.IsAddress(n.Attempts[0].Port):
		lines = append(lines, gateway.SilenceAdvice)
	}
	for _, family := range n.families {
		lines = append(lines, family.Title+": "+strings.Join(family.Advice, " "))
	}
	return lines
}

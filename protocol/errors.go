package protocol

import (
	"errors"
	"fmt"
)

// The ways in which a request fails, besides a [Refusal].
var (
	ErrTimeout = errors.New("no answer")
	// ErrVacant is the [ErrTimeout] of an address that the driver knows to be empty, so that waiting is no use.
	ErrVacant   = fmt.Errorf("%w", ErrTimeout)
	ErrChecksum = errors.New("the reply was garbled (bad checksum)")
	ErrPortLost = errors.New("the port was lost")
	// ErrImplausible marks a valid frame with values that no such board can have.
	ErrImplausible = errors.New("the reply is valid but its values are impossible")
	// ErrOtherBoard means that an address is answered by a different board than before.
	ErrOtherBoard = errors.New("a different board answers at this address now")
)

// ImplausibleError is an [ErrImplausible] with its evidence. The board that sent
// the reply is unreadable: it is listed, and none of its values is shown.
type ImplausibleError struct {
	// Evidence is a clause: "cell 4 would be at 25.083 V".
	Evidence string
	// Advice is the family's own remedy, as a sentence with no full stop, or "".
	Advice string
}

func (e *ImplausibleError) Error() string {
	const causes = "it uses another register map, or its sense wires are faulty"
	text := fmt.Sprintf("%v (%s): %s", ErrImplausible, e.Evidence, causes)
	if e.Advice == "" {
		return text
	}
	return text + ". " + e.Advice
}

func (e *ImplausibleError) Unwrap() error { return ErrImplausible }

// Refusal is a board's "no": a NACK, a Modbus exception or an error reply.
type Refusal struct {
	Code    uint8
	Meaning string
	// Transient is set when the board heard the request damaged, so that
	// sending it again may work.
	Transient bool
	// Uncoded is set where the protocol has no codes.
	Uncoded bool
}

func (r *Refusal) Error() string {
	if r.Uncoded {
		return fmt.Sprintf("refused (%s)", r.Meaning)
	}
	return fmt.Sprintf("refused with code %d (%s)", r.Code, r.Meaning)
}

// IsRefusal reports whether err is or wraps a [Refusal].
func IsRefusal(err error) bool {
	var refusal *Refusal
	return errors.As(err, &refusal)
}

// IsLineFault reports whether err means that a request or its reply was lost
// or damaged, so that the same request may work later.
func IsLineFault(err error) bool {
	return errors.Is(err, ErrTimeout) || errors.Is(err, ErrChecksum)
}

package protocol

import (
	"context"
	"time"
)

// Port is an open line. Only the worker that owns it may touch it.
type Port interface {
	// Read returns what has arrived, or 0 and no error once timeout has passed.
	Read(p []byte, timeout time.Duration) (int, error)
	Write(p []byte) error
	Close() error
}

// BaudSetter is a [Port] whose baud rate can change while it is open.
type BaudSetter interface {
	SetBaud(baud int) error
}

// Link carries a driver's requests.
type Link interface {
	// Do sends a request and returns the whole frame that answers it.
	Do(ctx context.Context, req Request) ([]byte, error)
}

// Listener is a [Link] that can tell what others say on the line, for a driver
// that must not send where another master does.
type Listener interface {
	// Overheard returns the bytes of the last few seconds that were neither an
	// echo nor a reply. It sends nothing, and first waits until the line has
	// been listened to, at this baud rate, for atLeast in all.
	Overheard(ctx context.Context, atLeast time.Duration) ([]byte, error)
}

// Request is one frame to send, and how to recognise its reply.
type Request struct {
	Board ID
	Frame []byte
	What  string // in words, for the traffic log and errors: "read cells"
	// Match is nil for a request that is never answered.
	Match Matcher
	// ReplyLen is the length of the longest reply, for the deadline.
	ReplyLen int
	// Refusal returns nil unless the reply is the board's "no". It may be nil.
	Refusal func(reply []byte) *Refusal
	// Changes is set when the request can alter a board. Replies to earlier
	// requests are out of date from then on.
	Changes bool
	// Once forbids a retry, where acting twice would do harm.
	Once bool
	// ReplyRepeats is set when the reply may begin with the whole request, so
	// that it cannot be told from an adapter's echo.
	ReplyRepeats bool
}

// Matcher judges whether b begins with the reply, and gives its length if it
// is Intact. It is tried at every offset of what was heard, so it must be
// quick to say no, and must not keep b.
type Matcher func(b []byte) (n int, verdict Verdict)

// Verdict is a [Matcher]'s answer.
type Verdict uint8

// The verdicts.
const (
	NoMatch Verdict = iota // something else, or not all here yet
	Damaged                // the reply's address, command and length, with a bad checksum
	Intact
)

// Priority says whose request it is. It travels in the context, so that
// drivers need not know.
type Priority uint8

// The priorities.
const (
	// Person goes first and is retried.
	Person Priority = iota
	// Poll is sent once: the next poll is its retry.
	Poll
	// Search is sent once, and waits only a few times as long as other boards
	// on the line have taken, since most addresses are empty.
	Search
)

type priorityKey struct{}

// WithPriority marks all requests made with the returned context.
func WithPriority(ctx context.Context, p Priority) context.Context {
	return context.WithValue(ctx, priorityKey{}, p)
}

// PriorityOf gives a context's priority, which is Person unless it was set.
func PriorityOf(ctx context.Context) Priority {
	p, _ := ctx.Value(priorityKey{}).(Priority)
	return p
}

type singleChangeKey struct{}

// WithSingleChanges keeps an unanswered change from being sent again, for a
// caller that first wants to know that the same board is still there.
func WithSingleChanges(ctx context.Context) context.Context {
	return context.WithValue(ctx, singleChangeKey{}, true)
}

// SingleChanges reports whether a context comes from [WithSingleChanges].
func SingleChanges(ctx context.Context) bool { return ctx.Value(singleChangeKey{}) != nil }

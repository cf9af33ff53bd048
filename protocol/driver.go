package protocol

import (
	"context"
	"time"
)

// Driver reads the boards of one family. Its methods, and those of the
// optional interfaces below, may be called from several goroutines. A driver
// lives as long as its port stays open.
type Driver interface {
	// Probe proves with as few requests as it can that a board answers at id.
	// It returns [ErrImplausible] for a valid reply from some other device.
	Probe(ctx context.Context, id ID) error
	// Identify reads which board it is. It never answers from a cache.
	Identify(ctx context.Context, id ID) (Identity, error)
	// Read takes one whole reading.
	Read(ctx context.Context, id ID) (Reading, error)
}

// SplitReader renews half of a reading at a time, so that a full line can
// carry the cells more often than the rest.
type SplitReader interface {
	ReadCells(ctx context.Context, last Reading) (Reading, error)
	ReadStatus(ctx context.Context, last Reading) (Reading, error)
}

// Configurer is the driver of a family that has Settings.
type Configurer interface {
	// ReadSettings reads what the board holds. It never answers from a cache.
	ReadSettings(ctx context.Context, id ID) (Values, error)
	// Limits gives a limit for every setting.
	Limits(ctx context.Context, id ID) (Limits, error)
	// Batches divides changes into requests, in the order in which to send
	// them to a board that holds held.
	Batches(held, changes Values) []Values
	// WriteSettings sends one batch. No error is no proof: the caller reads back.
	WriteSettings(ctx context.Context, id ID, batch Values) error
}

// Controller is the driver of a family that has Controls.
type Controller interface {
	// Control sends the command. A broadcast ignores id.
	Control(ctx context.Context, id ID, key Key, on bool) error
}

// FactoryID is the address of a board that has not been given one. It is also
// the broadcast address, so a command to it reaches every board on the line.
const FactoryID ID = 0

// Addresser is the driver of a family whose IDs are set over the line.
type Addresser interface {
	// SetID sends the command once. It may have acted even if it fails.
	SetID(ctx context.Context, from, to ID) error
}

// TextWriter is the driver of a family with an [InfoField] that can be changed.
type TextWriter interface {
	WriteText(ctx context.Context, id ID, key Key, text string) error
}

// Starter is a driver whose adapter must be set up and shut down.
type Starter interface {
	// Start runs before any other request.
	Start(ctx context.Context) error
	// Stop runs before the port is closed.
	Stop(ctx context.Context) error
}

// Simulator is all the simulated boards on one line. Calls never overlap.
type Simulator interface {
	// Serve is given the bytes heard so far. It returns how many it has dealt
	// with, which is 0 to wait for more, and the reply if there is one.
	Serve(heard []byte, now time.Time) (used int, reply []byte)
}

// Streamer is a [Simulator] that also speaks unasked.
type Streamer interface {
	// Unprompted returns what has come due. It is called every few milliseconds.
	Unprompted(now time.Time) []byte
}

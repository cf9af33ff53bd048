package protocol

import (
	"errors"
	"fmt"
)

// ErrReadOnly marks a board that gives its live data and nothing else: its
// settings and stored records cannot be read, and nothing may be sent to change it.
var ErrReadOnly = errors.New("it is read-only")

// Identity says which board sits at an address.
type Identity struct {
	// Serial is "" where a board has none.
	Serial string
	// Cells is the number of cells, where there is no serial number to go by.
	Cells int
	// Info holds the family's InfoFields that the board gave, as printable text.
	Info map[Key]string
	// Relayed is set when another board passes on this one's live data. It then
	// has no identity of its own, only a place in the bank, and is ReadOnly.
	Relayed bool
	// ReadOnly is "" unless the board gives only live data. It then says why, and
	// what to do, in a clause that starts in lower case.
	ReadOnly string
}

// CheckAccess returns nil if the board's settings, controls and records can be
// reached. Otherwise its error wraps [ErrReadOnly], and gives the reason and the remedy.
func (i Identity) CheckAccess() error {
	if i.ReadOnly == "" {
		return nil
	}
	return fmt.Errorf("%w: %s", ErrReadOnly, i.ReadOnly)
}

// Same reports whether two identities, read at one address, are one board.
func (i Identity) Same(other Identity) bool {
	if i.Serial != "" || other.Serial != "" {
		return i.Serial == other.Serial
	}
	return i.Cells == other.Cells && i.Relayed == other.Relayed
}

func (i Identity) String() string {
	if i.Relayed {
		return fmt.Sprintf("a relayed board of %d cells", i.Cells)
	}
	if i.Serial == "" {
		return fmt.Sprintf("a board of %d cells", i.Cells)
	}
	return "serial number " + i.Serial
}

// InfoField describes one line of text about a board.
type InfoField struct {
	Key   Key
	Label string
	// Version is set for text that should be alike on all boards of a pack.
	Version bool
	// MaxLen is above 0 for text that a [TextWriter] can change.
	MaxLen int
}

package protocol

import "fmt"

// Identity says which board sits at an address.
type Identity struct {
	// Serial is "" where a board has none.
	Serial string
	// Cells is the number of cells, where there is no serial number to go by.
	Cells int
	// Info holds the family's InfoFields that the board gave, as printable text.
	Info map[Key]string
}

// Same reports whether two identities, read at one address, are one board.
func (i Identity) Same(other Identity) bool {
	if i.Serial != "" || other.Serial != "" {
		return i.Serial == other.Serial
	}
	return i.Cells == other.Cells
}

func (i Identity) String() string {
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

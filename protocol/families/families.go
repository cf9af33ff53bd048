// Package families is the one list of board families.
package families

import (
	"fmt"
	"packwright/protocol"
	"packwright/protocol/equalizer"
	"packwright/protocol/internal/paceascii"
	"packwright/protocol/lfp485"
	"packwright/protocol/pace"
	"packwright/protocol/tabos"
	"packwright/protocol/tinyafe"
	"strings"
)

// All lists the families in the order in which Auto tries them: the quickest
// to rule out first.
func All() []*protocol.Family {
	return []*protocol.Family{
		tinyafe.Family(),
		tabos.Family(),
		lfp485.Family(),
		pace.Family(),
		paceascii.Family(),
		equalizer.Family(),
		tabos.CANFamily(),
	}
}

// Named finds a family by its name, in any letter case.
func Named(name string) (*protocol.Family, error) {
	var names []string
	for _, family := range All() {
		if family.Name == protocol.Fold(name) {
			return family, nil
		}
		names = append(names, family.Name)
	}
	return nil, fmt.Errorf("%q is not a board family; use one of %s", name, strings.Join(names, ", "))
}

package windowtest

import (
	"packwright/protocol/families"
	"packwright/protocol/tinyafe"
	"slices"
	"testing"
)

// Settings registers of a Tiny AFE module, for [User.Holds].
const (
	RegCells       = 100
	RegOverVoltage = 101
	RegImbalance   = 114
)

// WithModules is [Run] on Tiny AFE modules.
func WithModules(t *testing.T, network *tinyafe.Network, run func(u *User)) {
	t.Helper()
	Run(t, tinyafe.Family(), network, run)
}

// WithRelayedBank is [Run] on the demo of a PACE bank, whose master relays the other packs over RS232.
func WithRelayedBank(t *testing.T, run func(u *User)) {
	t.Helper()
	family, err := families.Named("pace-ascii")
	if err != nil {
		t.Fatal(err)
	}
	Run(t, family, family.NewDemo(), run)
}

// ChangesSent counts the Tiny AFE requests that can alter a module.
func (u *User) ChangesSent() int { return u.Pack.Sent(2, 5, 6, 7, 8, 16, 19) }

// Holds checks one register on each of a network's modules.
func (u *User) Holds(network *tinyafe.Network, register int, want ...int16) {
	u.T.Helper()
	var got []int16
	u.Pack.Line.Touch(func() {
		for _, module := range network.Modules {
			got = append(got, module.Settings[register-RegCells])
		}
	})
	if !slices.Equal(got, want) {
		u.T.Fatalf("register %d holds %v, want %v", register, got, want)
	}
}

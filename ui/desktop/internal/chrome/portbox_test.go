package chrome

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestWhatIsTypedInThePortBoxIsKeptAsItIs(t *testing.T) {
	for typed, want := range map[string]portValue{
		"":                        {},
		" AUTO ":                  {},
		"Demo":                    {demo: true},
		`\\.\COM12`:               {name: `\\.\COM12`},
		"/dev/by-id/usb-A – B":    {name: "/dev/by-id/usb-A – B"},
		" tcp://127.0.0.1:4196\t": {name: "tcp://127.0.0.1:4196"},
		"TCP://[::1]:23":          {name: "TCP://[::1]:23"},
	} {
		require.Equal(t, want, parsePort(typed), "typed %q", typed)
	}
}

//go:build !linux

package can

import "packwright/protocol"

// OpenInterface returns nil, nil: only Linux has SocketCAN.
func OpenInterface(string) (protocol.Port, error) { return nil, nil }

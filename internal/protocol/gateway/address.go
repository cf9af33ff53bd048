// Package gateway reaches a serial line through a transparent serial-to-Ethernet
// gateway, which passes the bytes of one TCP connection to the line and back.
package gateway

import (
	"fmt"
	"net"
	"strconv"
	"strings"
)

// Scheme begins the name of a port that is a gateway.
const Scheme = "tcp://"

const example = Scheme + "192.168.0.7:4001"

// IsAddress reports whether a port's name is a network address, well written or not.
func IsAddress(name string) bool {
	if strings.Contains(name, "://") {
		return true
	}
	// Linux's by-path names hold colons too, and "COM3:" is a way to write COM3.
	_, number, err := net.SplitHostPort(name)
	return err == nil && isPortNumber(number) && !strings.ContainsAny(name, `/\`)
}

// Parse gives the HOST:PORT of a name such as tcp://192.168.0.7:4001.
func Parse(name string) (string, error) {
	scheme, address, found := strings.Cut(strings.TrimSpace(name), "://")
	if !found {
		return "", fmt.Errorf("%s is not a serial port; for a gateway write %s%s", name, Scheme, name)
	}
	if !strings.EqualFold(scheme+"://", Scheme) {
		return "", fmt.Errorf("%s: only transparent TCP gateways can be reached; write it as in %s", name, example)
	}
	address = strings.TrimSuffix(address, "/")
	host, number, err := net.SplitHostPort(address)
	if err != nil || host == "" || number == "" {
		return "", fmt.Errorf("%s needs the gateway's host and its TCP port, as in %s", name, example)
	}
	if !isPortNumber(number) {
		return "", fmt.Errorf("%s: %q is not a TCP port; use the number, from 1 to 65535, in the gateway's setup",
			name, number)
	}
	return address, nil
}

func isPortNumber(text string) bool {
	number, err := strconv.ParseUint(text, 10, 16)
	return err == nil && number > 0
}

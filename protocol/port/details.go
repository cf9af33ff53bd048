//go:build !linux && (!darwin || cgo)

package port

import (
	"fmt"

	"go.bug.st/serial/enumerator"
)

func listDetailed() ([]Info, error) {
	details, err := enumerator.GetDetailedPortsList()
	if err != nil {
		return nil, fmt.Errorf("describe serial ports: %w", err)
	}
	ports := make([]Info, len(details))
	for i, d := range details {
		ports[i] = Info{Name: d.Name, Adapter: d.Product, Serial: d.SerialNumber, Probed: d.IsUSB}
		if d.IsUSB {
			ports[i].USB = d.VID + ":" + d.PID
		}
	}
	return ports, nil
}

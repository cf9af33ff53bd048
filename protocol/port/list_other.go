//go:build !linux

package port

import (
	"fmt"

	"go.bug.st/serial"
)

func listSystem() ([]Info, error) {
	detailed, detailErr := listDetailed()
	plain, err := serial.GetPortsList()
	if err != nil && detailErr != nil {
		return nil, fmt.Errorf("list serial ports: %w", err)
	}
	return merge(detailed, plain), nil
}

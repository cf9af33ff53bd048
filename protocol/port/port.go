// Package port lists and opens serial ports.
package port

import (
	"context"
	"errors"
	"packwright/protocol"
	"strings"
)

// Why a port does not open. The errors that wrap these name the remedy.
var (
	ErrMissing   = errors.New("does not exist")
	ErrBusy      = errors.New("is busy")
	ErrForbidden = errors.New("may not be opened by this user")
)

// System is where ports come from: the computer, or a simulation.
type System interface {
	// List can take many seconds, and gives up when ctx ends.
	List(ctx context.Context) ([]Info, error)
	Open(ctx context.Context, name string, baud int) (protocol.Port, error)
}

// Info describes a listed port.
type Info struct {
	Name string
	// Adapter is the product's name, where the system knows it.
	Adapter string
	// USB is the adapter's vendor and product ID: "0403:6001".
	USB    string
	Serial string // the adapter's serial number
	// Probed is set for ports that Auto may try. Built-in and Bluetooth ports are not.
	Probed bool
	// Missing is set for a name in PACKWRIGHT_PORTS with nothing behind it.
	Missing bool
}

// Key identifies an adapter, if possible whatever name it is given.
func (i Info) Key() string {
	if i.Serial != "" {
		return "usb:" + i.USB + ":" + i.Serial
	}
	return i.Name
}

// Describe names the adapter, or returns "".
func (i Info) Describe() string {
	if i.Adapter != "" || i.USB == "" {
		return i.Adapter
	}
	vendor, _, _ := strings.Cut(strings.ToLower(i.USB), ":")
	makers := map[string]string{"0403": "FTDI ", "1a86": "WCH ", "10c4": "Silicon Labs ", "067b": "Prolific "}
	return makers[vendor] + "USB adapter " + i.USB
}

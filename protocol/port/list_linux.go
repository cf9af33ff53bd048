package port

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var serialName = regexp.MustCompile(`^(ttyS|ttyHS|ttyUSB|ttyACM|ttyAMA|ttyO|ttymxc|rfcomm|tty\w+USB)[0-9]+$`)

// listSystem does without the serial library, whose listing opens each ttyS
// port and sets it to 9600 baud, even under another program.
func listSystem() ([]Info, error) { return listDevices("/dev", "/sys/class/tty") }

// listDevices takes the names from dev and all else from sysfs. It opens no device.
func listDevices(dev, sysTTY string) ([]Info, error) {
	entries, err := os.ReadDir(dev)
	if err != nil {
		return nil, fmt.Errorf("list serial ports: %w", err)
	}
	var ports []Info
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || !serialName.MatchString(name) {
			continue
		}
		// The kernel makes ttyS names in advance. Type 0 is one with no UART behind it.
		if attribute(filepath.Join(sysTTY, name), "type") == "0" {
			continue
		}
		info := Info{Name: filepath.Join(dev, name), Probed: looksLikeUSB(name)}
		if usb, ok := usbDevice(filepath.Join(sysTTY, name, "device")); ok {
			info.USB = strings.ToUpper(attribute(usb, "idVendor") + ":" + attribute(usb, "idProduct"))
			info.Adapter, info.Serial, info.Probed = attribute(usb, "product"), attribute(usb, "serial"), true
		}
		ports = append(ports, info)
	}
	return merge(ports, nil), nil
}

// usbDevice finds the folder of a port's USB device: the parent of an ACM
// port's device, and the grandparent of a serial converter's. One further up
// would be a Bluetooth radio.
func usbDevice(device string) (folder string, ok bool) {
	folder, err := filepath.EvalSymlinks(device)
	if err != nil {
		return "", false
	}
	for range 2 {
		folder = filepath.Dir(folder)
		if attribute(folder, "idVendor") != "" {
			return folder, true
		}
	}
	return "", false
}

// attribute reads a sysfs file, and gives "" for one that is not there.
func attribute(folder, name string) string {
	text, _ := os.ReadFile(filepath.Join(folder, name))
	return strings.TrimSpace(string(text))
}

package port

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func TestListingDescribesPortsAndOpensNone(t *testing.T) {
	root := t.TempDir()
	write := func(path, text string) {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(root, path)), 0o700))
		require.NoError(t, os.WriteFile(filepath.Join(root, path), []byte(text+"\n"), 0o600))
	}
	for name, device := range map[string]string{
		"ttyUSB0": "usb/1-1/1-1:1.0/ttyUSB0", "ttyACM0": "usb/1-2/1-2:1.0",
		"rfcomm0": "usb/1-3/1-3:1.0/bluetooth/hci0", "ttyS0": "pnp/00:01", "ttyS1": "platform/serial8250",
	} {
		write("dev/"+name, "")
		write("devices/"+device+"/uevent", "")
		write("tty/"+name+"/uevent", "")
		link := filepath.Join(root, "tty", name, "device")
		require.NoError(t, os.Symlink(filepath.Join(root, "devices", device), link))
	}
	for path, text := range map[string]string{
		"dev/tty1": "", "dev/ttyUSB1": "", "tty/ttyS0/type": "4", "tty/ttyS1/type": "0",
		"devices/usb/1-1/idVendor": "1a86", "devices/usb/1-1/idProduct": "7523",
		"devices/usb/1-2/idVendor": "16d0", "devices/usb/1-2/idProduct": "117e",
		"devices/usb/1-2/product": "CANable", "devices/usb/1-2/serial": "A1", "devices/usb/1-3/idVendor": "8087",
	} {
		write(path, text)
	}
	dev := filepath.Join(root, "dev")
	opens, err := unix.InotifyInit1(unix.IN_NONBLOCK)
	require.NoError(t, err)
	defer func() { _ = unix.Close(opens) }()
	for _, name := range []string{"ttyS0", "ttyS1", "ttyUSB0"} {
		_, err := unix.InotifyAddWatch(opens, filepath.Join(dev, name), unix.IN_OPEN)
		require.NoError(t, err)
	}

	ports, err := listDevices(dev, filepath.Join(root, "tty"))
	require.NoError(t, err)
	require.Equal(t, []Info{
		{Name: dev + "/ttyACM0", Adapter: "CANable", USB: "16D0:117E", Serial: "A1", Probed: true},
		{Name: dev + "/ttyUSB0", USB: "1A86:7523", Probed: true},
		{Name: dev + "/ttyUSB1", Probed: true},
		{Name: dev + "/ttyS0"},
		{Name: dev + "/rfcomm0"},
	}, ports)
	_, err = unix.Read(opens, make([]byte, 1024))
	require.ErrorIs(t, err, unix.EAGAIN, "a device was opened")
}

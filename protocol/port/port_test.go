package port

import (
	"io/fs"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
	"go.bug.st/serial"
)

func TestForbiddenPortNamesTheGroupOnLinuxOnly(t *testing.T) {
	err := explain("ttyA", fs.ErrPermission, "linux")
	require.ErrorIs(t, err, ErrForbidden)
	require.ErrorContains(t, err, "dialout")
	require.NotContains(t, explain("COM3", fs.ErrPermission, "windows").Error(), "dialout")
}

// libraryError stands in for the serial library's error, which only it can make.
type libraryError serial.PortErrorCode

func (e libraryError) Code() serial.PortErrorCode { return serial.PortErrorCode(e) }
func (libraryError) Error() string                { return "Invalid serial port" }

func TestRefusedSettingsNameTheCH340DriverOnWindowsOnly(t *testing.T) {
	refusal := libraryError(serial.InvalidSerialPort)
	require.ErrorContains(t, explain("COM3", refusal, "windows"), "If it is a CH340")
	require.ErrorContains(t, explain("ttyA", refusal, "linux"), "is not a serial port")
}

func TestVariableReplacesTheList(t *testing.T) {
	separator := string(os.PathListSeparator)
	t.Setenv(ListVariable, "one"+separator+separator+"two"+separator+"one")
	ports, err := Host{}.List(t.Context())
	require.NoError(t, err)
	require.Len(t, ports, 2)
	require.Equal(t, "two", ports[1].Name)
	require.True(t, ports[1].Probed)
}

func TestMergePutsUSBFirstAndDropsTwins(t *testing.T) {
	detailed := []Info{{Name: "COM10", Probed: true}, {Name: "COM9", Probed: true}}
	require.Equal(t,
		[]Info{detailed[1], detailed[0], {Name: "cu.usbserial", Probed: true}, {Name: "COM1"}},
		merge(detailed, []string{"COM1", "COM9", "/dev/tty.usbserial", "cu.usbserial"}))
}

package port

import (
	"io/fs"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestForbiddenPortNamesTheGroupOnLinuxOnly(t *testing.T) {
	err := explain("ttyA", fs.ErrPermission, "linux")
	require.ErrorIs(t, err, ErrForbidden)
	require.ErrorContains(t, err, "dialout")
	require.NotContains(t, explain("COM3", fs.ErrPermission, "windows").Error(), "dialout")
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
	require.Equal(t,
		[]Info{{Name: "COM9", Probed: true}, {Name: "COM10", Probed: true}, {Name: "cu.usbserial", Probed: true}, {Name: "COM1"}},
		merge([]Info{{Name: "COM10", Probed: true}, {Name: "COM9", Probed: true}}, []string{"COM1", "COM9", "/dev/tty.usbserial", "cu.usbserial"}))
}

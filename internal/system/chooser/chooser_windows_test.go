package chooser

import (
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
)

func TestSpeaksAsWindowsExpects(t *testing.T) {
	assert.EqualValues(t, 152, unsafe.Sizeof(openFileName{}))
	assert.Equal(t, "Recordings (*.csv)\x00*.csv\x00All files\x00*.*\x00", filter(Kind{"Recordings", ".csv"}))
}

package screen

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFit(t *testing.T) {
	// Windows 11's taskbar is 48 units high; a window's frame adds 16 across and 39 down.
	room := func(width, height, scale float32) Room {
		return Room{Pixels: Size{width - 16*scale, height - (48+39)*scale}, Scale: scale}
	}
	usual, least := Size{1280, 680}, Size{1024, 630}
	for name, c := range map[string]struct {
		room   Room
		wanted Size
		scale  float32
		size   Size
	}{
		"768 at 100 %":        {room(1366, 768, 1), usual, 1, usual},
		"768 at 125 %":        {room(1366, 768, 1.25), usual, 1, Size{1280, 659}},
		"768 at 150 %":        {room(1366, 768, 1.5), usual, 1, Size{1280, 637}},
		"1080 at 125 %":       {room(1920, 1080, 1.25), usual, 1.3, usual},
		"1080 at 150 %":       {room(1920, 1080, 1.5), usual, 1.5, Size{1264, 633}},
		"sized on a monitor":  {room(1920, 1080, 1.25), Size{2400, 1300}, 1.3, Size{1461, 747}},
		"sized far too small": {room(1920, 1080, 1), Size{1, 1}, 1, least},
		"too small a screen":  {room(640, 480, 1), usual, 0.7, least},
	} {
		scale, size := c.room.Fit(c.wanted, least)
		assert.Equal(t, c.scale, scale, name)
		assert.Equal(t, c.size, size, name)
	}
}

//go:build !nogui

package native

import (
	"log"
	"os"
	"packwright/internal/system/screen"
	"strconv"

	"fyne.io/fyne/v2"
)

// scaleVariable multiplies the system's scale. It is the only way to tell Fyne to draw smaller.
const scaleVariable = "FYNE_SCALE"

// fitToScreen shrinks a window that has not been shown yet to the room that there is.
func fitToScreen(frame fyne.Window) {
	room, ok := screen.Primary()
	canvas, hasMinimum := frame.Canvas().(interface{ MinSize() fyne.Size }) // counts the menu bar too
	if !ok || !hasMinimum || os.Getenv(scaleVariable) != "" {
		return
	}
	scale, size := room.Fit(screen.Size(frame.Canvas().Size()), screen.Size(canvas.MinSize()))
	log.Printf("Room for %v pixels at scale %v; the window takes %v at %v", room.Pixels, room.Scale, size, scale)
	if scale < room.Scale {
		factor := strconv.FormatFloat(float64(scale/room.Scale), 'f', 3, 32)
		_ = os.Setenv(scaleVariable, factor) // the name and the value are valid
	}
	frame.Resize(fyne.Size(size))
}

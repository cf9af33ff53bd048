//go:build bench

// Repaint is the yardstick for the window's processor time: a Fyne window of
// the same size that does nothing but repaint at the same rate.
package main

import (
	"strconv"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/widget"
)

func main() {
	window := app.New().NewWindow("Repaint")
	label := widget.NewLabel("")
	window.SetContent(label)
	window.Resize(fyne.NewSize(1280, 680))
	go func() {
		n := 0
		for range time.Tick(200 * time.Millisecond) {
			n++
			text := strconv.Itoa(n % 10)
			fyne.Do(func() { label.SetText(text) }) //nolint:forbidigo // the yardstick is plain Fyne
		}
	}()
	window.ShowAndRun()
}

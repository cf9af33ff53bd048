package windowtest

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
)

// droppable keeps the handler that the test driver's window ignores.
type droppable struct {
	fyne.Window
	dropped func(fyne.Position, []fyne.URI)
}

func (d *droppable) SetOnDropped(dropped func(fyne.Position, []fyne.URI)) { d.dropped = dropped }

// Drop drops files on the window.
func (u *User) Drop(paths ...string) {
	var items []fyne.URI
	for _, path := range paths {
		items = append(items, storage.NewFileURI(path))
	}
	u.Frame.(*droppable).dropped(fyne.Position{}, items)
	u.Wait(time.Second)
}

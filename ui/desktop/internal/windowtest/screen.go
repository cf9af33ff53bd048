package windowtest

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
)

// walk visits an object and all that it holds, in the order in which they are drawn.
func walk(object fyne.CanvasObject, hiddenToo bool, visit func(fyne.CanvasObject)) {
	if !object.Visible() && !hiddenToo {
		return
	}
	visit(object)
	var children []fyne.CanvasObject
	switch parent := object.(type) {
	case *fyne.Container:
		if parent.Layout != nil {
			parent.Layout.Layout(parent.Objects, parent.Size()) // the real driver does this before each frame
		}
		children = parent.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(parent).Objects()
	}
	for _, child := range children {
		walk(child, hiddenToo, visit)
	}
}

// within lists the visible objects of one type.
func within[T fyne.CanvasObject](root fyne.CanvasObject) []T {
	var found []T
	walk(root, false, func(object fyne.CanvasObject) {
		if match, ok := object.(T); ok {
			found = append(found, match)
		}
	})
	return found
}

func textsOf(root fyne.CanvasObject) []string {
	var texts []string
	for _, text := range within[*canvas.Text](root) {
		texts = append(texts, text.Text)
	}
	return texts
}

// root is what can be seen: the open dialog alone, if there is one.
func (u *User) root() fyne.CanvasObject {
	if top := u.Frame.Canvas().Overlays().Top(); top != nil {
		return top
	}
	return u.Frame.Content()
}

// Screen is all the text that can be seen.
func (u *User) Screen() string { return strings.Join(textsOf(u.root()), " ") }

// Sees ends the test unless each text is on the screen.
func (u *User) Sees(texts ...string) {
	u.T.Helper()
	screen := u.Screen()
	for _, text := range texts {
		if !strings.Contains(screen, text) {
			u.T.Fatalf("%q is not on the screen:\n%s", text, screen)
		}
	}
}

// DoesNotSee ends the test if a text is on the screen.
func (u *User) DoesNotSee(text string) {
	u.T.Helper()
	if screen := u.Screen(); strings.Contains(screen, text) {
		u.T.Fatalf("%q is on the screen:\n%s", text, screen)
	}
}

// All lists the wanted objects on the screen, and ends the test if there is none.
func All[T fyne.CanvasObject](u *User, wanted func(T) bool) []T {
	u.T.Helper()
	var found []T
	for _, object := range within[T](u.root()) {
		if wanted(object) {
			found = append(found, object)
		}
	}
	if found == nil {
		u.T.Fatalf("no such %T on the screen:\n%s", found, u.Screen())
	}
	return found
}

// Any is the test for [All] that every object passes.
func Any[T fyne.CanvasObject](T) bool { return true }

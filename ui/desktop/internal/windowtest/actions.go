package windowtest

import (
	"fmt"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"
)

// Buttons lists the buttons with a label.
func (u *User) Buttons(text string) []*widgets.Button {
	u.T.Helper()
	return All(u, func(b *widgets.Button) bool { return b.Text == text })
}

// Press presses the first button with a label, and waits for any job that it starts.
func (u *User) Press(text string) {
	u.T.Helper()
	test.Tap(u.Buttons(text)[0])
	u.Wait(time.Second)
}

// Tick ticks the box whose label begins with text.
func (u *User) Tick(text string) {
	u.T.Helper()
	All(u, func(c *widgets.Check) bool { return strings.HasPrefix(c.Text, text) })[0].SetChecked(true)
}

// Select picks an option in the first drop-down list that has it.
func (u *User) Select(option string) {
	u.T.Helper()
	All(u, func(s *widgets.Select) bool { return slices.Contains(s.Options, option) })[0].SetSelected(option)
	u.Wait(time.Second)
}

// Answer types into the first field of a dialog, and presses a button.
func (u *User) Answer(text, button string) {
	u.T.Helper()
	All(u, Any[*widgets.Entry])[0].SetText(text)
	u.Press(button)
}

// Key presses a key.
func (u *User) Key(name fyne.KeyName) {
	u.Frame.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: name})
	u.Wait(time.Second)
}

// Menu picks an item from the main menu.
func (u *User) Menu(label string) {
	u.T.Helper()
	for _, menu := range u.Frame.MainMenu().Items {
		for _, item := range menu.Items {
			if item.Label == label {
				item.Action()
				u.Wait(time.Second)
				return
			}
		}
	}
	u.T.Fatalf("the menu has no %q", label)
}

// Places lists every page, as "Status/Events".
func (u *User) Places() []string {
	var places []string
	for _, tab := range u.tabs().Items {
		for _, page := range textsOf(pageButtons(tab)) {
			places = append(places, tab.Text+"/"+page)
		}
	}
	return places
}

// GoTo opens a page, such as "Status/Events".
func (u *User) GoTo(place string) {
	u.T.Helper()
	tabTitle, pageTitle, _ := strings.Cut(place, "/")
	for _, tab := range u.tabs().Items {
		buttons := pageButtons(tab)
		if at := slices.Index(textsOf(buttons), pageTitle); at >= 0 && tab.Text == tabTitle {
			buttons.Choose(at)
			u.tabs().Select(tab)
			u.Wait(2 * time.Second)
			return
		}
	}
	u.T.Fatalf("there is no page %q", place)
}

func (u *User) tabs() *container.AppTabs { return within[*container.AppTabs](u.Frame.Content())[0] }

// pageButtons finds them also in a tab that is not on screen.
func pageButtons(tab *container.TabItem) *widgets.Segments {
	var buttons *widgets.Segments
	walk(tab.Content, true, func(object fyne.CanvasObject) {
		if segments, ok := object.(*widgets.Segments); ok && buttons == nil {
			buttons = segments
		}
	})
	return buttons
}

// Pick clicks a board's button.
func (u *User) Pick(id protocol.ID) {
	u.T.Helper()
	for _, control := range All(u, func(c *widgets.Control) bool { return c.OnKey != nil }) {
		for _, text := range within[*canvas.Text](control) {
			if text.Text == fmt.Sprint(id) {
				test.TapAt(control, text.Position().AddXY(text.Size().Width/2, text.Size().Height/2))
				u.Wait(time.Second)
				return
			}
		}
	}
	u.T.Fatalf("there is no button for ID %d", id)
}

// Click clicks on a text in a link, a list or a row of buttons.
func (u *User) Click(text string) {
	u.T.Helper()
	for _, object := range All(u, Any[fyne.CanvasObject]) {
		target, tappable := object.(fyne.Tappable)
		if !tappable || hasTappableInside(object) {
			continue
		}
		for _, drawn := range within[*canvas.Text](object) {
			if drawn.Text == text {
				test.TapAt(target, drawn.Position().AddXY(drawn.Size().Width/2, drawn.Size().Height/2))
				u.Wait(time.Second)
				return
			}
		}
	}
	u.T.Fatalf("there is no %q to click:\n%s", text, u.Screen())
}

// hasTappableInside reports whether a click would go to something within an object.
func hasTappableInside(object fyne.CanvasObject) bool {
	for _, inner := range within[fyne.CanvasObject](object) {
		if _, tappable := inner.(fyne.Tappable); tappable && inner != object {
			return true
		}
	}
	return false
}

// PortBox is the header's field for the port.
func (u *User) PortBox() *widgets.Picker { return within[*widgets.Picker](u.Frame.Content())[0] }

// TypePort types into the port box, and presses Enter.
func (u *User) TypePort(text string) {
	u.PortBox().SetText(text)
	u.Frame.Canvas().Focus(u.PortBox())
	u.Key(fyne.KeyReturn)
}

// Field is a setting's field in the form, which must be on screen.
func (u *User) Field(key protocol.Key) *widgets.Entry {
	u.T.Helper()
	setting, _ := u.Pack.Family.Setting(key)
	rows := All(u, func(row *fyne.Container) bool {
		if len(row.Objects) != 2 {
			return false
		}
		_, hasEntry := row.Objects[1].(*widgets.Entry)
		return hasEntry && slices.Contains(textsOf(row.Objects[0]), setting.Label)
	})
	return within[*widgets.Entry](rows[0])[0]
}

// Edit types a setting's value, key by key.
func (u *User) Edit(key protocol.Key, text string) {
	u.T.Helper()
	field := u.Field(key)
	field.SetText("")
	test.Type(field, text)
}

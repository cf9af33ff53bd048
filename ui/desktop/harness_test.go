package desktop

import (
	"io"
	"log"
	"packwright/app/connection"
	"packwright/app/events"
	"packwright/app/packtest"
	"packwright/app/scan"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
)

// user works a window on simulated boards, through Fyne's test driver and in simulated time.
type user struct {
	t    *testing.T
	w    *Window
	pack *packtest.Pack
	// calls stands in for the window's thread, which is the test's own.
	calls chan func()
}

// withWindow runs a test on a window that has had time to find the boards.
func withWindow(t *testing.T, family *protocol.Family, boards protocol.Simulator, run func(u *user)) {
	t.Helper()
	app := test.NewTempApp(t)
	synctest.Test(t, func(t *testing.T) {
		u := &user{t: t, pack: packtest.New(t, family, boards), calls: make(chan func(), 1000)}
		u.open(app)
		defer func() { u.w.Stop() }()
		run(u)
	})
}

func withModules(t *testing.T, network *tinyafe.Network, run func(u *user)) {
	t.Helper()
	withWindow(t, tinyafe.Family(), network, run)
}

func (u *user) open(app fyne.App) {
	query := scan.Query{Config: connection.Config{Ports: u.pack.Bench, Events: &events.Log{}}}
	if u.pack.Family.Manual {
		query.Port, query.Family = packtest.Port, u.pack.Family
	}
	u.w = New(app, app.NewWindow(""), Config{
		Query: query, Home: u.pack.Home, Version: "1.2.3", Log: log.New(io.Discard, "", 0),
		Dispatch: func(f func()) { u.calls <- f },
	})
	u.w.Start()
	u.wait(4 * time.Second)
}

// reopen closes the program and starts it again.
func (u *user) reopen() {
	u.w.Stop()
	u.open(u.w.app)
}

// wait lets time pass, and then any job end.
func (u *user) wait(d time.Duration) {
	for end := time.After(d); end != nil || u.w.job != nil; {
		select {
		case call := <-u.calls:
			call()
		case <-end:
			end = nil
		}
	}
}

// visible lists what is on screen: the open dialog alone, if there is one.
func (u *user) visible() []fyne.CanvasObject {
	root := u.w.frame.Canvas().Content()
	if top := u.w.frame.Canvas().Overlays().Top(); top != nil {
		root = top
	}
	var all []fyne.CanvasObject
	var walk func(fyne.CanvasObject)
	walk = func(object fyne.CanvasObject) {
		if !object.Visible() {
			return
		}
		all = append(all, object)
		var children []fyne.CanvasObject
		switch parent := object.(type) {
		case *fyne.Container:
			parent.Layout.Layout(parent.Objects, parent.Size()) // the real driver does this before each frame
			children = parent.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(parent).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	walk(root)
	return all
}

func (u *user) screen() string {
	var texts []string
	for _, object := range u.visible() {
		if text, ok := object.(*canvas.Text); ok {
			texts = append(texts, text.Text)
		}
	}
	return strings.Join(texts, " ")
}

func (u *user) sees(texts ...string) {
	u.t.Helper()
	screen := u.screen()
	for _, text := range texts {
		if !strings.Contains(screen, text) {
			u.t.Fatalf("%q is not on the screen:\n%s", text, screen)
		}
	}
}

func (u *user) doesNotSee(text string) {
	u.t.Helper()
	if screen := u.screen(); strings.Contains(screen, text) {
		u.t.Fatalf("%q is on the screen:\n%s", text, screen)
	}
}

func all[T fyne.CanvasObject](u *user, wanted func(T) bool) []T {
	var found []T
	for _, object := range u.visible() {
		if match, ok := object.(T); ok && wanted(match) {
			found = append(found, match)
		}
	}
	if found == nil {
		u.t.Helper()
		u.t.Fatalf("no such %T on the screen:\n%s", found, u.screen())
	}
	return found
}

func (u *user) buttons(text string) []*widgets.Button {
	u.t.Helper()
	return all(u, func(b *widgets.Button) bool { return b.Text == text })
}

func (u *user) press(text string) {
	u.t.Helper()
	test.Tap(u.buttons(text)[0])
	u.wait(time.Second)
}

func (u *user) tick(text string) {
	u.t.Helper()
	all(u, func(c *widgets.Check) bool { return strings.HasPrefix(c.Text, text) })[0].SetChecked(true)
}

// answer types into the first field of a dialog, and presses a button.
func (u *user) answer(text, button string) {
	u.t.Helper()
	all(u, func(*widgets.Entry) bool { return true })[0].SetText(text)
	u.press(button)
}

func (u *user) key(name fyne.KeyName) {
	u.w.frame.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: name})
	u.wait(time.Second)
}

func (u *user) menu(label string) {
	u.t.Helper()
	for _, menu := range u.w.frame.MainMenu().Items {
		if at := slices.IndexFunc(menu.Items, func(item *fyne.MenuItem) bool { return item.Label == label }); at >= 0 {
			menu.Items[at].Action()
			u.wait(time.Second)
			return
		}
	}
	u.t.Fatalf("the menu has no %q", label)
}

func (u *user) goTo(title string) {
	u.t.Helper()
	u.w.goTo(place(title))
	if p := u.w.pager(); p.title+"/"+p.pages[p.segments.Chosen].title != title {
		u.t.Fatalf("there is no page %q", title)
	}
	u.wait(2 * time.Second)
}

// pick clicks a board's button.
func (u *user) pick(id protocol.ID) {
	strip := u.w.strip
	ids := strip.ids()
	test.TapAt(strip.control, fyne.NewPos(strip.pitch(len(ids))*(float32(slices.Index(ids, id))+0.5), 10))
	u.wait(time.Second)
}

func (u *user) field(key protocol.Key) *widgets.Entry {
	rows := u.w.settings.rows
	return rows[slices.IndexFunc(rows, func(r *settingRow) bool { return r.setting.Key == key })].entry
}

func (u *user) edit(key protocol.Key, text string) {
	u.field(key).SetText("")
	test.Type(u.field(key), text)
}

// changesSent counts the Tiny AFE requests that can alter a module.
func (u *user) changesSent() int { return u.pack.Sent(2, 5, 6, 7, 8, 16, 19) }

// holds checks one register on each of a network's modules.
func (u *user) holds(network *tinyafe.Network, register int, want ...int16) {
	u.t.Helper()
	var got []int16
	u.pack.Line.Touch(func() {
		for _, module := range network.Modules {
			got = append(got, module.Settings[register-100])
		}
	})
	if !slices.Equal(got, want) {
		u.t.Fatalf("register %d holds %v, want %v", register, got, want)
	}
}

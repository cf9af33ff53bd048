package desktop

import (
	"cmp"
	"context"
	"maps"
	"packwright/app/home"
	"packwright/app/prefs"
	"packwright/app/scan"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/port"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

const (
	autoChoice = "Auto"
	demoChoice = "Demo (simulated)"
	// adapterMark parts a port's name from its adapter's in the picker.
	adapterMark = " – "
)

// link is the top bar: which port and family, and whether to connect.
type link struct {
	w      *Window
	object *fyne.Container
	port   *widgets.Picker
	family *widgets.Select
	button *widgets.Button
	totals *widgets.Drawing

	families []*protocol.Family
	listed   []port.Info
	// manual holds the line settings and IDs that were given by hand.
	manual scan.Query
	// demo is set while the connection is to the demo; demos keeps each one's boards as they were left.
	demo  atomic.Bool
	demos map[string]scan.Query
}

// unlessDemo leaves the computer's ports alone, even unlisted, while the demo runs.
type unlessDemo struct {
	port.System
	demo *atomic.Bool
}

func (u unlessDemo) List(ctx context.Context) ([]port.Info, error) {
	if u.demo.Load() {
		return nil, nil
	}
	return u.System.List(ctx)
}

func newLink(w *Window) *link {
	l := &link{w: w, families: families.All(), manual: w.config.Query, demos: map[string]scan.Query{}}
	l.demo.Store(w.config.Demo)
	portName, familyName := cmp.Or(l.manual.Port, w.prefs.Port, autoChoice), w.prefs.Family
	if l.demo.Load() {
		portName, familyName = demoChoice, ""
	}
	if l.manual.Family != nil {
		familyName = l.manual.Family.Name
	}
	titles, title := []string{autoChoice}, autoChoice
	for _, family := range l.families {
		if titles = append(titles, family.Title); family.Name == familyName {
			title = family.Title
		}
	}
	l.port = widgets.NewPicker(portName, l.connect)
	l.port.SetChoices([]string{autoChoice, demoChoice})
	l.family = widgets.NewSelect(titles, title, func(string) { l.connect() })
	l.button = widgets.NewButton("Connect", l.toggle)
	l.totals = widgets.NewDrawing(0, 31, func(p *widgets.Painter) { drawTotals(p, w) })
	l.object = widgets.Row(label("Port"), widgets.Wide(240, l.port), label("Family"), widgets.Wide(160, l.family),
		widgets.Wide(104, l.button), widgets.Grow(l.totals))
	return l
}

// pickedPort is "" for Auto.
func (l *link) pickedPort() string {
	name, _, _ := strings.Cut(l.port.Text, adapterMark)
	if name = strings.TrimSpace(name); strings.EqualFold(name, autoChoice) {
		return ""
	}
	return name
}

func (l *link) pickedFamily() *protocol.Family {
	if at := slices.IndexFunc(l.families, func(f *protocol.Family) bool { return f.Title == l.family.Selected }); at >= 0 {
		return l.families[at]
	}
	return nil
}

// query is what the pickers and the line settings ask for.
func (l *link) query() scan.Query {
	q, p := l.manual, l.w.prefs
	q.Port, q.Family = l.pickedPort(), l.pickedFamily()
	q.Excluded, q.LastPort, q.LastFamily = p.Excluded, p.LastPort, p.LastFamily
	q.Options = protocol.Options{}
	maps.Copy(q.Options, p.Options)
	maps.Copy(q.Options, l.manual.Options)
	if l.demo.Store(q.Port == demoChoice || strings.EqualFold(q.Port, "demo")); !l.demo.Load() {
		return q
	}
	q = q.Demo()
	if kept, ok := l.demos[q.Family.Name]; ok {
		q.Ports = kept.Ports
	}
	l.demos[q.Family.Name] = q
	return q
}

func (l *link) connect() {
	if l.w.busy() {
		return
	}
	q := l.query()
	if !l.demo.Load() {
		l.w.remember(func(p *prefs.Prefs) {
			if p.Port, p.Family = q.Port, ""; q.Family != nil {
				p.Family = q.Family.Name
			}
		})
	}
	l.w.status.result = "" // it was about another pack
	l.w.station.Connect(q)
	l.w.refresh()
}

func (l *link) toggle() {
	switch {
	case !l.w.view.Active:
		l.connect()
	case !l.w.busy():
		l.w.station.Disconnect()
		l.w.refresh()
	}
}

func (l *link) tryDemo() {
	l.port.SetText(demoChoice)
	l.connect()
}

// home is where backups and the journal go.
func (l *link) home() home.Dir {
	if l.demo.Load() {
		return l.w.config.Home.Demo()
	}
	return l.w.config.Home
}

// changed is told of each new connection, and of the end of one.
func (l *link) changed() {
	w := l.w
	w.chosen = nil
	if live := w.view.Live; live != nil && !l.demo.Load() {
		w.config.Log.Printf("Connected to %s on %s", live.Conn.Family.Title, live.Conn.Port())
		w.remember(func(p *prefs.Prefs) { p.LastPort, p.LastFamily = live.Conn.Port(), live.Conn.Family.Name })
	}
}

func (l *link) refresh() {
	v := l.w.view
	text, importance := "Connect", widget.HighImportance
	if v.Live != nil {
		text, importance = "Disconnect", widget.MediumImportance
	} else if v.Active {
		text, importance = "Stop", widget.MediumImportance
	}
	l.button.Importance = importance
	l.button.SetText(text)
	if !slices.Equal(l.listed, v.Ports) {
		l.listed = v.Ports
		choices := []string{autoChoice}
		for _, info := range v.Ports {
			choices = append(choices, strings.TrimSuffix(info.Name+adapterMark+info.Describe(), adapterMark))
		}
		l.port.SetChoices(append(choices, demoChoice))
	}
	l.totals.Refresh()
}

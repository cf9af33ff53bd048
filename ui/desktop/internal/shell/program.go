package shell

import (
	"log"
	"packwright/app/home"
	"packwright/app/prefs"
	"time"
)

// Program is this run of Packwright, and what it remembers from earlier ones.
type Program struct {
	home      home.Dir
	version   string
	log       *log.Logger
	startedAt time.Time
	prefs     prefs.Prefs
	prefsErr  error
	// saved is closed once the latest change of the preferences is on the disk.
	saved chan struct{}
}

func newProgram(config Config) *Program {
	p := &Program{home: config.Home, version: config.Version, log: config.Log, startedAt: time.Now()}
	p.prefs, p.prefsErr = prefs.Load(config.Home)
	p.saved = make(chan struct{})
	close(p.saved)
	return p
}

// OwnHome is Packwright's folder, also during the demo. The connected pack's files go to [View.Home].
func (p *Program) OwnHome() home.Dir { return p.home }

// Version is Packwright's.
func (p *Program) Version() string { return p.version }

// StartedAt is when the window opened.
func (p *Program) StartedAt() time.Time { return p.startedAt }

// Prefs gives the preferences.
func (p *Program) Prefs() prefs.Prefs { return p.prefs }

// PrefsErr says why the preferences could not be read, or is nil.
func (p *Program) PrefsErr() error { return p.prefsErr }

// Remember changes a preference. change runs again off the window's thread, since
// another program may hold the file, so it must not look at any widget.
func (p *Program) Remember(change func(*prefs.Prefs)) {
	change(&p.prefs)
	earlier, saved := p.saved, make(chan struct{})
	p.saved = saved
	go func() {
		defer close(saved)
		<-earlier
		if err := prefs.Update(p.home, change); err != nil {
			p.log.Print(err) // it is not worth an interruption
		}
	}()
}

// AwaitPrefs waits until the preferences are saved.
func (p *Program) AwaitPrefs() { <-p.saved }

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
}

func newProgram(config Config) *Program {
	p := &Program{home: config.Home, version: config.Version, log: config.Log, startedAt: time.Now()}
	p.prefs, p.prefsErr = prefs.Load(config.Home)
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

// Remember changes a preference. Failing to keep one is not worth an interruption.
func (p *Program) Remember(change func(*prefs.Prefs)) {
	change(&p.prefs)
	if err := prefs.Update(p.home, change); err != nil {
		p.log.Print(err)
	}
}

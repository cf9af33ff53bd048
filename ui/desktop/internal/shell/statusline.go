package shell

import (
	"log"
	"packwright/ui/desktop/widgets"
	"time"
)

// StatusLine holds the last result, which the status bar shows.
type StatusLine struct {
	log    *log.Logger
	text   string
	tone   widgets.Tone
	toldAt time.Time
}

// Tell puts a result in the status bar, and in the log.
func (s *StatusLine) Tell(tone widgets.Tone, text string) {
	s.text, s.tone, s.toldAt = Sentences(text), tone, time.Now()
	s.log.Print(text)
}

// ResultIsNew reports whether the user may not yet have read the last result.
func (s *StatusLine) ResultIsNew() bool {
	const timeToRead = 6 * time.Second
	return s.text != "" && time.Since(s.toldAt) < timeToRead
}

// LastResult is what was last told, or "".
func (s *StatusLine) LastResult() (string, widgets.Tone) { return s.text, s.tone }

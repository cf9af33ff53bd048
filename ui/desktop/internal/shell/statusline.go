package shell

import (
	"log"
	"packwright/ui/desktop/widgets"
)

// StatusLine holds the last result, which the status bar shows.
type StatusLine struct {
	log  *log.Logger
	text string
	tone widgets.Tone
}

// Tell puts a result in the status bar, and in the log.
func (s *StatusLine) Tell(tone widgets.Tone, text string) {
	s.text, s.tone = Sentences(text), tone
	s.log.Print(text)
}

// LastResult is what was last told, or "".
func (s *StatusLine) LastResult() (string, widgets.Tone) { return s.text, s.tone }

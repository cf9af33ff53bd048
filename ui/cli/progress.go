package cli

import (
	"fmt"
	"io"
	"os"
	"packwright/app/scan"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	progressAfter = time.Second
	progressEvery = 200 * time.Millisecond
)

// What the stages of most commands are called.
const (
	searching          = "Looking for a pack"
	findingBoards      = "Looking for the pack's boards"
	searchingElsewhere = "Searching the other ports"
	readingBoards      = "Reading the boards"
)

// errorStream is standard error. Any goroutine may write to it, and a message wipes the progress line first.
type errorStream struct {
	mu  sync.Mutex
	out io.Writer
	// columns is the terminal's width, or 0 if out is not a terminal.
	columns int
	// line is the progress line that is on the screen.
	line string
	// newest is the progress line that was started last, or nil.
	newest *progressLine
}

func newErrorStream(out io.Writer) *errorStream {
	stream := &errorStream{out: out}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		stream.columns = 80
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 1 {
			stream.columns = columns
		}
	}
	return stream
}

func (s *errorStream) Write(data []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.redraw("")
	return s.out.Write(data)
}

func (s *errorStream) show(line string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.redraw(fmt.Sprintf("%.*s", s.columns-1, line)) // a line that wraps could not be wiped
}

// redraw wipes with spaces, since older Windows consoles know no escape codes.
func (s *errorStream) redraw(line string) {
	if line == s.line {
		return
	}
	fmt.Fprintf(s.out, "\r%s\r%s", strings.Repeat(" ", utf8.RuneCountInString(s.line)), line)
	s.line = line
}

// progressLine says what slow work is doing and how far it is. Any goroutine may use it.
type progressLine struct {
	end func()

	mu          sync.Mutex
	text        string
	done, total int
}

// progress starts a line, in the place of any other. It appears after a second, and only on a terminal.
// End it before asking a question or printing on standard output.
func (p *program) progress(text string) *progressLine { return p.stderr.progress(text) }

func (s *errorStream) progress(text string) *progressLine {
	line := &progressLine{text: text, end: func() {}}
	if s.columns == 0 {
		return line
	}
	s.endProgress()
	started, stop := time.Now(), make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		defer s.show("")
		for wait := progressAfter; ; wait = progressEvery {
			select {
			case <-time.After(wait):
				s.show(line.words(time.Since(started)))
			case <-stop:
				return
			}
		}
	})
	line.end = sync.OnceFunc(func() {
		close(stop)
		drawing.Wait()
	})
	s.mu.Lock()
	defer s.mu.Unlock()
	s.newest = line
	return line
}

func (s *errorStream) endProgress() {
	s.mu.Lock()
	line := s.newest
	s.mu.Unlock()
	if line != nil {
		line.End()
	}
}

// Tell says how many steps are done.
func (l *progressLine) Tell(done, total int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.done, l.total = done, total
}

// Say changes what is being done, and forgets the steps.
func (l *progressLine) Say(text string) { l.Step(text, 0, 0) }

// Step is Say and Tell at once.
func (l *progressLine) Step(text string, done, total int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text, l.done, l.total = text, done, total
}

func (l *progressLine) searchStep(step scan.Step) { l.Step(step.String(), step.Done, step.Total) }

// End wipes the line. It may be called more than once.
func (l *progressLine) End() { l.end() }

func (l *progressLine) words(elapsed time.Duration) string {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.total == 0 {
		return fmt.Sprintf("%s (%d s)", l.text, elapsed/time.Second)
	}
	return fmt.Sprintf("%s: %d %% (%d s)", l.text, 100*l.done/l.total, elapsed/time.Second)
}

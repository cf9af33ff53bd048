//go:build e2e && linux

package e2e

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience only bounds a test that fails; nothing here has to be quick.
const patience = 2 * time.Minute

// TestWindow runs the real program, with its OpenGL driver, on a virtual display.
func TestWindow(t *testing.T) {
	program := filepath.Join(t.TempDir(), "packwright")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", program, "..").CombinedOutput(); err != nil {
		t.Fatalf("build: %v\n%s", err, out)
	}
	t.Run("shows a pack and changes nothing", func(t *testing.T) { showsPack(t, program) })
	t.Run("no display", func(t *testing.T) { refuses(t, program, "", "there is no display") })
	t.Run("dead display", func(t *testing.T) {
		display, stop := startDisplay(t)
		stop()
		refuses(t, program, display, "does not answer")
	})
	t.Run("no OpenGL", func(t *testing.T) {
		display, _ := startDisplay(t, "-extension", "GLX")
		refuses(t, program, display, "no OpenGL")
	})
}

func showsPack(t *testing.T, program string) {
	const (
		modules   = 5
		readCells = 20
		// An empty window has one colour; text and charts have hundreds.
		drawn = 100
	)
	// The datasheet's commands that only read. Any other can change a module.
	reads := []byte{3, 4, 13, 20, 21, 22, 23, 24, 25, 26, 30, 31}

	display, _ := startDisplay(t)
	if n := countColours(t, display); n >= drawn {
		t.Fatalf("the screen has %d colours with no window on it", n)
	}
	line := sim.NewLine(tinyafe.Family().Line, tinyafe.NewNetwork(modules))
	line.Record()
	window := startWindow(t, program, display, serve(t, line))

	for id := byte(1); id <= modules; id++ {
		window.await(t, fmt.Sprintf("module %d's cells to be polled", id), func() bool {
			polls := 0
			for _, request := range line.Requests() {
				if bytes.HasPrefix(request.Frame, []byte{id, readCells}) {
					polls++
				}
			}
			return polls >= 10 // more than finding it takes
		})
	}
	window.await(t, "something to be drawn", func() bool { return countColours(t, display) >= drawn })

	if err := window.cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if status, said := window.exit(t); status != 0 {
		t.Errorf("exit status %d after SIGTERM, want 0:\n%s", status, said)
	}
	for _, request := range line.Requests() {
		// What the boards cannot parse is recorded a byte at a time.
		if len(request.Frame) > 1 && !slices.Contains(reads, request.Frame[1]) {
			t.Errorf("looking at the pack sent % X, which is not a read", request.Frame)
		}
	}
}

func refuses(t *testing.T, program, display, reason string) {
	t.Helper()
	status, said := startWindow(t, program, display, "").exit(t)
	// A panic's status is 2 as well.
	explained := strings.Contains(said, reason) && strings.Contains(said, "packwright read")
	if status != 2 || !explained || strings.Contains(said, "goroutine") {
		t.Errorf("exit status %d, want 2 with %q and a pointer to the command line:\n%s", status, reason, said)
	}
}

// serve puts a line on a pseudo-terminal until the test ends, and returns its path.
func serve(t *testing.T, line *sim.Line) string {
	t.Helper()
	terminal, err := sim.NewTerminal(line)
	if err != nil {
		t.Fatal(err)
	}
	served := make(chan error, 1)
	go func() { served <- terminal.Serve(t.Context()) }()
	t.Cleanup(func() {
		if err := <-served; err != nil {
			t.Error(err)
		}
	})
	return terminal.Name()
}

type runningWindow struct {
	cmd    *exec.Cmd
	said   strings.Builder // safe to read once exited is closed
	exited chan struct{}
}

func startWindow(t *testing.T, program, display, ports string) *runningWindow {
	t.Helper()
	home := t.TempDir()
	w := &runningWindow{cmd: exec.CommandContext(t.Context(), program), exited: make(chan struct{})}
	// Nothing is inherited, so that the program cannot reach the tester's own desktop.
	w.cmd.Env = []string{
		"DISPLAY=" + display, "PACKWRIGHT_PORTS=" + ports,
		"PACKWRIGHT_HOME=" + home, "HOME=" + home, "LANG=en_US.UTF-8",
	}
	w.cmd.Stderr = &w.said
	if err := w.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = w.cmd.Wait() // exit reports the status
		close(w.exited)
	}()
	t.Cleanup(func() { <-w.exited })
	return w
}

func (w *runningWindow) await(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for giveUp := time.After(patience); !happened(); {
		select {
		case <-w.exited:
			t.Fatalf("the program ended (%v) while waiting for %s:\n%s", w.cmd.ProcessState, what, &w.said)
		case <-giveUp:
			t.Fatalf("waited %v for %s", patience, what)
		case <-time.After(100 * time.Millisecond):
		}
	}
}

func (w *runningWindow) exit(t *testing.T) (status int, said string) {
	t.Helper()
	select {
	case <-w.exited:
	case <-time.After(patience):
		t.Fatalf("the program still runs after %v", patience)
	}
	return w.cmd.ProcessState.ExitCode(), w.said.String()
}

// startDisplay runs Xvfb until stop is called or the test ends.
func startDisplay(t *testing.T, options ...string) (display string, stop func()) {
	t.Helper()
	var said strings.Builder
	// High numbers keep clear of desktops and of xvfb-run.
	for number := 150; number < 200; number++ {
		if _, err := os.Stat(fmt.Sprintf("/tmp/.X11-unix/X%d", number)); err == nil {
			continue
		}
		// Without -noreset the server restarts, and refuses clients, whenever its last client leaves.
		args := []string{
			fmt.Sprintf(":%d", number), "-displayfd", "1", "-noreset", "-nolisten", "tcp",
			"-screen", "0", "1366x768x24",
		}
		ctx, cancel := context.WithCancel(t.Context())
		cmd := exec.CommandContext(ctx, "Xvfb", append(args, options...)...)
		cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) } // so that it removes its socket
		cmd.Stderr, cmd.WaitDelay = &said, patience
		stop = func() {
			cancel()
			_ = cmd.Wait() // it ends by our signal
		}
		t.Cleanup(stop)
		ready, err := cmd.StdoutPipe()
		if err == nil {
			err = cmd.Start()
		}
		if err != nil {
			t.Fatal(err)
		}
		if _, err := bufio.NewReader(ready).ReadString('\n'); err == nil {
			return fmt.Sprintf("unix:%d", number), stop
		}
		stop() // another server may have taken the number first
	}
	t.Fatalf("Xvfb did not start:\n%s", &said)
	return "", nil
}

func countColours(t *testing.T, display string) int {
	t.Helper()
	picture := peerRun(t, "env", "DISPLAY="+display, "import", "-silent", "-window", "root", "png:-")
	screenshot, err := png.Decode(bytes.NewReader(picture))
	if err != nil {
		t.Fatal(err)
	}
	colours := map[color.Color]bool{}
	for y := range screenshot.Bounds().Dy() {
		for x := range screenshot.Bounds().Dx() {
			colours[screenshot.At(x, y)] = true
		}
	}
	return len(colours)
}

//go:build bench && linux

package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// program is one of the binaries in the folder that BENCH_BIN names, running.
type program struct {
	b   *testing.B
	cmd *exec.Cmd
	dir string
}

func start(b *testing.B, ports, name string, args ...string) program {
	b.Helper()
	p := program{b, exec.Command(filepath.Join(os.Getenv("BENCH_BIN"), name), args...), b.TempDir()}
	p.cmd.Env = append(os.Environ(), "PACKWRIGHT_PORTS="+ports, "PACKWRIGHT_HOME="+p.dir)
	check(b, p.cmd.Start())
	b.Cleanup(p.stop)
	time.Sleep(settle)
	return p
}

func (p program) stop() {
	_ = p.cmd.Process.Signal(syscall.SIGTERM) // it may have been stopped before
	_ = p.cmd.Wait()
}

func (p program) procFile(name string) string {
	data, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", p.cmd.Process.Pid, name))
	check(p.b, err)
	return string(data)
}

// load gives the share of one core, in percent, that the program uses while wait runs.
func (p program) load(wait func()) float64 {
	ticks := func() (sum float64) {
		const user, system = 13, 14
		for _, field := range strings.Fields(p.procFile("stat"))[user : system+1] {
			n, err := strconv.ParseFloat(field, 64)
			check(p.b, err)
			sum += n
		}
		return sum
	}
	before, start := ticks(), time.Now()
	wait()
	return (ticks() - before) / time.Since(start).Seconds() // a tick is a hundredth of a second
}

func (p program) megabytes() float64 {
	_, rest, _ := strings.Cut(p.procFile("status"), "VmRSS:")
	kilobytes, err := strconv.ParseFloat(strings.Fields(rest)[0], 64)
	check(p.b, err)
	return kilobytes * 1024 / 1e6
}

// press sends keys to the window.
func (p program) press(keys ...string) {
	xdotool := func(args ...string) { check(p.b, exec.Command("xdotool", args...).Run()) }
	xdotool("search", "--sync", "--onlyvisible", "--name", "^Packwright$", "windowfocus")
	for _, key := range keys {
		xdotool("key", key)
		time.Sleep(500 * time.Millisecond)
	}
}

// startRecording opens the window and has it record.
func startRecording(b *testing.B, p *pack) program {
	b.Helper()
	folder := b.TempDir()
	b.Setenv("HOME", folder)
	window := start(b, p.port, "packwright")
	window.press("ctrl+r", "Return")
	if files, _ := filepath.Glob(filepath.Join(folder, "*.csv")); len(files) != 1 {
		b.Fatal("the window is not recording")
	}
	return window
}

// BenchmarkCellRate is the window, open and recording, beside libmodbus on the same line.
func BenchmarkCellRate(b *testing.B) {
	for _, latency := range []time.Duration{0, time.Millisecond, 4 * time.Millisecond, 16 * time.Millisecond} {
		b.Run("latency="+latency.String(), func(b *testing.B) {
			p := newPack(b, fullPack, latency)
			baseline := start(b, "", "baseline", p.port)
			libmodbus := p.listen(span / 3).cells
			baseline.stop()
			startRecording(b, p)
			time.Sleep(400 * latency) // connecting takes a few hundred requests, with the settings
			ours := p.listen(span)
			b.ReportMetric(ours.cells, "cells-Hz")
			b.ReportMetric(ours.status, "status-Hz")
			b.ReportMetric(ours.command20, "command-20-Hz")
			b.ReportMetric(libmodbus, "libmodbus-Hz")
			b.ReportMetric(ours.cells/libmodbus, "times-libmodbus")
		})
	}
}

func BenchmarkWatch(b *testing.B) {
	for _, name := range []string{"packwright-cli", "packwright"} {
		b.Run(name, func(b *testing.B) {
			watch := start(b, newPack(b, fullPack, 0).port, name, "watch")
			b.ReportMetric(watch.load(func() { time.Sleep(span) }), "%-of-a-core")
			b.ReportMetric(watch.megabytes(), "MB")
		})
	}
}

// BenchmarkWindow gives what each page adds to watch on the same pack, as a
// multiple of what a window that only repaints takes. Both record.
func BenchmarkWindow(b *testing.B) {
	wait := func() { time.Sleep(span) }
	repaint := start(b, "", "repaint")
	yardstick := repaint.load(wait)
	repaint.stop()
	p := newPack(b, fullPack, 0)
	watch := start(b, p.port, "packwright", "watch", "--csv", filepath.Join(b.TempDir(), "watch.csv"))
	polling := watch.load(wait)
	watch.stop()
	b.ReportMetric(yardstick, "%-repaint-only")
	b.ReportMetric(polling, "%-watch")
	window := startRecording(b, p)
	for _, page := range []string{"board", "pack", "trends"} {
		load := window.load(wait)
		b.ReportMetric(load, "%-"+page)
		b.ReportMetric((load-polling)/yardstick, "times-repaint-"+page)
		window.press("ctrl+Next")
	}
	b.ReportMetric(window.megabytes(), "MB")
	window.press("ctrl+k")
	b.ReportMetric(window.load(wait), "%-disconnected")
}

// BenchmarkWindowSoak runs for as long as BENCH_SOAK says, and turns the page every minute.
func BenchmarkWindowSoak(b *testing.B) {
	duration, err := time.ParseDuration(os.Getenv("BENCH_SOAK"))
	if err != nil {
		b.Skip("set BENCH_SOAK, to 30m for example")
	}
	window := startRecording(b, newPack(b, fullPack, 0))
	for minute := 1; minute <= int(duration.Minutes()); minute++ {
		time.Sleep(time.Minute)
		if minute%3 == 0 {
			fmt.Printf("minute %2d: %.0f MB\n", minute, window.megabytes())
		}
		window.press("ctrl+Next")
	}
	b.ReportMetric(window.megabytes(), "MB")
}

//go:build !windows

package power

import (
	"os"
	"os/exec"
	"runtime"
)

// KeepFullRate has nothing to do here: only Windows slows a hidden program's timers.
func KeepFullRate() {}

func holdUntil(released <-chan struct{}) {
	switch runtime.GOOS {
	case "darwin":
		runUntil(released, exec.Command("/usr/bin/caffeinate", "-i", "cat"))
	case "linux":
		if _, err := os.Stat("/run/systemd/system"); err == nil { // the sign that systemd is in charge
			runUntil(released, exec.Command("systemd-inhibit", "--what=idle:sleep", "--who=Packwright",
				"--why=Working on a battery pack", "cat"))
		}
	}
}

// runUntil runs a program that lasts as long as its input is open, so that it cannot outlive a crash.
func runUntil(released <-chan struct{}, inhibitor *exec.Cmd) {
	input, err := inhibitor.StdinPipe()
	if err != nil || inhibitor.Start() != nil {
		return
	}
	<-released
	_ = input.Close()
	_ = inhibitor.Wait() // a refusal changes nothing
}

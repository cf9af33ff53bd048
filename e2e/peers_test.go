//go:build e2e && unix

package e2e

import (
	"bufio"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
)

// TestPeers has programs that share no code with ours read the simulated boards.
func TestPeers(t *testing.T) {
	program := filepath.Join(t.TempDir(), "packwright")
	build := exec.CommandContext(t.Context(), "go", "build", "-tags", "nogui", "-o", program, "..")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("build: %v\n%s", err, out)
	}
	for family, read := range map[string]func(*testing.T, string){
		"tinyafe": peerTinyAFE, "pace": peerPACE, "lfp485": peerLFP485, "tabos-can": peerSLCAN,
	} {
		t.Run(family, func(t *testing.T) { read(t, peerSimulate(t, program, family)) })
	}
}

// peerSimulate serves a family's demo until the test ends, and returns its port.
func peerSimulate(t *testing.T, program, family string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, "simulate", "--family", family)
	home := t.TempDir()
	cmd.Env = append(os.Environ(), "PACKWRIGHT_PORTS=", "HOME="+home, "XDG_CONFIG_HOME="+home)
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // the context has killed it
	port, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatalf("simulate named no port: %v", err)
	}
	return strings.TrimSpace(port)
}

func peerRun(t *testing.T, name string, args ...string) []byte {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var messages strings.Builder
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", name, err, out, &messages)
	}
	return out
}

// peerModbus reads with mbpoll. Its table 4 is function 3, and its table 3 function 4.
func peerModbus(t *testing.T, port string, baud, id, table, first, count int) []int {
	t.Helper()
	n := strconv.Itoa
	out := peerRun(t, "mbpoll", "-m", "rtu", "-P", "none", "-0", "-1", "-o", "5",
		"-b", n(baud), "-a", n(id), "-t", n(table), "-r", n(first), "-c", n(count), port)
	var words []int
	for _, match := range regexp.MustCompile(`(?m)^\[\d+\]:\s+(\d+)`).FindAllSubmatch(out, -1) {
		word, _ := strconv.Atoi(string(match[1])) // the pattern admits only digits
		words = append(words, word)
	}
	if len(words) != count {
		t.Fatalf("mbpoll read %d of %d registers:\n%s", len(words), count, out)
	}
	return words
}

func peerWithin(t *testing.T, what string, got, low, high int) {
	t.Helper()
	if got < low || got > high {
		t.Errorf("%s is %d, want %d to %d", what, got, low, high)
	}
}

func peerTinyAFE(t *testing.T, port string) {
	for _, mv := range peerModbus(t, port, 115200, 1, 4, 0, 16) {
		peerWithin(t, "a cell", mv, 4030, 4100)
	}
	peerWithin(t, "the cell count", peerModbus(t, port, 115200, 1, 4, 100, 1)[0], 16, 16)
}

func peerPACE(t *testing.T, port string) {
	live, sum := peerModbus(t, port, 9600, 2, 4, 0, 37), 0
	for _, mv := range live[15:31] {
		peerWithin(t, "a cell", mv, 3280, 3400)
		sum += mv
	}
	peerWithin(t, "the pack voltage", 10*live[1], sum-5, sum+5)
	peerWithin(t, "the design capacity", live[6], 10000, 10000)
	peerRun(t, "mbpoll", "-m", "rtu", "-P", "none", "-0", "-o", "5", "-b", "9600", "-a", "2", "-r", "64",
		port, "3550", "3650")
	peerWithin(t, "the trip that mbpoll wrote", peerModbus(t, port, 9600, 2, 4, 65, 1)[0], 3650, 3650)
}

func peerLFP485(t *testing.T, port string) {
	block := peerModbus(t, port, 19200, 6, 3, 0x0B, 16)
	peerWithin(t, "the firmware", block[0], 0x31, 0x31)
	peerWithin(t, "the full capacity", block[6]<<16|block[7], 203000, 203000)
	peerWithin(t, "the voltage", block[12], 1300, 1350)
}

const peerCANScript = `
import can, json, struct, sys
with can.Bus(interface="slcan", channel=sys.argv[1], bitrate=500000, sleep_after_open=0) as bus:
    def send(*data):
        bus.send(can.Message(arbitration_id=0x461, is_extended_id=False, data=bytes(data).ljust(8, b"\0")))
    def receive(count):
        frames = []
        for _ in range(50):
            if len(frames) < count and (frame := bus.recv(0.5)):
                frames.append([frame.arbitration_id, *struct.unpack("<BBHHBB", frame.data)])
        return frames
    send(0x61)
    asked = receive(3)
    send(0xAA, 0xE0)
    print(json.dumps(asked + receive(6)))
`

func peerSLCAN(t *testing.T, port string) {
	var frames [][7]int // ID, order, index, two words, two bytes
	// Debian's python3-can is installed for the system's interpreter.
	output := peerRun(t, "/usr/bin/python3", "-c", peerCANScript, port)
	if err := json.Unmarshal(output, &frames); err != nil || len(frames) != 9 {
		t.Fatalf("got %v, %v; want one report asked for and two unasked", frames, err)
	}
	for i, frame := range frames {
		if [3]int(frame[:3]) != [3]int{0x461, 0x61, i%3 + 1} {
			t.Errorf("frame %d is %v", i, frame)
		}
	}
	peerWithin(t, "the voltage", frames[0][3], 5350, 5500)
	peerWithin(t, "the charge", frames[1][5], 72, 74)
	peerWithin(t, "the health", frames[1][6], 93, 93)
}

package conformance

import (
	"os"
	"packwright/protocol"
	"packwright/protocol/families"
	"strconv"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"
)

// TestSoak shares PACKWRIGHT_SOAK exchanges among the families, under all faults at once.
func TestSoak(t *testing.T) {
	setting := os.Getenv("PACKWRIGHT_SOAK")
	if setting == "" {
		t.Skip("set PACKWRIGHT_SOAK to a number of exchanges")
	}
	total, err := strconv.Atoi(setting)
	if err != nil || total <= 0 {
		t.Fatalf("PACKWRIGHT_SOAK=%s is not a number of exchanges", setting)
	}
	all := families.All()
	for _, f := range all {
		t.Run(f.Name, func(t *testing.T) {
			before, share := goleak.IgnoreCurrent(), (total+len(all)-1)/len(all)
			switch protectionOf(f) {
			case crc16:
				if c := soak(t, f, share, true); c.wrong > 0 {
					t.Errorf("a wrong value passed a CRC: %s", c.firstWrong)
				}
			case plainSum:
				soak(t, f, share, true)
			case noChecksum:
				soak(t, f, share, true)
				soak(t, f, share, false)
			}
			if err := goleak.Find(before); err != nil {
				t.Fatal(err)
			}
			t.Logf("%s: no leaked goroutines", f.Name)
		})
	}
}

func soak(t *testing.T, f *protocol.Family, exchanges int, flipBits bool) (c tally) {
	synctest.Test(t, func(t *testing.T) {
		b, faults := newBench(t, f), allFaults(f)
		faults.UnplugAt, faults.UnpluggedFor = 500, time.Second
		if !flipBits {
			faults.Corrupt = 0
		}
		start := b.log.Activity().Sent
		for round := 0; b.log.Activity().Sent-start < exchanges; round++ {
			if round%1000 == 0 { // arms the next unplugging
				faults.Seed++
				b.line.SetFaults(faults)
			}
			b.look(round, &c)
		}
		t.Logf("%s (checksum: %s, flipped bits: %t): %d exchanges; results: %d right, %d failed, %d wrong",
			f.Name, protectionOf(f), flipBits, b.log.Activity().Sent-start, c.right, c.failed, c.wrong)
	})
	return c
}

//go:build bench && linux

package bench

import (
	"math/rand/v2"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/app/monitor"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/port"
	"packwright/protocol/tinyafe"
	"slices"
	"testing"
	"time"
)

// poll connects to a pack and polls it, as the window does.
func poll(b *testing.B, p *pack) *connection.Conn {
	b.Helper()
	b.Setenv(port.ListVariable, p.port)
	conn, err := connection.Open(b.Context(), connection.Config{Ports: port.Host{}}, p.port, tinyafe.Family())
	check(b, err)
	b.Cleanup(conn.Close)
	check(b, scan.Sweep(b.Context(), conn, nil))
	b.Cleanup(monitor.Start(conn, nil).Stop)
	time.Sleep(time.Second)
	return conn
}

func BenchmarkSmallPack(b *testing.B) {
	p := newPack(b, 8, 0)
	poll(b, p)
	rates := p.listen(span)
	b.ReportMetric(rates.cells, "cells-Hz")
	b.ReportMetric(rates.status, "status-Hz")
}

func BenchmarkSilentModule(b *testing.B) {
	p := newPack(b, fullPack, 0)
	poll(b, p)
	before := p.listen(span / 2).cells
	p.line.Touch(func() { p.silent = 7 })
	after := p.listen(span).cells
	b.ReportMetric(100*after/before, "%-of-rate-kept")
}

// BenchmarkPersonsRequest times from the call to the request's arrival at the
// modules. On the small pack it also meets the search of empty addresses.
func BenchmarkPersonsRequest(b *testing.B) {
	for _, size := range []struct {
		name    string
		modules int
	}{{"full", fullPack}, {"small", 4}} {
		b.Run(size.name, func(b *testing.B) {
			p := newPack(b, size.modules, 0)
			conn, random := poll(b, p), rand.New(rand.NewPCG(2, 2))
			waits := make([]time.Duration, 200)
			for i := range waits {
				time.Sleep(time.Duration(random.IntN(60_000)) * time.Microsecond)
				asked := time.Now()
				check(b, conn.Driver().Probe(b.Context(), 1))
				p.line.Touch(func() { waits[i] = p.heardAt.Sub(asked) })
			}
			slices.Sort(waits)
			b.ReportMetric(waits[len(waits)/2].Seconds()*1000, "median-ms")
			b.ReportMetric(waits[len(waits)-1].Seconds()*1000, "worst-ms")
		})
	}
}

// BenchmarkWriteNetwork changes all 20 settings of 20 modules while they are
// polled: first read, checks, backup, journal, write and read-back.
func BenchmarkWriteNetwork(b *testing.B) {
	p := newPack(b, fullPack, 0)
	conn := poll(b, p)
	values := protocol.Values{}
	for i, s := range conn.Family.Settings {
		step := max(s.Step, 1)
		values[s.Key] = (protocol.Raw(p.Modules[0].Settings[i]) - 1) * step
		if values[s.Key] < s.Limit().Min {
			values[s.Key] += 2 * step
		}
	}
	start := time.Now()
	job := settings.Job{Conn: conn, Home: home.Dir(b.TempDir()), Network: true}
	plan, err := settings.Prepare(b.Context(), job, settings.ForAll(conn.IDs(), values))
	check(b, err)
	prepared := time.Now()
	entry, err := plan.Apply(b.Context(), false, nil)
	check(b, err)
	if !entry.OK() || len(entry.Boards) != fullPack || len(entry.Boards[0].Changes) != len(values) {
		b.Fatal("not all were written: ", entry.Summary(conn.Family))
	}
	b.ReportMetric(prepared.Sub(start).Seconds(), "check-s")
	b.ReportMetric(time.Since(prepared).Seconds(), "write-and-verify-s")
}

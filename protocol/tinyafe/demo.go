package tinyafe

import (
	"math"
	"math/rand/v2"
	"packwright/protocol"
	"time"
)

// The demo is a 780 V NMC pack near the top of its charge, gently charged and
// discharged. One cell has lost capacity: it swings further than the rest, and
// trips the over-voltage protection at the top of each cycle.
const (
	demoModules    = 12
	weakModule     = 5
	weakCell       = 9
	demoCycle      = 4 * time.Minute
	bleedPerSecond = 0.02 // mV
)

// A load comes on for some seconds at a time. Under it one cell, which has a
// loose joint, sags nearly twice as far as the others.
const (
	looseModule        = 9
	looseCell          = 4
	loadEvery          = 20 * time.Second
	loadOn, loadOff    = 8 * time.Second, 14 * time.Second
	usualSag, looseSag = 20, 36 // mV
)

func newDemo() *Network {
	network := NewNetwork(demoModules)
	random := rand.New(rand.NewPCG(demoModules, weakCell))
	for _, module := range network.Modules {
		module.Settings[regContinuousBalancing-regCells] = 1
		module.drift = newDemoCells(module.ID, random).drift
		module.drift(module, time.Time{})
	}
	return network
}

type demoCells struct {
	random             *rand.Rand
	middle, swing, sag [maxCells]float64 // mV
	warmth             float64           // 0.1 °C
	started, moved     time.Time
}

func newDemoCells(id protocol.ID, random *rand.Rand) *demoCells {
	c := &demoCells{random: random, warmth: 236 + 14*random.Float64()}
	for i := range maxCells {
		c.middle[i], c.swing[i] = 4062+9*(random.Float64()-random.Float64()), 14
		c.sag[i] = usualSag
	}
	if id == weakModule {
		c.middle[weakCell-1], c.swing[weakCell-1] = 4178, 48
	}
	if id == looseModule {
		c.middle[looseCell-1], c.sag[looseCell-1] = 4068, looseSag
	}
	return c
}

func (c *demoCells) drift(m *Module, now time.Time) {
	if c.started.IsZero() {
		c.started, c.moved = now, now
	} else if now.Sub(c.moved) < 90*time.Millisecond { // it measures ten times a second
		return
	}
	elapsed := now.Sub(c.moved).Seconds()
	c.moved = now
	wave := math.Cos(2 * math.Pi * now.Sub(c.started).Seconds() / demoCycle.Seconds())
	phase := now.Sub(c.started) % loadEvery
	bleeding := 0
	for i := range maxCells {
		if protocol.CellSet(m.bleeding).Has(i) {
			c.middle[i] -= bleedPerSecond * elapsed
			bleeding++
		}
		mv := c.middle[i] + c.swing[i]*wave + 0.6*c.random.Float64()
		if phase >= loadOn && phase < loadOff {
			mv -= c.sag[i]
		}
		m.Cells[i] = protocol.Millivolts(math.Round(mv))
	}
	m.Temperatures[0] = int16(c.warmth + 22 + 5*float64(bleeding) + 4*wave)
	m.Temperatures[1] = int16(c.warmth + 6*wave)
}

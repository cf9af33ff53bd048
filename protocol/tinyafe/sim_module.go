package tinyafe

import (
	"packwright/protocol"
	"slices"
	"time"
)

// The datasheet gives no figures for these, so they are the simulation's own.
const (
	restartTakes = 300 * time.Millisecond
	storingTakes = 10 * time.Millisecond
	pcbHottest   = 850 // 0.1 °C; the ends of the operating range
	pcbColdest   = -400
)

func factorySettings() [settingCount]int16 {
	return [settingCount]int16{16, 420, 415, 275, 300, 60, 50, 0, 5, -20, -15, 5, 0, 0, 15, 360, 0, 10, 5, 0}
}

// Module is one simulated Tiny AFE.
type Module struct {
	ID       protocol.ID
	Serial   [serialLen]byte
	Firmware uint16
	Cells    []protocol.Millivolts
	// Temperatures are in 0.1 °C: the PCB, then the two sensors.
	Temperatures [3]int16
	// Settings holds the registers from 100 on.
	Settings [settingCount]int16
	Asleep   bool
	// PadsCells makes command 20 send 16 cells however many are configured.
	PadsCells bool
	// FineThreshold makes register 115 count millivolts.
	FineThreshold bool
	// Forgets lists registers that are acknowledged but never stored.
	Forgets []uint16

	// drift, if set, moves the cells and temperatures on to a time.
	drift func(m *Module, now time.Time)

	synchronized, balancing bool
	outputs                 uint16
	tripped, bleeding       uint16
	safeSince               [8]time.Time
	pack                    extremes
	heardAt, deafUntil      time.Time
}

// NewModule returns a healthy module of 16 cells with factory settings.
func NewModule(id protocol.ID) *Module {
	m := &Module{
		ID:           id,
		Firmware:     12,
		Temperatures: [3]int16{262, 241, notConnected},
		Settings:     factorySettings(),
		synchronized: true,
	}
	for i := range m.Serial {
		m.Serial[i] = byte(0xDE + 29*i*(int(id)+1))
	}
	for i := range maxCells {
		m.Cells = append(m.Cells, protocol.Millivolts(3700+(5*int(id)+7*i)%11))
	}
	return m
}

func (m *Module) setting(register int) int { return int(m.Settings[register-regCells]) }

// listens reports whether the module acts on a request. Any traffic wakes it,
// at the cost of that request.
func (m *Module) listens(id protocol.ID, now time.Time) bool {
	timeout := time.Duration(m.setting(regSleepTimeout)) * time.Second
	slept := m.Asleep || timeout > 0 && !m.heardAt.IsZero() && now.Sub(m.heardAt) > timeout
	m.heardAt = now
	if slept {
		m.Asleep, m.synchronized, m.balancing = false, false, false
		return false
	}
	return (id == m.ID || id == protocol.FactoryID) && !now.Before(m.deafUntil)
}

func (m *Module) restart(now time.Time) {
	m.synchronized, m.balancing, m.outputs, m.tripped = false, false, 0, 0
	m.deafUntil = now.Add(restartTakes)
}

func (m *Module) configuredCells() []uint16 {
	cells := make([]uint16, m.setting(regCells))
	for i := range min(len(cells), len(m.Cells)) {
		cells[i] = uint16(m.Cells[i])
	}
	return cells
}

func (m *Module) initializing() bool { return len(m.Cells) != m.setting(regCells) }

// advance brings the measurements, protections and balancing up to now.
func (m *Module) advance(now time.Time, pack extremes) {
	if m.drift != nil {
		m.drift(m, now)
	}
	m.pack = pack
	m.watchProtections(now)
	m.chooseCellsToBleed()
}

func (m *Module) watchProtections(now time.Time) {
	cells := m.configuredCells()
	lowest, highest := int(slices.Min(cells)), int(slices.Max(cells))
	coldest, hottest := m.sensorExtremes()
	pcb := int(m.Temperatures[0])
	// Thresholds count 10 mV and 1 °C, measurements 1 mV and 0.1 °C.
	limit := func(register int) int { return 10 * m.setting(register) }
	conditions := [8]struct{ trips, safe bool }{
		{highest > limit(regOverVoltage), highest <= limit(regOverVoltageRecovery)},
		{lowest < limit(regUnderVoltage), lowest >= limit(regUnderVoltageRecovery)},
		{hottest > limit(regOverTemperature), hottest <= limit(regOverTemperatureRecovery)},
		{coldest < limit(regChargeCold), coldest >= limit(regChargeColdRecovery)},
		{coldest < limit(regDischargeCold), coldest >= limit(regDischargeColdRecovery)},
		{pcb > pcbHottest, pcb <= pcbHottest},
		{pcb < pcbColdest, pcb >= pcbColdest},
		{m.initializing(), !m.initializing()},
	}
	wait := time.Duration(m.setting(regRecoveryTime)) * time.Second
	for bit, condition := range conditions {
		switch {
		case condition.trips:
			m.tripped |= 1 << bit
			m.safeSince[bit] = now
		case !condition.safe:
			m.safeSince[bit] = now
		case now.Sub(m.safeSince[bit]) >= wait:
			m.tripped &^= 1 << bit
		}
	}
}

const (
	sensorsEnabled  = 1
	sensorsDisabled = 2
)

func (m *Module) sensors() [2]int16 {
	if m.setting(regSensorMode) == sensorsDisabled {
		return [2]int16{notConnected, notConnected}
	}
	return [2]int16(m.Temperatures[1:])
}

func (m *Module) sensorExtremes() (coldest, hottest int) {
	coldest, hottest = -notConnected, notConnected
	for _, t := range m.sensors() {
		if t != notConnected || m.setting(regSensorMode) == sensorsEnabled {
			coldest, hottest = min(coldest, int(t)), max(hottest, int(t))
		}
	}
	return coldest, hottest
}

func (m *Module) chooseCellsToBleed() {
	m.bleeding = 0
	if m.initializing() || !m.balancing && m.setting(regContinuousBalancing) == 0 {
		return
	}
	threshold := m.setting(regBalancingThreshold)
	if !m.FineThreshold {
		threshold *= 10
	}
	floor := max(threshold, int(m.pack.lowest)+m.setting(regAllowedImbalance))
	for i, mv := range m.configuredCells() {
		if int(mv) > floor {
			m.bleeding |= 1 << i
		}
	}
}

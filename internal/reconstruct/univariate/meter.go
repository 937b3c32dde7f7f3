package univariate

import (
	"time"
)

// Stats describes the work on one box. Its fields are those of reconstruct.Stats.
type Stats struct {
	Points, Primes                          int
	Sampling, Interpolation, Lifting, Check time.Duration
}

// meter keeps the Stats, charging the time to one phase after another.
type meter struct {
	Stats
	phase    *time.Duration
	since    time.Time
	progress func(Stats)
}

func newMeter(progress func(Stats)) *meter {
	m := &meter{since: time.Now(), progress: progress}
	m.phase = &m.Interpolation
	return m
}

// enter starts a phase and returns the one that it interrupts.
func (m *meter) enter(phase *time.Duration) *time.Duration {
	now := time.Now()
	previous := m.phase
	*previous += now.Sub(m.since)
	m.phase = phase
	m.since = now
	return previous
}

// resume leaves out the time since the last reading. The function returned takes the next, and reports it.
func (m *meter) resume() (stop func()) {
	m.since = time.Now()
	return m.report
}

func (m *meter) read() Stats {
	m.enter(m.phase)
	return m.Stats
}

func (m *meter) report() {
	stats := m.read()
	if m.progress != nil {
		m.progress(stats)
	}
}

// Since returns the work after an earlier reading. Primes stays a total.
func (s Stats) Since(earlier Stats) Stats {
	s.Points -= earlier.Points
	s.Sampling -= earlier.Sampling
	s.Interpolation -= earlier.Interpolation
	s.Lifting -= earlier.Lifting
	s.Check -= earlier.Check
	return s
}

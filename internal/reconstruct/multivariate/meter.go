package multivariate

import (
	"sync/atomic"
	"time"
)

// meter keeps the Stats. Time that no other phase claims is that of the interpolation.
type meter struct {
	stats    Stats
	points   atomic.Int64
	phase    *time.Duration
	since    time.Time
	progress func(Stats)
}

func (m *meter) start(progress func(Stats)) {
	m.phase, m.since, m.progress = &m.stats.Interpolation, time.Now(), progress
}

func (m *meter) enter(phase *time.Duration) {
	now := time.Now()
	*m.phase += now.Sub(m.since)
	m.phase, m.since = phase, now
}

// timed charges the time to a phase, until the function that it returns is called.
func (m *meter) timed(phase *time.Duration) (stop func()) {
	interrupted := m.phase
	m.enter(phase)
	return func() { m.enter(interrupted) }
}

func (m *meter) report() {
	m.enter(m.phase)
	m.stats.Points = int(m.points.Load())
	if m.stats.Expected > 0 {
		m.stats.Expected = max(m.stats.Expected, m.stats.Points)
	}
	if m.progress != nil {
		m.progress(m.stats)
	}
}

package computed

import (
	"fmt"
	"sync"
)

// Progress tells how far the calculator has come. More batches are added whenever the precision rises.
type Progress struct {
	// Planning counts the chains whose equations are being sought.
	Planning int
	// Lines counts those of the last equation that was begun.
	Lines             int
	Finished, Batches int
}

// String returns a line for a progress bar.
func (p Progress) String() string {
	if p.Planning > 0 && p.Lines == 0 {
		return "values of masters: reducing for their equations"
	}
	if p.Planning > 0 {
		return fmt.Sprintf("values of masters: reducing for an equation with %d lines", p.Lines)
	}
	return fmt.Sprintf("values of masters: batch %d of %d", min(p.Finished+1, p.Batches), p.Batches)
}

// Completed returns the fraction of the known work that is done, or 0 while most of it is unknown.
func (p Progress) Completed() float64 {
	if p.Planning > 0 || p.Finished == p.Batches {
		return 0
	}
	return float64(p.Finished) / float64(p.Batches)
}

// A meter keeps the progress, and reports each change.
type meter struct {
	mutex    sync.Mutex
	progress Progress
	report   func(Progress)
}

func (m *meter) update(change func(*Progress)) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	change(&m.progress)
	if m.report != nil {
		m.report(m.progress)
	}
}

func (m *meter) planning() (done func()) {
	m.update(func(p *Progress) { p.Planning++ })
	return func() { m.update(func(p *Progress) { p.Planning-- }) }
}

func (m *meter) level(lines int) { m.update(func(p *Progress) { p.Lines = lines }) }

func (m *meter) expect(batches int) { m.update(func(p *Progress) { p.Batches += batches }) }

func (m *meter) finish() { m.update(func(p *Progress) { p.Finished++ }) }

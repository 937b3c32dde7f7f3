package walk

import (
	"fmt"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

// Counts tell the size of a walk.
type Counts struct {
	// Integrals counts the distinct integrals that a rule rewrote.
	Integrals int
	// Searches counts those for which a new rule was sought.
	Searches int
}

// A meter adds up the work and the memory of all who walk for one job, and tells them when to stop.
type meter struct {
	Options
	cancelled func() error

	mutex  sync.Mutex
	counts Counts
	bytes  int
}

// An account is one goroutine's share of a meter.
type account struct {
	*meter
	visits, searches int // since the last report
	reported         int
}

// report passes on the work since the last report, and the bytes that are held now.
func (a *account) report(bytes int) error {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.counts.Integrals += a.visits
	a.counts.Searches += a.searches
	a.bytes += bytes - a.reported
	a.visits, a.searches, a.reported = 0, 0, bytes
	if a.Progress != nil {
		a.Progress(a.counts)
	}
	if a.MaxMemory != 0 && uint64(a.bytes) > a.MaxMemory {
		return fmt.Errorf("%w: the recursion has not ended after %d integrals", graph.ErrMemory, a.counts.Integrals)
	}
	return a.cancelled()
}

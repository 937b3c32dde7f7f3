package walk

import (
	"context"
	"math"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

// A ladder is made-up rules. Sector n is of level n/10 and feeds n − 10 alone.
type ladder struct {
	// Sector 21 does not end before sector 10 has started.
	hasStarted chan struct{}
}

func (ladder) level(n int) int             { return n / 10 }
func (ladder) feeds(upper, lower int) bool { return upper%10 == lower%10 }
func (ladder) workers(int) int             { return math.MaxInt }

func (l ladder) walk(ctx context.Context, t *task[int, int]) error {
	t.fragment, t.leaves = graph.NewFragment().Detach(0), func() {}
	switch t.sector {
	case 10:
		close(l.hasStarted)
	case 20:
		t.wants = []*request[int, int]{{sector: 10}}
	case 21:
		select {
		case <-l.hasStarted:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

// With a barrier between levels, this would never end.
func TestASectorStartsOnceThoseThatFeedItAreDone(t *testing.T) {
	w := New(t.Context(), paper.RuleSet(), Options{Jobs: 2})
	if err := runSchedule(w, ladder{make(chan struct{})}, []*request[int, int]{{sector: 20}, {sector: 21}}, nil); err != nil {
		t.Fatal(err)
	}
}

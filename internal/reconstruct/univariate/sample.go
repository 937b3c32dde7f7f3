package univariate

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

const (
	// A prime is singular if the first maxBlankBlocks blocks have no regular point.
	maxBlankBlocks = 3
	// maxSingularPrimes in a row mean that the black box has no regular point at all.
	maxSingularPrimes = 64
	// Primes for checks come from here on: far from those of most lifts, yet among those that
	// ff.Prime need not search for.
	firstSparePrime = 60
	// Idle workers may sample a prime that turns out not to be needed, but only one block for
	// every wasteRatio that came before.
	wasteRatio = 8
)

var errAllSingular = fmt.Errorf("reconstruct: every point is singular at %d primes in a row", maxSingularPrimes)

// sheet is one evaluation of the black box.
type sheet struct {
	field    ff.Field
	points   *ff.Block
	values   []ff.Block
	singular ff.Mask
}

// samples holds the values at one prime. None of its points is singular.
type samples struct {
	field  ff.Field
	sheets []*sheet
}

func (s *samples) len() int { return len(s.sheets) * ff.Lanes }

func (s *samples) point(j int) ff.Element { return s.sheets[j/ff.Lanes].points[j%ff.Lanes] }

func (s *samples) value(function, j int) ff.Element {
	return s.sheets[j/ff.Lanes].values[function][j%ff.Lanes]
}

// of returns the values of a function, by sheet.
func (s *samples) of(function int) func(sheet int) *ff.Block {
	return func(sheet int) *ff.Block { return &s.sheets[sheet].values[function] }
}

// sampler asks the black box for values at random points, and hides the singular ones.
type sampler struct {
	box         BlackBox
	count, jobs int
	random      *rand.Rand
	meter       *meter

	next  int      // the index of the first prime that no lift has tried
	spare []int    // the indices of the primes that checks have taken
	ahead []*sheet // evaluated, but not yet asked for
	free  []*sheet
}

// lookahead returns the number of blocks that idle workers may sample at later primes, of which at least certain
// will be needed.
func (s *sampler) lookahead(blocks, certain int) int {
	return max(certain*blocks, s.meter.Points/ff.Lanes/wasteRatio)
}

// sparePrime returns samples at a prime that no lift has used or will use.
func (s *sampler) sparePrime(ctx context.Context) (*samples, error) {
	for range maxSingularPrimes {
		index := s.unreserved(max(s.next, firstSparePrime))
		s.spare = append(s.spare, index)
		at := &samples{field: ff.Prime(index)}
		if err := s.add(ctx, at, 1, 0); err != nil || at.len() > 0 {
			return at, err
		}
	}
	return nil, errAllSingular
}

// unreserved returns the first index from i on that no check has taken.
func (s *sampler) unreserved(i int) int {
	for slices.Contains(s.spare, i) {
		i++
	}
	return i
}

// grow adds a block for each worker, but at most doubles the samples.
func (s *sampler) grow(ctx context.Context, at *samples) error {
	return s.add(ctx, at, min(s.jobs, len(at.sheets)), 0)
}

// add adds blocks to at, or none if at is empty and its prime is singular. It may evaluate up to
// lookahead more blocks at later primes.
func (s *sampler) add(ctx context.Context, at *samples, blocks, lookahead int) error {
	defer s.meter.enter(s.meter.enter(&s.meter.Sampling))
	sheets := s.takeAhead(at.field)
	var fresh []*sheet
	for len(sheets) < blocks {
		fresh = append(fresh, s.newSheet(at.field))
		sheets = append(sheets, fresh[len(fresh)-1])
	}
	idle := (s.jobs - len(fresh)%s.jobs) % s.jobs
	for range min(idle, lookahead-len(s.ahead)) {
		s.ahead = append(s.ahead, s.newSheet(ff.Prime(s.unreserved(s.next+len(s.ahead)/blocks))))
		fresh = append(fresh, s.ahead[len(s.ahead)-1])
	}
	if err := s.evaluate(ctx, fresh...); err != nil {
		return err
	}
	regular := at.len() > 0 || slices.ContainsFunc(sheets, func(h *sheet) bool { return ^h.singular != 0 })
	for _, h := range sheets {
		var err error
		regular, err = s.mend(ctx, h, regular)
		if err != nil || !regular {
			return err
		}
	}
	at.sheets = append(at.sheets, sheets...)
	return nil
}

// takeAhead returns the sheets that were evaluated ahead of time for field.
func (s *sampler) takeAhead(field ff.Field) (taken []*sheet) {
	s.ahead = slices.DeleteFunc(s.ahead, func(h *sheet) bool {
		if h.field == field {
			taken = append(taken, h)
		}
		return h.field == field
	})
	return taken
}

// mend replaces the singular lanes of h by regular ones. Unless the prime is known to be regular,
// it gives up after a few blank blocks and returns false.
func (s *sampler) mend(ctx context.Context, h *sheet, regular bool) (bool, error) {
	for blank := 1; h.singular != 0; blank++ {
		if !regular && blank == maxBlankBlocks {
			return false, nil
		}
		if blank == maxBlankBlocks*maxSingularPrimes {
			return false, fmt.Errorf("reconstruct: nearly every point is singular modulo %d", h.field.Modulus())
		}
		donor := s.newSheet(h.field)
		if err := s.evaluate(ctx, donor); err != nil {
			return false, err
		}
		for good := ^donor.singular; good != 0 && h.singular != 0; good &= good - 1 {
			to, from := firstLane(h.singular), firstLane(good)
			h.points[to] = donor.points[from]
			for i := range h.values {
				h.values[i][to] = donor.values[i][from]
			}
			h.singular &= h.singular - 1
			regular, blank = true, 0
		}
		s.free = append(s.free, donor)
	}
	return true, nil
}

func firstLane(m ff.Mask) int { return bits.TrailingZeros32(uint32(m)) }

// newSheet chooses points. Memory for the values is left to the worker that writes them.
func (s *sampler) newSheet(field ff.Field) *sheet {
	if len(s.free) == 0 {
		s.free = append(s.free, &sheet{points: &ff.NewBlocks(1)[0]})
	}
	h := s.free[len(s.free)-1]
	s.free = slices.Delete(s.free, len(s.free)-1, len(s.free))
	h.field = field
	for lane := range h.points {
		h.points[lane] = field.Random(s.random)
	}
	return h
}

func (s *sampler) evaluate(ctx context.Context, sheets ...*sheet) error {
	err := parallel.Do(ctx, s.jobs, len(sheets), func() parallel.Worker {
		return func(ctx context.Context, i int) (err error) {
			h := sheets[i]
			if h.values == nil {
				h.values = hugepage.Advise(ff.NewBlocks(s.count))
			}
			h.singular, err = s.box.Evaluate(ctx, h.field, h.points, h.values)
			return err
		}
	})
	if err == nil {
		s.meter.Points += len(sheets) * ff.Lanes
		s.meter.report()
	}
	return err
}

// release takes back the sheets of at, and keeps as many as the next prime needs.
func (s *sampler) release(at *samples, keep int) {
	s.free = append(s.free, at.sheets...)
	at.sheets = nil
	s.free = slices.Delete(s.free, min(keep, len(s.free)), len(s.free))
}

// scratch is memory for samples, which one run after another can use.
type scratch struct{ sheets []*sheet }

func (s *scratch) lend(to *sampler) (takeBack func()) {
	to.free = slices.DeleteFunc(s.sheets, func(h *sheet) bool { return cap(h.values) < to.count })
	for _, h := range to.free {
		h.values = h.values[:to.count]
	}
	return func() {
		s.sheets = to.free
		to.free = nil
	}
}

// firstPoints returns x₀ to xₙ₋₁.
func firstPoints(at *samples, n int) []ff.Element {
	x := make([]ff.Element, n)
	for j := range x {
		x[j] = at.point(j)
	}
	return x
}

// scatter puts the values of one function, one point a lane, into one lane of a block a point.
func scatter(columns []ff.Block, lane int, values *ff.Block) {
	lane &= ff.Lanes - 1 // spares the bounds checks
	for j := range columns[:min(len(columns), ff.Lanes)] {
		columns[j][lane] = values[j&(ff.Lanes-1)]
	}
}

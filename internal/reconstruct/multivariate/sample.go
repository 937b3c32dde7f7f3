package multivariate

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/newton"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A sweep reports its progress so many times at most, and not before each goroutine has sampled blocksPerReport blocks.
const (
	mostReports     = 16
	blocksPerReport = 8
)

// A sweep samples the layouts of some batches, which come from the largest to the smallest. The points of the smallest
// come first, so each block of points concerns only the batches up to some last one, and each keeps only what it needs.
type sweep struct {
	*interpolation
	sparse  []int // the variables of the terms
	repeats int   // an estimate of the sweeps of this size that will follow
	points  []sweepPoint
}

// A sweepPoint is the j-th point of a cell.
type sweepPoint struct {
	cell []uint16
	j    int
}

// arrange lists the points, and gives each layout its places and each batch room for its values.
func (s *sweep) arrange(ctx context.Context) error {
	indices := make(map[uint64]int32, s.batches[0].layout.len())
	isFirst := map[*batch]bool{} // to have its layout
	for _, b := range slices.Backward(s.batches) {
		if l := b.layout; l.places == nil {
			l.places, isFirst[b] = make([]place, l.len()), true
			for at := range l.places {
				point := sweepPoint{l.cells.at(at / l.terms.len()), at % l.terms.len()}
				key := keyOf(point.cell) + uint64(point.j)*stride(s.Variables)
				index, listed := indices[key]
				if !listed {
					index = int32(len(s.points))
					indices[key], s.points = index, append(s.points, point)
				}
				l.places[at] = place{index, int32(at)}
			}
		}
		b.reach = len(s.points)
	}
	return s.eachBatch(ctx, func(b *batch) error {
		if isFirst[b] {
			slices.SortFunc(b.layout.places, func(a, b place) int { return cmp.Compare(a.point, b.point) })
		}
		b.values = ff.NewBlocks(b.layout.len())
		return nil
	})
}

// batchesAt returns the batches that may need a point, or any later one.
func (s *sweep) batchesAt(point int) []*batch {
	return s.batches[:sort.Search(len(s.batches), func(i int) bool { return s.batches[i].reach <= point })]
}

// sample fills the values of the batches at the points of the blocks from first up to end.
func (s *sweep) sample(ctx context.Context, first, end int) error {
	s.expect((end - first) * ff.Lanes * (1 + s.repeats))
	if err := s.narrow(ctx, first, end); err != nil {
		return err
	}
	defer s.timed(&s.stats.Sampling)()
	step := max(s.Jobs*blocksPerReport, (end-first)/mostReports)
	for done := first; done < end; done += step {
		err := parallel.Do(ctx, s.Jobs, min(end-done, step), func() parallel.Worker {
			return func(ctx context.Context, i int) error {
				w := <-s.idle
				defer func() { s.idle <- w }()
				return w.sampleBlock(ctx, s, (done+i)*ff.Lanes)
			}
		})
		if err != nil {
			return err
		}
		s.report()
	}
	return nil
}

// A sampler is the working memory of one goroutine.
type sampler struct {
	*interpolation
	random                     *rand.Rand
	coordinates, values, slots []ff.Block
}

func (w *sampler) sampleBlock(ctx context.Context, s *sweep, first int) error {
	if w.values == nil {
		w.coordinates, w.values = ff.NewBlocks(w.Variables), ff.NewBlocks(w.Count)
		w.slots = ff.NewBlocks(w.products.bases() + len(w.products.steps))
	}
	points := s.points[first:min(first+ff.Lanes, len(s.points))]
	for lane := range ff.Lanes {
		point := points[min(lane, len(points)-1)]
		for v, e := range point.cell {
			w.coordinates[v][lane] = w.nodes.x[v][e]
		}
		for _, v := range s.sparse {
			w.coordinates[v][lane] = w.pow(w.nodes.ratios[v], point.j+1)
		}
	}
	batches := s.batchesAt(first)
	box := w.boxFor(len(batches))
	singular, err := w.polynomials(ctx, box, batches, w.coordinates, w.values)
	if err != nil {
		return err
	}
	for singular &= ^ff.Mask(0) >> (ff.Lanes - len(points)); singular != 0; singular &= singular - 1 {
		if err := w.mend(ctx, box, batches, firstLane(singular)); err != nil {
			return err
		}
	}
	for _, b := range batches {
		places := b.layout.places
		places = places[sort.Search(len(places), func(i int) bool { return int(places[i].point) >= first }):]
		if len(places) > 0 && int(places[0].point) < first+ff.Lanes {
			w.deal(b, places, first)
		}
	}
	return nil
}

// deal gives a batch its values at the first of some places, which are those in one block of points.
func (w *sampler) deal(b *batch, places []place, first int) {
	var rows [ff.Lanes]*ff.Block
	for lane, t := range b.targets {
		rows[lane] = &w.values[t.index]
	}
	for ; len(places) > 0 && int(places[0].point) < first+ff.Lanes; places = places[1:] {
		to, from := &b.values[places[0].at], uint(places[0].point)%ff.Lanes
		for lane, row := range rows[:len(b.targets)] {
			to[lane] = row[from]
		}
	}
}

// polynomials evaluates the box, and turns the values of the first batches into those of their polynomials.
func (w *sampler) polynomials(ctx context.Context, box BlackBox, batches []*batch, points, values []ff.Block) (ff.Mask, error) {
	singular, err := w.evaluate(ctx, box, w.ring, points, values)
	if err != nil {
		return 0, err
	}
	singular |= w.products.run(points, w.slots, batches[len(batches)-1].steps)
	for _, b := range batches {
		for lane, multiplier := range b.multipliers {
			if value := values[b.targets[lane].index:][:1]; multiplier != unit {
				w.Kernel.Mul(w.Field, value, value, w.slots[multiplier:][:1])
			}
		}
	}
	return singular, nil
}

// mend finds the values at a singular point, which a grid cannot do without, from a random line through it.
func (w *sampler) mend(ctx context.Context, box BlackBox, batches []*batch, lane int) error {
	through := w.randomLine(w.random, column(w.coordinates, lane), w.free)
	through.origin = column(w.coordinates, lane)
	tr := trace{line: through}
	points := ff.NewBlocks(w.Variables)
	for blank := 0; len(tr.t) <= w.all.total; {
		ts, values := w.fill(points, through, w.random), ff.NewBlocks(w.Count)
		singular, err := w.polynomials(ctx, box, batches, points, values)
		if err != nil {
			return err
		}
		if tr.add(ts, values, singular) {
			blank = 0
		} else if blank++; blank == maxBlankBlocks {
			return errUnlucky
		}
	}
	// With the point itself at t = 0, the highest divided difference is 0.
	weights := newton.Weights(w.Kernel, w.Field, append(tr.t, 0))
	weights = w.scaled(weights[:len(tr.t)], w.Neg(w.Inv(weights[len(tr.t)])))
	for _, b := range batches {
		for _, t := range b.targets {
			var value ff.Element
			for j, weight := range weights {
				value = w.Add(value, w.Mul(weight, tr.value(t.index, j)))
			}
			w.values[t.index][lane] = value
		}
	}
	return nil
}

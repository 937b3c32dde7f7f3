package merging

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// The irreducible integrals of a block are poor masters. Symmetries may relate them, and their equation has apparent
// singularities, often at points that move with d. Both show on the maximal cut, at one d and modulo one prime, so that is
// where masters are chosen. A poor choice costs only time: the rows that are chosen are then recorded and checked like any other.

// A study is the sums of a block that are reduced on its cut.
type study struct {
	*block
	known       int // the irreducible integrals that the sums were made for
	dots        int // the most that the symmetries have
	symmetries  []combination
	candidates  []feynman.Indices // the irreducible integrals first
	derivatives []combination     // of those
	nodes       []graph.Node      // of all three, in this order
}

// chooseMasters gives some blocks their relations and masters.
func (r *reduction) chooseMasters(blocks []*block) error {
	var studies []*study
	for _, b := range blocks {
		b.relations, b.masters = nil, []feynman.Indices{b.irreducible[0].Key.Indices()}
		if len(b.irreducible) > 1 {
			studies = append(studies, &study{block: b})
		}
	}
	if len(studies) == 0 {
		return nil
	}
	sampler, err := engine.SampleRecorded(r.ctx, func(w *walk.Walker) ([]graph.Node, error) { return r.recordStudies(w, studies) }, r.options)
	if err != nil {
		return err
	}
	line, first := newSampledLine(sampler), 0
	for _, s := range studies {
		if err := r.settle(s, line, first); err != nil {
			return err
		}
		first += len(s.nodes)
	}
	return nil
}

// recordStudies goes on until the sums lead to no new irreducible integral.
func (r *reduction) recordStudies(w *walk.Walker, studies []*study) (roots []graph.Node, err error) {
	for {
		open := slices.DeleteFunc(slices.Clone(studies), func(s *study) bool { return s.known == len(s.irreducible) })
		if len(open) == 0 {
			break
		}
		var sums []combination
		for _, s := range open {
			if err := r.prepare(s); err != nil {
				return nil, err
			}
			sums = slices.Concat(sums, s.symmetries, each(s.candidates), s.derivatives)
		}
		nodes, err := r.record(w, sums, true)
		if err != nil {
			return nil, err
		}
		for _, s := range open {
			s.nodes = take(&nodes, len(s.symmetries)+len(s.candidates)+len(s.derivatives))
		}
	}
	for _, s := range studies {
		roots = append(roots, s.nodes...)
	}
	return roots, nil
}

// prepare lists the sums of a study. More candidates than these gave no smaller equations.
func (r *reduction) prepare(s *study) (err error) {
	s.known, s.symmetries, s.candidates = len(s.irreducible), nil, nil
	var classes []*shape.Class
	for _, integral := range s.irreducible {
		n := integral.Key.Indices()
		s.candidates = append(s.candidates, n)
		s.dots = max(s.dots, depthOf(n)+min(numeratorsOf(n).Count(), 1))
		if !slices.Contains(classes, integral.Class) {
			classes = append(classes, integral.Class)
		}
	}
	if s.derivatives, err = r.derivatives(s.candidates); err != nil {
		return err
	}
	for _, sum := range s.derivatives {
		maps.DeleteFunc(sum, func(n feynman.Indices, _ rational.Number) bool { return sectorOf(n).Count() < s.form.Lines })
	}
	sector := classes[0].Representative.Lines
	others := around(sector, sector, max(s.dots, min(s.dots+1, 2)))
	others = append(others, around(sector, lines.FirstLines(len(r.normal.List.Propagators))&^sector, 1)...)
	for _, n := range others {
		if !slices.Contains(s.candidates, n) {
			s.candidates = append(s.candidates, n)
		}
	}
	for _, n := range around(sector, sector, s.dots) {
		s.symmetries = append(s.symmetries, r.symmetries(n, classes)...)
	}
	return nil
}

// symmetries equates an integral of the first class, which has no numerators, to each of its later images in any of them.
func (r *reduction) symmetries(n feynman.Indices, classes []*shape.Class) (relations []combination) {
	seen := map[feynman.Indices]bool{n: true}
	for _, class := range classes {
		for _, order := range class.Orders {
			var image feynman.Indices
			for place, line := range order {
				image[line] = n[classes[0].Orders[0][place]]
			}
			if class == classes[0] && slices.Compare(image[:], n[:]) > 0 {
				return nil // That image has the relations.
			}
			if !seen[image] {
				seen[image] = true
				relations = append(relations, combination{n: r.normal.Factor(&n).Inv(), image: r.normal.Factor(&image).Inv().Mul(rational.Int(-1))})
			}
		}
	}
	return relations
}

// depthOf counts the dots and the powers of numerators.
func depthOf(n feynman.Indices) (depth int) {
	for _, index := range n {
		depth += int(max(index-1, -index))
	}
	return depth
}

// around returns the integrals of a sector up to a depth on some lines, the nearest to the corner first.
func around(sector, among lines.Mask, depth int) []feynman.Indices {
	all := []feynman.Indices{found.Corner(sector).Indices()}
	for line := range among.All() {
		for _, n := range slices.Clone(all) {
			step := 2*n[line] - 1
			for depthOf(n) < depth {
				n[line] += step
				all = append(all, n)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b feynman.Indices) int { return depthOf(a) - depthOf(b) })
	return all
}

// settle chooses the rows of a block, whose sums are the sampler's roots from the first on.
func (r *reduction) settle(s *study, line *sampledLine, first int) error {
	const mostPoints = 16 * ff.Lanes
	firstCandidate, firstDerivative := len(s.symmetries), len(s.symmetries)+len(s.candidates)
	for points := ff.Lanes; ; points *= 2 {
		if err := line.extend(points); err != nil {
			return err
		}
		t, firstRow := r.tableOf(s, line, first, points), 0
		if !s.hasAllSymmetries(r.tableOf(s, line, first, ff.Lanes)) {
			firstRow = firstCandidate
		}
		for row := firstRow; row < firstCandidate+s.known; row++ {
			t.admit(row)
		}
		if slices.Contains(t.chosen, -1) {
			return errFalseMaster
		}
		var weights []int
		for _, n := range s.candidates {
			weights = append(weights, 2*depthOf(n)+numeratorsOf(n).Count())
		}
		if isDone := t.improve(line.x[:points], firstCandidate, firstDerivative, weights); !isDone && points < mostPoints {
			continue
		}
		s.relations, s.masters = nil, nil
		for _, row := range slices.Sorted(slices.Values(t.chosen)) {
			if row < firstCandidate {
				s.relations = append(s.relations, s.symmetries[row])
			} else {
				s.masters = append(s.masters, s.candidates[row-firstCandidate])
			}
		}
		return r.ctx.Err()
	}
}

// hasAllSymmetries reports whether the integrals that the symmetries speak of span the block. If they do not, derivatives may
// lead out of those relations, and the equation would have solutions that are no integrals. It uses up the table.
func (s *study) hasAllSymmetries(t *table) bool {
	for row := range s.symmetries {
		t.admit(row)
	}
	for i, n := range s.candidates {
		if !hasNumerators(n) && depthOf(n) <= s.dots {
			t.admit(len(s.symmetries) + i)
		}
	}
	return !slices.Contains(t.chosen, -1)
}

func (r *reduction) tableOf(s *study, line *sampledLine, first, points int) *table {
	t := &table{field: line.field, chosen: slices.Repeat([]int{-1}, s.known)}
	for i := range s.nodes {
		row := slices.Collect(slices.Chunk(make([]ff.Element, s.known*points), points))
		for k, sheet := range line.sheets[:points/ff.Lanes] {
			for _, term := range sheet[first+i] {
				copy(row[r.column(s.block, term.Master)][k*ff.Lanes:], term.Values[:])
			}
		}
		t.rows = append(t.rows, row)
	}
	return t
}

// A sampledLine is the residues of some roots at one d and many x. The points are the same in every run.
type sampledLine struct {
	sampler engine.Sampler
	field   ff.Field
	random  *rand.Rand
	d       ff.Block
	x       []ff.Element
	sheets  [][][]engine.SampledTerm // for each block of points
}

func newSampledLine(sampler engine.Sampler) *sampledLine {
	l := &sampledLine{sampler: sampler, field: graph.ProbeField, random: rand.New(rand.NewPCG(1, 1))}
	copy(l.d[:], slices.Repeat([]ff.Element{l.field.Random(l.random)}, ff.Lanes))
	return l
}

// extend samples until there are so many points.
func (l *sampledLine) extend(points int) error {
	for len(l.x) < points {
		var x ff.Block
		for lane := range x {
			x[lane] = l.field.Random(l.random)
		}
		sheet, singular, err := l.sampler(l.field, l.d, x)
		if singular != 0 {
			err = errors.Join(err, graph.ErrUnlucky)
		}
		if err != nil {
			return err
		}
		l.x, l.sheets = append(l.x, x[:]...), append(l.sheets, sheet)
	}
	return nil
}

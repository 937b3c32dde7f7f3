package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/descent"
	"github.com/grinder-ff/grinder-ff/internal/engine/minimal"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
)

// A system is what one job knows about a group of families whose rules are found.
type system struct {
	group *catalog.Group
	rules *descent.System
	basis *minimal.Basis
}

// newSystem returns a group's system. Its work counts for the walker.
func (r *Recorder) newSystem(group *catalog.Group, w *walk.Walker) *system {
	s := &system{group: group}
	s.rules = descent.NewSystem(descent.Options{Jobs: r.options.jobs(), MaxMemory: r.options.MaxMemory, Cache: cache.At(r.options.Cache), Progress: cmp.Or(r.countFor, w).Count})
	problem := minimal.Problem{
		Families: group.Shapes,
		Master:   func(in minimal.Integral) feynman.Master { return catalog.MasterOf(s.integral(in)) },
		Anchor:   r.anchors(group),
		Anchored: slices.ContainsFunc(group.Shapes, isPlainHQET),
		Note:     r.options.Note,
	}
	for _, integral := range group.Preferred {
		problem.Preferred = append(problem.Preferred, s.inProblem(integral))
	}
	s.basis = minimal.New(s.rules, walk.New(r.ctx, r.families.RuleSet(), walk.Options{MaxMemory: r.options.MaxMemory}), problem)
	return s
}

func (s *system) integral(in minimal.Integral) catalog.Integral {
	return catalog.Integral{Family: s.group.Members[in.Family], Whole: in.Indices}
}

func (s *system) inProblem(integral catalog.Integral) minimal.Integral {
	return minimal.Integral{Family: slices.Index(s.group.Members, integral.Family), Indices: integral.Whole}
}

// reduceAside makes a small reduction of its own, in d, on the way to the job's.
func (r *Recorder) reduceAside(record walk.Recorder) ([][]minimal.Term, error) {
	options := Options{Jobs: r.options.Jobs, Seed: r.options.Seed, Kernel: r.options.Kernel, MaxMemory: r.options.MaxMemory}
	results, _, err := ReduceRecorded(r.ctx, r.families.RuleSet(), record, dim.D.Dimension(), options)
	sums := make([][]minimal.Term, len(results))
	for i, result := range results {
		for _, term := range result.Terms {
			above, below := univariate.Function(term.Coefficient).Expanded()
			sums[i] = append(sums[i], minimal.Term{Master: term.Master, Numerator: above, Denominator: below})
		}
	}
	return sums, err
}

// isFound reports whether found rules reduce an integral.
func (r *Recorder) isFound(integral *catalog.Integral) bool {
	if !integral.Family.Covered(&integral.Whole, &integral.Halves) {
		return true
	}
	chosen := r.options.FindRules || len(r.families.Preferred()) > 0 && catalog.IsOwn(integral.Family)
	chosen = chosen || r.options.FindForHighNumerators && hasHighNumerators(integral)
	return chosen && integral.HasIntegerIndices() && catalog.CoveredInUnits(*integral)
}

// hasHighNumerators reports whether a built-in integral is one that found rules reduce far sooner, to the same result.
// The paper's rules multiply numerators out at each change of family, which visits 10 to 1000 times as many integrals.
func hasHighNumerators(integral *catalog.Integral) bool {
	const high = 12
	power := 0
	for _, n := range integral.Whole {
		power += int(max(0, -n))
	}
	return power >= high && !catalog.IsOwn(integral.Family)
}

// recordFound returns the node of each integral, by found rules.
func (r *Recorder) recordFound(w *walk.Walker, integrals []*catalog.Integral) ([]walk.Node, error) {
	var groups []*catalog.Group
	positions := map[*catalog.Group][]int{}
	for i, integral := range integrals {
		group, err := r.families.Group(integral.Family)
		if err != nil {
			return nil, err
		}
		if positions[group] == nil {
			groups = append(groups, group)
		}
		positions[group] = append(positions[group], i)
	}
	nodes := make([]walk.Node, len(integrals))
	for _, group := range groups {
		s := r.newSystem(group, w)
		r.cover(s)
		err := s.record(r.ctx, w, integrals, positions[group], nodes)
		s.rules.Save() // What was found before an error or an interruption is of use next time.
		if err != nil {
			return nil, s.explain(err)
		}
	}
	return nodes, nil
}

// record sets the nodes of the integrals at some positions.
func (s *system) record(ctx context.Context, w *walk.Walker, integrals []*catalog.Integral, positions []int, nodes []walk.Node) error {
	asked := make([]minimal.Integral, len(positions))
	for k, i := range positions {
		asked[k] = s.inProblem(*integrals[i])
	}
	recorded, err := s.basis.Record(ctx, w, asked)
	for k, node := range recorded {
		nodes[positions[k]] = node
	}
	return err
}

// isPlainHQET reports whether a family's diagrams have only massless lines and heavy ones, and at most four loops.
func isPlainHQET(f *shape.Family) bool {
	space := f.List.Space
	if space.Loops > 4 || len(space.Gram) != 1 || !space.Gram[0][0].Equal(rational.Int(1)) {
		return false
	}
	for _, top := range f.Tops {
		for i := range top.All() {
			p := f.List.Propagators[i]
			if p.Kind != shape.Heavy && (p.Kind != shape.Square || !p.Line[space.Products()].IsZero() || !p.Momentum[space.Loops].IsZero()) {
				return false
			}
		}
	}
	return true
}

// explain names the integral at which the rules are stuck, in the user's family if it is one of that.
func (s *system) explain(err error) error {
	stuck, ok := errors.AsType[*descent.StuckError](err)
	if !ok {
		return err
	}
	indices := stuck.Key.Indices()
	for i, family := range s.group.Shapes {
		if family.List == stuck.List {
			return fmt.Errorf("cannot reduce %v: %w", s.integral(minimal.Integral{Family: i, Indices: indices}), err)
		}
	}
	return fmt.Errorf("cannot reduce the integral with the indices %v of the lines %s, which comes from family %s: %w",
		indices[:len(stuck.List.Propagators)], stuck.List.Formulas(), s.group.Members[0].Name(), err)
}

// Masters returns the masters of each family's top sectors, in the order of results.
func Masters(ctx context.Context, families *catalog.Catalog, asked []catalog.Family, options Options) ([][]feynman.Master, error) {
	r, w := NewRecorder(ctx, families, options), newJob(families.RuleSet(), dim.D.Dimension(), options).newWalker(ctx)
	systems := map[*catalog.Group]*system{}
	masters := make([][]feynman.Master, len(asked))
	for i, family := range asked {
		group, err := families.Group(family)
		if err != nil {
			return nil, err
		}
		if systems[group] == nil {
			systems[group] = r.newSystem(group, w)
			defer systems[group].rules.Save()
		}
		masters[i], err = systems[group].basis.Masters(ctx, slices.Index(group.Members, family))
		if err != nil {
			return nil, systems[group].explain(err)
		}
	}
	return unifiedMasters(ctx, families, masters, options)
}

package engine

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/anchors"
	"github.com/grinder-ff/grinder-ff/internal/engine/minimal"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// anchors returns the look-up in the built-in basis that holds for a group.
// A user's family has the built-in HQET masters, but massless ones of its own.
func (r *Recorder) anchors(group *catalog.Group) func(shape.Signature, minimal.Dots) ([]minimal.Term, bool) {
	ruleSet := r.families.RuleSet()
	isMassless := func(t minimal.Term) bool { return ruleSet.HasMassless(t.Master) }
	return func(signature shape.Signature, dots minimal.Dots) ([]minimal.Term, bool) {
		value, known := anchors.Value(ruleSet, signature, dots)
		if catalog.IsOwn(group.Members[0]) && slices.ContainsFunc(value, isMassless) {
			return nil, false
		}
		return value, known
	}
}

// An Anchor is an integral that the table of anchors must have, with its value.
type Anchor struct {
	Integral  catalog.Integral
	Signature shape.Signature
	Dots      minimal.Dots
	Value     []minimal.Term
}

// Anchors computes what the table must have for a built-in group, and does not look at the table. The values come
// from the paper's rules if it has any, and are otherwise in integrals of the group.
func Anchors(ctx context.Context, families *catalog.Catalog, group *catalog.Group, options Options) ([]Anchor, error) {
	r := NewRecorder(ctx, families, options)
	s := r.newSystem(group, newJob(families.RuleSet(), dim.D.Dimension(), options).newWalker(ctx))
	defer s.rules.Save()
	s.basis.Anchor = func(shape.Signature, minimal.Dots) ([]minimal.Term, bool) { return nil, false }
	spanning, err := s.basis.Spanning(ctx)
	if err != nil {
		return nil, s.explain(err)
	}
	list := make([]Anchor, len(spanning))
	var integrals []*catalog.Integral
	var sums []*amplitude.Sum
	var positions []int
	for i, dotted := range spanning {
		list[i] = Anchor{Integral: s.integral(dotted.Integral), Signature: dotted.Signature, Dots: dotted.Dots}
		integrals = append(integrals, &list[i].Integral)
		sums = append(sums, &amplitude.Listed(list[i].Integral).Sums[0])
		positions = append(positions, i)
	}
	values, err := r.reduceAside(func(w *walk.Walker) ([]walk.Node, error) {
		if !r.isFound(integrals[0]) {
			return r.Record(w, sums)
		}
		nodes := make([]walk.Node, len(list))
		return nodes, s.record(ctx, w, integrals, positions, nodes)
	})
	if err != nil {
		return nil, s.explain(err)
	}
	for i := range list {
		list[i].Value = values[i]
	}
	return list, nil
}

package verifier

import (
	"errors"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/check/echelon"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A result gives an integral one name, though the walk may end in it once for each group of families. The check does
// not repeat that choice. It looks for each master's Symanzik polynomials in the other groups, and walks the integrals
// that it finds there. Their equalities are linear in the masters, whose random values are then made to obey them.

// An equality says that a master is coefficient·measure^(d/2) times a product of integrals.
type equality struct {
	master      feynman.Master
	coefficient element
	measure     *big.Rat
	product     catalog.Product
	signs       symbolSigns // at which the coefficient and the measure are taken
	parts       []part      // of the product
}

// equalMasters returns the equalities of the walk's masters, and of the masters that those lead to.
func (s *session) equalMasters(families *catalog.Catalog, recorder *engine.Recorder) (all []equality, err error) {
	search := s.newMasterSearch(families)
	for done := 0; ; {
		first := len(all)
		for _, leaf := range s.evaluators[0].Walker.Leaves[done:] {
			all = append(all, search.equalities(leaf.Master)...)
			done++
		}
		if len(all) == first {
			return all, nil
		}
		var statements []*amplitude.Statement
		for _, e := range all[first:] {
			statements = append(statements, &amplitude.Statement{Sums: []amplitude.Sum{{Terms: []amplitude.Term{{Product: e.product}}}}})
		}
		parts, err := s.record(recorder, statements, false)
		if err != nil {
			return nil, err
		}
		for i, statement := range statements {
			all[first+i].parts = parts[statement]
		}
	}
}

// obey gives the masters values at which some equalities hold.
func (s *session) obey(equalities []equality) error {
	if len(equalities) == 0 {
		return nil
	}
	var nodes []graph.Node
	for _, e := range equalities {
		for _, p := range e.parts {
			nodes = append(nodes, p.node)
		}
	}
	rows, err := s.evaluators[0].Coefficients(nodes)
	if err != nil {
		return err
	}
	// Built-in masters come first, so that one is solved for only if the equalities relate them to each other.
	leaves := s.evaluators[0].Walker.Leaves
	var builtin, own []feynman.Master
	for _, leaf := range leaves {
		if len(productOf(leaf.Master).Integrals) == 0 {
			builtin = append(builtin, leaf.Master)
		} else {
			own = append(own, leaf.Master)
		}
	}
	masters, columns := slices.Concat(builtin, own), map[feynman.Master]int{}
	var values []element
	for column, master := range masters {
		columns[master] = column
		values = append(values, s.master(master.String()))
	}
	system := echelon.New(len(masters))
	for _, e := range equalities {
		left := s.scale(catalog.MasterScale(e.master, false), e.signs)
		row := echelon.Row{{Column: columns[e.master], Value: *left.Neg(&left)}}
		for _, p := range e.parts {
			weight := s.scale(p.factor.Scale, e.signs)
			weight.Mul(&weight, &e.coefficient).Mul(&weight, new(s.toHalfD(e.measure)))
			for _, t := range rows[0] {
				row = append(row, echelon.Entry{Column: columns[leaves[t.Column].Master], Value: *t.Value.Mul(&t.Value, &weight)})
			}
			rows = rows[1:]
		}
		system.Add(row)
	}
	system.Complete(values)
	for column, master := range masters {
		if values[column].IsZero() || column < len(builtin) && system.IsSolved(column) {
			return errors.New("equal integrals of different families have reductions that contradict each other, at " + master.String())
		}
		s.masters[master.String()] = values[column]
	}
	return nil
}

// productOf parts a master into the user's integrals, each as often as its power says, and the rest.
func productOf(master feynman.Master) (p catalog.Product) {
	for element, power := range master.Factors() {
		if integral, isOwn := catalog.IntegralOf(element); isOwn && power > 0 {
			p.Integrals = append(p.Integrals, slices.Repeat([]catalog.Integral{integral}, power)...)
		} else {
			p.Master = p.Master.Times(element.Master(), power)
		}
	}
	return p
}

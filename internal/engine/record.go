package engine

import (
	"context"
	"iter"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

// A Recorder records sums of integrals, each by the paper's rules or by found ones.
type Recorder struct {
	ctx      context.Context
	families *catalog.Catalog
	options  Options
	whole    iter.Seq[*catalog.Product] // of the job, if the sums are only a part of it
	countFor *walk.Walker               // the job's walker, if the sums are reduced aside
}

// NewRecorder returns a recorder of the catalog's integrals, which stops when ctx is done.
func NewRecorder(ctx context.Context, families *catalog.Catalog, options Options) *Recorder {
	return &Recorder{ctx: ctx, families: families, options: options}
}

// Record returns the node of each sum, without its factor.
func (r *Recorder) Record(w *walk.Walker, sums []*amplitude.Sum) ([]walk.Node, error) {
	var fractions []walk.Fraction
	var byPaper []*catalog.Product
	var integrals []*catalog.Integral
	var products []*catalog.Product
	var byPaperAt, integralsAt, productsAt []int
	for _, sum := range sums {
		for i := range sum.Terms {
			term, position := &sum.Terms[i], len(fractions)
			fractions = append(fractions, walk.Fraction{Numerator: term.Numerator, Denominator: term.Denominator})
			switch p := &term.Product; {
			case len(p.Integrals) == 1 && p.Master.IsOne() && r.isFound(&p.Integrals[0]):
				integrals = append(integrals, &p.Integrals[0])
				integralsAt = append(integralsAt, position)
			case r.isFoundProduct(p):
				products = append(products, p)
				productsAt = append(productsAt, position)
			default:
				byPaper = append(byPaper, p)
				byPaperAt = append(byPaperAt, position)
			}
		}
	}
	ofPaper, err := r.recordByPaper(w, byPaper)
	if err != nil {
		return nil, err
	}
	ofIntegrals, err := r.recordFound(w, integrals)
	if err != nil {
		return nil, err
	}
	ofProducts, err := r.recordProducts(w, products)
	if err != nil {
		return nil, err
	}
	positions := slices.Concat(byPaperAt, integralsAt, productsAt)
	for k, node := range slices.Concat(ofPaper, ofIntegrals, ofProducts) {
		fractions[positions[k]].Node = node
	}
	nodes := make([]walk.Node, len(sums))
	for i, sum := range sums {
		nodes[i], fractions = w.Fractions(fractions[:len(sum.Terms)]), fractions[len(sum.Terms):]
	}
	return nodes, nil
}

// RecordInUnits returns the node of each integral in the units of its group's shapes, in which identities hold.
// It differs from Record where the paper's rules would take a unit of their own.
func (r *Recorder) RecordInUnits(w *walk.Walker, integrals []catalog.Integral) ([]walk.Node, error) {
	nodes := make([]walk.Node, len(integrals))
	var others []*catalog.Integral
	var othersAt []int
	for i := range integrals {
		if r.isFound(&integrals[i]) || !catalog.CoveredInUnits(integrals[i]) {
			others = append(others, &integrals[i])
			othersAt = append(othersAt, i)
			continue
		}
		node, err := r.recordProduct(w, &catalog.Product{Integrals: integrals[i : i+1]})
		if err != nil {
			return nil, err
		}
		nodes[i] = node
	}
	ofOthers, err := r.recordFound(w, others)
	for k, node := range ofOthers {
		nodes[othersAt[k]] = node
	}
	return nodes, err
}

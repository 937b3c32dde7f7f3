package equations

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/calculus"
)

// A plan is the operators that were asked for, followed by those that their checks need.
type plan struct {
	operators []Operator
	scalings  []scaling
}

// A scaling says that Σ weight·x·∂/∂x, over some invariants x, multiplies each element by its degree.
type scaling struct {
	weights map[string]rational.Number
	degree  func(Element) (constant, slope rational.Number)
}

func (d *derivation) plan(asked []Operator) (plan, error) {
	for _, o := range asked {
		if err := d.try(o); err != nil {
			return plan{}, err
		}
	}
	p := plan{operators: slices.Clone(asked)}
	take := func(o Operator) bool {
		if !slices.Contains(p.operators, o) && d.try(o) == nil {
			p.operators = append(p.operators, o)
		}
		return slices.Contains(p.operators, o)
	}
	symbols := d.families.Invariants()
	for _, s := range d.scalings(symbols) {
		isUseful := slices.ContainsFunc(asked, func(o Operator) bool { return !s.weights[o.By].IsZero() })
		for _, name := range symbols {
			isUseful = isUseful && (s.weights[name].IsZero() || take(Operator{By: name}))
		}
		if isUseful {
			p.scalings = append(p.scalings, s)
		}
	}
	for _, o := range asked {
		if o.Shift > 0 { // The way down has another formula, and is the cheaper one.
			take(Operator{Shift: -o.Shift})
		}
	}
	// A lone matrix needs another to commute with.
	for _, o := range Operators(symbols, []int{-2, 2, -4}) {
		if len(p.operators) == 1 && len(p.scalings) == 0 {
			take(o)
		}
	}
	return p, nil
}

// try tells why an operator cannot act on the elements so far, or returns nil.
func (d *derivation) try(o Operator) error {
	for _, e := range d.elements {
		if _, err := d.image(o, e); err != nil {
			return err
		}
	}
	return nil
}

// scalings returns a basis of those that all the families have.
func (d *derivation) scalings(symbols []string) (scalings []scaling) {
	var all []*calculus.Family
	linesOf := map[catalog.Family]*calculus.Family{}
	for _, family := range d.families.Own() {
		s, _ := family.Shape() // It has masters.
		linesOf[family] = calculus.New(s)
		all = append(all, linesOf[family])
	}
	for _, found := range calculus.Scalings(all, symbols) {
		weights := map[string]rational.Number{}
		for i, name := range symbols {
			weights[name] = found.Weights[i]
		}
		scalings = append(scalings, scaling{weights, func(e Element) (constant, slope rational.Number) {
			product, _ := d.productFor(e.Master)
			for _, integral := range product.Integrals {
				if f := linesOf[integral.Family]; f != nil {
					ownConstant, ownSlope := found.Degree(f, &integral.Whole)
					constant, slope = constant.Add(ownConstant), slope.Add(ownSlope)
				}
			}
			scale := e.Factor.Scale.Times(catalog.MasterScale(e.Master, false))
			for name, weight := range weights {
				degree := scale.Degree(name)
				constant = constant.Add(weight.Mul(rational.Int(int64(degree.Whole))))
				slope = slope.Add(weight.Mul(rational.New(int64(degree.Halves), 2)))
				slope = slope.Add(weight.Mul(d.families.Symbol(name)).Mul(d.sumsSlope(&e.Factor, name)))
			}
			return constant, slope
		}})
	}
	return scalings
}

package equations

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/amplitude/operator"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A derivation gathers elements until the operators lead to no new one.
type derivation struct {
	ctx       context.Context
	families  *catalog.Catalog
	operators *operator.Operators
	reduce    Reducer
	options   engine.Options
	variable  dim.Variable

	elements  []Element
	positions map[elementKey]int
	origins   map[feynman.Master]origin
}

// A master that is named by its lines is in no family that has rules. It is a multiple of an integral of one that has.
type origin struct {
	integral catalog.Integral
	number   rational.Number
}

// An elementKey is shared by all ways to write an element, such as (2*x)^d and 2^d*x^d.
type elementKey struct {
	scale  string
	master feynman.Master
}

func (d *derivation) position(e Element) int {
	text, _ := e.Factor.Irrational()
	key := elementKey{text, e.Master}
	if _, isKnown := d.positions[key]; !isKnown {
		d.positions[key] = len(d.elements)
		d.elements = append(d.elements, e)
	}
	return d.positions[key]
}

// seed takes the masters that are integrals of the families as the first elements. If others are built in, it returns
// integrals whose results show their scales.
func (d *derivation) seed() (seeds []amplitude.Statement, err error) {
	var own []catalog.Family
	for _, family := range d.families.Own() {
		own = append(own, family)
	}
	if len(own) == 0 {
		for _, basis := range d.families.RuleSet().Basis {
			d.position(Element{Master: d.families.RuleSet().Master(basis.Name)})
		}
		return nil, nil
	}
	resume := d.families.SuspendRenaming()
	lists, err := engine.Masters(d.ctx, d.families, own, d.options)
	resume()
	if err != nil {
		return nil, err
	}
	d.options.Note = nil // Later steps would repeat the notes.
	for i, masters := range lists {
		hasBuiltin := false
		for _, master := range masters {
			if product := productOf(master); product.Master.IsOne() {
				d.position(Element{Master: d.named(master)})
			} else {
				hasBuiltin = true
			}
		}
		if hasBuiltin {
			seeds = append(seeds, d.corners(own[i])...)
		}
	}
	return seeds, nil
}

// named returns a master under the name that results have for it.
func (d *derivation) named(master feynman.Master) feynman.Master {
	if integral, isIntegral := catalog.SoleIntegral(master); isIntegral {
		if renamed, isRenamed := d.families.Renamed(integral, false); isRenamed {
			master = catalog.MasterOf(renamed.Integral)
			d.origins[master] = origin{integral, renamed.Number.Inv()}
		}
	}
	return master
}

// productFor returns a master as a multiple of integrals that can be reduced.
func (d *derivation) productFor(master feynman.Master) (catalog.Product, rational.Number) {
	if from, isRenamed := d.origins[master]; isRenamed {
		return catalog.Product{Integrals: []catalog.Integral{from.integral}}, from.number
	}
	return productOf(master), rational.Int(1)
}

// corners returns those of the sectors under the top sectors of a family.
func (d *derivation) corners(family catalog.Family) (statements []amplitude.Statement) {
	group, _ := d.families.Group(family) // It has masters.
	s, seen := group.Shapes[slices.Index(group.Members, family)], map[lines.Mask]bool{}
	var visit func(sector lines.Mask)
	visit = func(sector lines.Mask) {
		if seen[sector] || s.List.Scaleless(sector) {
			return
		}
		seen[sector] = true
		corner := catalog.Integral{Family: family}
		for i := range sector.All() {
			corner.Whole[i] = 1
			visit(sector &^ (1 << i))
		}
		if family.Check(&corner.Whole, &corner.Halves) == nil {
			statements = append(statements, amplitude.Listed(corner))
		}
	}
	for _, top := range s.Tops {
		visit(top)
	}
	return statements
}

// productOf returns a master with those of its factors apart that are integrals of a family.
func productOf(master feynman.Master) (product catalog.Product) {
	for element, power := range master.Factors() {
		if integral, isIntegral := catalog.IntegralOf(element); isIntegral {
			product.Integrals = append(product.Integrals, slices.Repeat([]catalog.Integral{integral}, power)...)
		} else {
			product.Master = product.Master.Times(element.Master(), power)
		}
	}
	return product
}

// close reduces the images of the elements, and of all that turn up in the results of those or of the seeds.
func (d *derivation) close(operators []Operator, seeds []amplitude.Statement) (*System, error) {
	var rows []row // by element, and then by operator
	for done := 0; done < len(d.elements) || len(seeds) > 0; seeds = nil {
		var statements []amplitude.Statement
		for _, e := range d.elements[done:] {
			for _, o := range operators {
				image, err := d.image(o, e)
				if err != nil {
					return nil, err
				}
				statements = append(statements, image)
			}
		}
		done = len(d.elements)
		results, err := d.reduce(d.ctx, slices.Concat(statements, seeds), d.options)
		if err != nil {
			return nil, err
		}
		for i, result := range results {
			row, err := d.row(result)
			if err != nil {
				return nil, err
			}
			if i < len(statements) {
				rows = append(rows, row)
			}
		}
	}
	return d.system(operators, rows), nil
}

// A row has the coefficient of each element, by its position.
type row map[int]amplitude.Coefficient

func (d *derivation) row(result amplitude.Result) (row, error) {
	coefficients := row{}
	for _, t := range result.Terms {
		var scale feynman.Scale
		for _, p := range t.Factor.Scale {
			p.Exponent.Whole = -p.Exponent.Halves * int(d.variable.Dimension().A) / 2
			scale = scale.Times(feynman.Scale{p})
		}
		rest := operator.Power(t.Factor.Scale.Times(scale.Power(-1)))
		column := d.position(Element{amplitude.Factor{Symbols: t.Factor.Symbols, Scale: scale}, t.Master})
		if len(d.sumsIn(t.Factor)) < len(t.Factor.Symbols) || len(rest.Symbols) > 0 || !coefficients[column].IsZero() {
			return nil, fmt.Errorf("%w: in %v, the coefficient of %v is not one rational function", ErrInconsistent, result.Name, t.Master)
		}
		coefficients[column] = t.Coefficient.Times(rest.Weight.Rat())
	}
	return coefficients, nil
}

// system puts the elements in the order of results, in which the matrices are block triangular.
func (d *derivation) system(operators []Operator, rows []row) *System {
	s := &System{Variable: d.variable, Elements: slices.Clone(d.elements)}
	slices.SortFunc(s.Elements, func(a, b Element) int { return cmp.Or(a.Master.Compare(b.Master), a.Factor.Compare(b.Factor)) })
	order := make([]int, len(s.Elements))
	for i, e := range s.Elements {
		order[i] = d.position(e)
	}
	for k, o := range operators {
		m := Matrix{Operator: o}
		for _, from := range order {
			row := make([]amplitude.Coefficient, len(order))
			for j, to := range order {
				row[j] = rows[from*len(operators)+k][to]
			}
			m.Rows = append(m.Rows, row)
		}
		s.Matrices = append(s.Matrices, m)
	}
	return s
}

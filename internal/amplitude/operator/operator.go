// Package operator takes derivatives and shifts of d of the products that statements are sums of. Package calculus does
// that for the lines of one integral. Here the scales are put back, and the factors of a product are joined.
package operator

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/calculus"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Piece is Symbols times a term. Its weight is set.
type Piece struct {
	amplitude.Term
	Symbols amplitude.Monomial
}

func pieceOf(product catalog.Product) Piece {
	return Piece{Term: amplitude.Term{Weight: rational.Int(1), Product: product}}
}

// times returns the product of two pieces.
func (p Piece) times(q Piece) Piece {
	p.Numerator, p.Denominator = times(p.Numerator, q.Numerator), times(p.Denominator, q.Denominator)
	p.Weight, p.Symbols = p.Weight.Mul(q.Weight), p.Symbols.Times(q.Symbols)
	p.Product.Integrals = slices.Concat(p.Product.Integrals, q.Product.Integrals)
	p.Product.Master = p.Product.Master.Times(q.Product.Master, 1)
	return p
}

// times multiplies two polynomials, of which nil is 1.
func times(p, q poly.Poly) poly.Poly {
	switch {
	case p == nil:
		return q
	case q == nil:
		return p
	}
	return p.Mul(q)
}

// Power returns a scale with integer exponents as a number times symbols.
func Power(scale feynman.Scale) Piece {
	p := pieceOf(catalog.Product{})
	for _, power := range scale {
		base, n := power.Base, power.Exponent.Whole
		p.Weight = p.Weight.Mul(rational.New(base.Numerator, base.Denominator).Pow(n))
		if base.Symbol != "" {
			p.Symbols = p.Symbols.Times(amplitude.Monomial{{Symbol: base.Symbol, Power: base.Power * n}})
		}
	}
	return p
}

// Operators act on the products of one catalog, to which they may add families. They are for one goroutine.
type Operators struct {
	// Note, if set, is told of a family that is added.
	Note     func(string)
	families *catalog.Catalog
	lines    map[catalog.Family]*calculus.Family
}

// New returns the operators of a catalog.
func New(families *catalog.Catalog) *Operators {
	return &Operators{families: families, lines: map[catalog.Family]*calculus.Family{}}
}

// An action is an operator on the lines of one integral.
type action func(*calculus.Family) ([]calculus.Term, error)

// inShape applies an action to an integral, with the numerators that its family lacks if need be.
// The result is at a dimension that is 2·steps lower than the integral's.
func (o *Operators) inShape(integral catalog.Integral, steps int, act action) ([]Piece, error) {
	own := integral.Family.Custom()
	if own != nil {
		if err := own.CheckShape(&integral.Whole); err != nil {
			return nil, err
		}
	}
	if o.lines[integral.Family] == nil {
		shape, err := integral.Family.Shape()
		if err != nil {
			return nil, err
		}
		o.lines[integral.Family] = calculus.New(shape)
	}
	terms, err := act(o.lines[integral.Family])
	if needsDuals := errors.Is(err, calculus.ErrZeroGram); own != nil && (needsDuals || errors.Is(err, calculus.ErrIncomplete)) {
		completed, failure := o.families.Completed(own, needsDuals)
		if failure != nil {
			return nil, fmt.Errorf("%s lacks numerators, and cannot have them: %w", own.Name(), failure)
		}
		if len(completed.Definition.Lines) > len(own.Definition.Lines) {
			o.noteCompleted(own, completed)
			integral.Family = completed
			return o.inShape(integral, steps, act)
		}
	}
	if err != nil {
		return nil, err
	}
	lacking := shifted(requiredInShape(integral), steps)
	pieces := make([]Piece, len(terms))
	for i, t := range terms {
		next := catalog.Integral{Family: integral.Family, Whole: t.Whole, Halves: integral.Halves}
		if err := check(next); err != nil {
			return nil, fmt.Errorf("it needs %v: %w", next, err)
		}
		term := amplitude.Term{Weight: t.Weight, Numerator: t.Numerator, Denominator: t.Denominator}
		term.Product.Integrals = []catalog.Integral{next}
		pieces[i] = Piece{Term: term}.times(Power(lacking.Times(requiredInShape(next).Power(-1))))
	}
	return pieces, nil
}

func (o *Operators) noteCompleted(own, completed *custom.Family) {
	if o.Note == nil || own.Definition.FromIntegrands || o.lines[completed] != nil {
		return
	}
	var added []string
	for _, l := range completed.Definition.Lines[len(own.Definition.Lines):] {
		added = append(added, l.Text)
	}
	o.Note(fmt.Sprintf("%s lacks numerators that diff or shift needs, so %s has its lines and then %s", own.Name(), completed.Name(), strings.Join(added, ", ")))
}

func check(integral catalog.Integral) error {
	if max(slices.Max(integral.Whole[:]), -slices.Min(integral.Whole[:])) > feynman.MaxIndex {
		return fmt.Errorf("an index is past the limit of ±%d", feynman.MaxIndex)
	}
	return integral.Family.Check(&integral.Whole, &integral.Halves)
}

// requiredInShape returns the factor by which an integral differs from that of its family's shape in every result.
func requiredInShape(integral catalog.Integral) feynman.Scale {
	if own := integral.Family.Custom(); own != nil {
		if scale, required := own.ShapeScale(&integral.Whole); required {
			return scale
		}
	}
	return nil
}

// optional returns the scale that a product has only in results with all their scales.
func optional(p catalog.Product) feynman.Scale { return p.Scale(true).Times(p.Scale(false).Power(-1)) }

// restore gives each piece what it lacks of a scale in results with all their scales.
func restore(pieces []Piece, scale feynman.Scale) []Piece {
	for i := range pieces {
		if missing := scale.Times(optional(pieces[i].Product).Power(-1)); len(missing) > 0 {
			pieces[i].Restored = missing
		}
	}
	return pieces
}

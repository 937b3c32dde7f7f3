package custom

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// An energy is −2ω: a positive number, or a multiple of a symbol, which is negative unless the symbol is positive.
type energy struct {
	factor rational.Number
	symbol string
}

func (e energy) equal(other energy) bool {
	return e.symbol == other.symbol && e.factor.Equal(other.factor)
}

func (e energy) isOne() bool { return e.equal(energy{factor: rational.Int(1)}) }

func (e energy) base() feynman.Base {
	b := feynman.Base{Numerator: e.factor.Rat().Num().Int64(), Denominator: e.factor.Rat().Denom().Int64(), Symbol: e.symbol}
	if e.symbol != "" {
		b.Power = 1
	}
	return b
}

// dimension returns the most loop momenta in any term: 2 in a light line, and 1 in a heavy one.
func (l Line) dimension() int {
	most := 0
	for _, t := range l.Terms {
		most = max(most, t.dimension())
	}
	return most
}

// constants returns the terms without loop momenta.
func (l Line) constants() []Monomial {
	return slices.DeleteFunc(slices.Clone(l.Terms), func(t Monomial) bool { return t.dimension() > 0 })
}

// content returns the greatest common divisor of the fractions in the terms with loop momenta.
func (l Line) content() (common rational.Number) {
	for _, t := range l.Terms {
		if t.dimension() > 0 {
			common = rational.GCD(common, rational.FromRat(t.Coefficient))
		}
	}
	return common
}

// energyOf returns the residual energy of a heavy line.
func (f *Family) energyOf(line int) (energy, error) { return f.energies[line]() }

func (f *Family) findEnergyOf(line int) (energy, error) {
	l := f.hqet[line]
	constant, isSingle := l.residual()
	switch {
	case len(l.constants()) == 0:
		return energy{}, f.refuse(line, "is a heavy line without residual energy")
	case !isSingle:
		return energy{}, f.refuse(line, "has a residual energy that is a sum: only one number or one symbol can be taken")
	}
	twiceSign := rational.Int(int64(2 * constant.Coefficient.Sign()))
	e := energy{factor: rational.FromRat(constant.Coefficient).Mul(twiceSign).Quo(l.content())}
	switch size := e.factor.Rat(); {
	case max(size.Num().BitLen(), size.Denom().BitLen()) > 62:
		return e, f.refuse(line, "has a residual energy with more than 18 digits")
	case constant.Power == 1:
		e.symbol = constant.Symbol
	case constant.Power != 0 || l.constants()[0].Power != 0:
		return e, f.refuse(line, "has a residual energy that is not a number or a multiple of one symbol")
	}
	if e.symbol != "" && !f.isPositive(e.symbol) {
		e.factor = e.factor.Neg()
	}
	return e, nil
}

// A unitLine is a line in the rule set's units, where −2ω = 1.
type unitLine struct {
	coefficients rational.Vector // of its terms, without symbols
	weight       int             // the power of −2ω that was taken out
	err          error           // why the line has no such form

	// The line is factor times the propagator, or factor alone if it has no momenta. If it is neither, factor is 0.
	factor     rational.Number
	propagator lines.Line
	slot       int // of the propagator in a sector, or −1
}

// unitLines are all lines of a family in the rule set's units, and their shape there.
type unitLines struct {
	lines []unitLine
	list  *shape.List
}

// linesInUnits returns the lines at one residual energy. Sectors mostly share their energy, and so this work.
func (f *Family) linesInUnits(e energy) unitLines {
	f.unitsMutex.Lock()
	defer f.unitsMutex.Unlock()
	known, isKnown := f.unitLines[e.base()]
	if isKnown {
		return known
	}
	space := &shape.Space{Loops: f.Loops(), Gram: []rational.Vector{{rational.Int(1)}}}
	vector := func(i int) int { return (i + space.Loops) % space.Vectors() } // A space has the velocity last.
	var list []shape.Line
	for i, l := range f.hqet {
		u, line := f.inUnits(i, e), space.NewLine(rational.Number{})
		for k, t := range l.Terms {
			space.AddProduct(line, u.coefficients[k], vector(t.Left), vector(t.Right))
		}
		if u.err == nil && l.dimension() > 0 {
			u.propagator, u.factor = asPropagator(space, line, vector(l.Terms[0].Left))
		} else if u.err == nil {
			u.factor = line[space.Products()]
		}
		known.lines, list = append(known.lines, u), append(list, line)
	}
	geometry, _ := shape.NewFamily(space, list, nil) // The paper's limits are the tighter ones.
	known.list = geometry.List
	f.unitLines[e.base()] = known
	return known
}

// inUnits sets −2ω = 1. A symbol is replaced by its value there, and a number is scaled out of the momenta.
func (f *Family) inUnits(line int, e energy) unitLine {
	u := unitLine{slot: -1}
	for k, t := range f.hqet[line].Terms {
		exponent := t.dimension()
		switch {
		case t.Power != 0 && t.Symbol != e.symbol:
			u.err = f.refuse(line, "depends on %s, a second scale beside the residual energy", t.Symbol)
		case e.symbol != "" && k > 0 && u.weight != t.dimension()+t.Power:
			u.err = f.refuse(line, "adds terms of different mass dimensions, if %s is an energy", e.symbol)
		case e.symbol != "":
			u.weight, exponent = t.dimension()+t.Power, -t.Power
		case e.isOne():
			u.weight = f.restoredWeight(line)
		}
		u.coefficients = append(u.coefficients, rational.FromRat(t.Coefficient).Mul(e.factor.Pow(exponent)))
	}
	return u
}

// checkLight refuses a denominator that is quadratic in the loop momenta but has other terms too.
func (f *Family) checkLight(line int) error {
	terms := f.hqet[line].Terms
	if slices.ContainsFunc(terms, func(t Monomial) bool { return t.dimension() == 1 }) {
		return f.refuse(line, "is neither light nor heavy: it has both a square of momenta and a product with %s", f.Definition.Velocity)
	}
	if slices.ContainsFunc(terms, func(t Monomial) bool { return t.dimension() == 0 }) {
		return f.refuse(line, "has a mass")
	}
	return nil
}

// asPropagator writes a line that checkLight accepts as a multiple of 1 − 2q·v or of −q². The factor is 0 if it is
// neither, or if q is too long for any diagram. Of ±q in a square, it takes that along the gradient by one loop momentum.
func asPropagator(space *shape.Space, line shape.Line, loop int) (l lines.Line, factor rational.Number) {
	const longest = 1 << 12
	p, factor := space.Normalize(line)
	q := p.Momentum
	switch {
	case p.Kind == shape.Square && q[loop].Sign() == factor.Sign():
		q = q.Times(rational.Int(-1))
	case p.Kind == shape.Square:
	case p.Kind == shape.Heavy && p.Line[space.Products()].Equal(rational.Int(1)):
		l.Kind = lines.KindHeavy
		for i := range space.Loops {
			q = append(q, space.Gradient(p.Line, i)[space.Loops].Mul(rational.New(-1, 2)))
		}
	default:
		return l, rational.Number{}
	}
	for i, component := range q[:space.Loops] {
		n, fits := component.Int64()
		if !fits || max(n, -n) > longest {
			return l, rational.Number{}
		}
		l.Momentum[i+1] = int(n)
	}
	return l, factor
}

package custom

import (
	"math/big"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// An energy is −2ω: a positive number, or a multiple of a symbol, which is negative unless the symbol is positive.
type energy struct {
	factor *big.Rat
	symbol string
}

func (e energy) equal(other energy) bool {
	return e.symbol == other.symbol && e.factor.Cmp(other.factor) == 0
}

func (e energy) isOne() bool { return e.equal(energy{factor: big.NewRat(1, 1)}) }

func (e energy) base() feynman.Base {
	b := feynman.Base{Numerator: e.factor.Num().Int64(), Denominator: e.factor.Denom().Int64(), Symbol: e.symbol}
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

// direction returns the shortest integer vector along the line's scalar products with the vector of that number.
// It fails if the components are too large for any diagram.
func (l Line) direction(with int) (q lines.Vector, ok bool) {
	const largest = 1 << 12
	var components [len(q)]big.Rat
	above, below := new(big.Int), big.NewInt(1)
	for _, t := range l.Terms {
		if t.Right == 0 || t.Left != with && t.Right != with {
			continue
		}
		c := components[t.Left+t.Right-with].Set(t.Coefficient)
		if t.Left == t.Right {
			c.Add(c, c) // as in a gradient
		}
		above.GCD(nil, nil, above, c.Num())
		shared := new(big.Int).GCD(nil, nil, below, c.Denom())
		below.Quo(below, shared).Mul(below, c.Denom())
	}
	length := new(big.Rat).SetFrac(above, below)
	for i := range q {
		n := components[i].Quo(&components[i], length).Num()
		if n.CmpAbs(big.NewInt(largest)) > 0 {
			return q, false
		}
		q[i] = int(n.Int64())
	}
	return q, true
}

// energyOf returns the residual energy of a heavy line.
func (f *Family) energyOf(line int) (energy, error) { return f.energies[line]() }

func (f *Family) findEnergyOf(line int) (energy, error) {
	l := f.hqet[line]
	constants := l.constants()
	switch {
	case len(constants) == 0:
		return energy{}, f.refuse(line, "is a heavy line without residual energy")
	case len(constants) > 1:
		return energy{}, f.refuse(line, "has a residual energy that is a sum: only one number or one symbol can be taken")
	}
	constant, moving := constants[0], l.Terms[slices.IndexFunc(l.Terms, func(t Monomial) bool { return t.dimension() > 0 })]
	var length rational.Number
	for _, t := range l.Terms {
		if t.dimension() > 0 {
			length = rational.GCD(length, rational.FromRat(t.Coefficient))
		}
	}
	e := energy{factor: new(big.Rat).Quo(constant.Coefficient, length.Rat())}
	e.factor.Abs(e.factor).Add(e.factor, e.factor)
	switch {
	case max(e.factor.Num().BitLen(), e.factor.Denom().BitLen()) > 62:
		return e, f.refuse(line, "has a residual energy with more than 18 digits")
	case constant.Power == 0 && moving.Power == 0:
	case constant.Power != moving.Power+1:
		return e, f.refuse(line, "has a residual energy that is not a number or a multiple of one symbol")
	case constant.Power != 0:
		e.symbol = constant.Symbol
	default:
		e.symbol = moving.Symbol
	}
	if e.symbol != "" && !f.isPositive(e.symbol) {
		e.factor.Neg(e.factor)
	}
	return e, nil
}

// A unitLine is a line in the rule set's units, where −2ω = 1.
type unitLine struct {
	terms  []Monomial // without symbols
	weight int        // the power of −2ω that was taken out
	err    error      // why the line has no such form

	// A denominator is factor times the sector's line at slot. A line without momenta is factor alone.
	factor *big.Rat
	slot   int
	// asPropagator is propagator, worked out once for all sectors.
	asPropagator func() (lines.Line, *big.Rat)
}

// linesInUnits returns inUnits of every line. Sectors mostly share their energy, and so this work.
func (f *Family) linesInUnits(e energy) []unitLine {
	f.unitsMutex.Lock()
	defer f.unitsMutex.Unlock()
	base := e.base()
	if f.unitLines[base] == nil {
		for i := range f.hqet {
			u := f.inUnits(i, e)
			u.asPropagator = sync.OnceValues(Line{Terms: u.terms}.propagator)
			f.unitLines[base] = append(f.unitLines[base], u)
		}
	}
	return slices.Clone(f.unitLines[base])
}

// inUnits sets −2ω = 1. A symbol is replaced by its value there, and a number is scaled out of the momenta.
func (f *Family) inUnits(line int, e energy) unitLine {
	u, l := unitLine{slot: -1}, f.hqet[line]
	for k, t := range l.Terms {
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
		c := new(big.Rat).Mul(t.Coefficient, power(e.factor, exponent))
		u.terms = append(u.terms, Monomial{Coefficient: c, Left: t.Left, Right: t.Right})
	}
	if u.err == nil && l.dimension() == 0 && len(u.terms) == 1 {
		u.factor = u.terms[0].Coefficient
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

// propagator writes a denominator in units as a multiple of 1 − 2q·v or of −q². The factor is nil if it is neither.
func (l Line) propagator() (p lines.Line, factor *big.Rat) {
	p.Kind = lines.KindHeavy
	with := 0
	if l.dimension() == 2 {
		p.Kind, with = lines.KindLight, l.Terms[0].Left
	}
	q, ok := l.direction(with)
	for _, p.Momentum = range []lines.Vector{q, q.Negated()} {
		terms := termsOf(p.Form())
		if !ok || len(terms) != len(l.Terms) {
			break
		}
		if factor := ratio(l.Terms, terms); factor != nil {
			return p, factor
		}
	}
	return p, nil
}

// ratio returns a/b if that is a number, and otherwise nil. The sums have equally many terms.
func ratio(a, b []Monomial) *big.Rat {
	var common *big.Rat
	for _, t := range a {
		i := slices.IndexFunc(b, func(u Monomial) bool { return u.Left == t.Left && u.Right == t.Right })
		if i < 0 {
			return nil
		}
		r := new(big.Rat).Quo(t.Coefficient, b[i].Coefficient)
		if common != nil && r.Cmp(common) != 0 {
			return nil
		}
		common = r
	}
	return common
}

// termsOf writes out the form of a line in which v² does not occur.
func termsOf(f lines.Form) []Monomial {
	var terms []Monomial
	f.Matrix[0][0] = f.Constant
	for left, row := range f.Matrix {
		for right := left; right < len(row); right++ {
			if times := row[right] * (1 + min(right-left, 1)); times != 0 {
				terms = append(terms, Monomial{Coefficient: big.NewRat(int64(times), 1), Left: left, Right: right})
			}
		}
	}
	return terms
}

func power(x *big.Rat, exponent int) *big.Rat {
	if exponent < 0 {
		x, exponent = new(big.Rat).Inv(x), -exponent
	}
	n := big.NewInt(int64(exponent))
	return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), n, nil), new(big.Int).Exp(x.Denom(), n, nil))
}

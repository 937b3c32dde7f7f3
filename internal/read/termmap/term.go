package termmap

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// A loopTerm is a summand without loop momenta, times the integral of some powers of lines.
type loopTerm struct {
	algebra.Summand
	powers  powers
	loops   loopSet // those that occur in it, even if they cancel; none if it is no integrand
	pattern *pattern
	// excess is the dimension that the term had as it was written, less that of its powers.
	excess int
	// lacksCut tells that a cut line has no positive power, so that the term is 0.
	lacksCut bool
}

func (t *loopTerm) refuse(format string, arguments ...any) error {
	var list []custom.Line
	var indices []int
	for _, p := range t.powers {
		list = append(list, p.stated().Line)
		indices = append(indices, p.index)
	}
	cause := fmt.Sprintf("cannot map the term %.300s: ", custom.Integrand(list, indices)) + fmt.Sprintf(format, arguments...)
	return &algebra.TermError{Place: t.Place, Cause: cause}
}

// scale multiplies the term by number^n.
func (t *loopTerm) scale(number *big.Rat, n int) {
	above, below := number.Num(), number.Denom()
	if n < 0 {
		above, below = below, above
	}
	t.Numerator = timesPower(t.Numerator, above, max(n, -n))
	t.Denominator = timesPower(t.Denominator, below, max(n, -n))
}

// timesPower returns p·base^n, where a nil p is 1.
func timesPower(p poly.Poly, base *big.Int, n int) poly.Poly {
	if base.BitLen() == 1 && (base.Sign() > 0 || n%2 == 0) {
		return p
	}
	power := poly.Poly{new(big.Int).Exp(base, big.NewInt(int64(n)), nil)}
	if p == nil {
		return power
	}
	return p.Mul(power)
}

// multiply multiplies the term by a^n.
func (t *loopTerm) multiply(a *atom, n int) {
	t.powers = t.powers.times(a.line, -n)
	if a.factor != nil {
		t.scale(a.factor, n)
	}
}

// split takes the atoms out of a summand.
func (m *Mapper) split(summand *algebra.Summand) (t loopTerm, err error) {
	t.Summand = *summand
	symbols := summand.Factor.Symbols
	t.powers = make(powers, 0, len(symbols))
	for len(symbols) > 0 && symbols[0].IsAtom() {
		a := m.atomOf(symbols[0])
		t.multiply(a, symbols[0].Power)
		t.loops |= a.line.loops
		t.lacksCut = t.lacksCut || a.line.isCut() && symbols[0].Power >= 0
		symbols = symbols[1:]
	}
	t.Factor.Symbols = symbols
	if m.Moves(&t.Factor) {
		return t, &algebra.TermError{Place: t.Place, Cause: "cannot map this term: " + m.whyNoLine(&t.Factor)}
	}
	return t, nil
}

// whyNoLine says what is wrong with a factor that has a loop momentum outside the atoms.
func (m *Mapper) whyNoLine(factor *amplitude.Factor) string {
	const bare = "the loop momentum %s stands outside a scalar product; write its square as %[1]s.%[1]s"
	i := slices.IndexFunc(factor.Symbols, m.moves)
	if i < 0 {
		k := slices.IndexFunc(factor.Scale, func(p feynman.ScalePower) bool { return m.moving[p.Base.Symbol] })
		return fmt.Sprintf(bare, factor.Scale[k].Base.Symbol)
	}
	switch p := factor.Symbols[i]; {
	case p.Node == nil:
		return fmt.Sprintf(bare, p.Symbol)
	case p.Node.Kind == amplitude.GroupNode:
		return fmt.Sprintf("the denominator %.200s is not linear in the scalar products, with rational numbers and symbols as coefficients", p.Symbol)
	case p.Node.Kind == amplitude.PowerNode:
		return fmt.Sprintf("%.200s has a loop momentum, and its exponent is no integer", p.Symbol)
	case p.Node.Holds(m.isPartial):
		return fmt.Sprintf("%.200s has only some components of a loop momentum, and integrands need all D dimensions of it", p.Symbol)
	case p.Node.Kind == amplitude.CallNode && !m.hasLooseLoop(p.Node):
		return fmt.Sprintf("%.200s is a function of a loop momentum's scalar products, which can only be added, multiplied and divided; "+
			"write a denominator as den(…)", p.Symbol)
	default:
		return fmt.Sprintf("%.200s has a loop momentum outside a scalar product; contract all indices, and take all traces first; "+
			"a free vector can stand for an open index, as a does in k.a or SPD[k, a]", p.Symbol)
	}
}

// partialHeads are FeynCalc's functions of the spatial, the temporal, the transverse or the last D − 4 components of a vector.
var partialHeads = strings.Fields(`SPE FVE GSE CSP CSPD CSPE CV CVD CVE CFAD TC CartesianMomentum TemporalMomentum
	SPLP SPLN SPLR SPLPD SPLND SPLRD LightConePerpendicularComponent`)

func (m *Mapper) isPartial(n *amplitude.Node) bool {
	return n.Kind == amplitude.CallNode && slices.Contains(partialHeads, n.Text) && m.HoldsLoop(n)
}

// hasLooseLoop reports whether a loop momentum stands outside all scalar products.
func (m *Mapper) hasLooseLoop(n *amplitude.Node) bool {
	return !IsProduct(n) && (m.IsLoop(n.Text) || slices.ContainsFunc(n.Parts, m.hasLooseLoop))
}

// isScaleless reports whether nothing in the denominators has a dimension, or a loop momentum stands in none.
func (t *loopTerm) isScaleless(loops loopSet) bool {
	hasScale := false
	for _, p := range t.powers {
		if p.index > 0 {
			hasScale = hasScale || !p.isHomogeneous
			loops &^= p.loops
		}
	}
	return !hasScale || loops != 0
}

// freeVector returns a vector that multiplies a loop momentum in one of the term's lines but in no denominator, or "".
func (t *loopTerm) freeVector(l *line) string {
	for _, vector := range l.externals {
		if !slices.ContainsFunc(t.powers, func(p power) bool { return p.index > 0 && slices.Contains(p.externals, vector) }) {
			return vector
		}
	}
	return ""
}

// appendScalars appends terms that add up to t, and that each are an integral of the vectors in their denominators.
func (m *Mapper) appendScalars(terms []loopTerm, t loopTerm) ([]loopTerm, error) {
	if !slices.ContainsFunc(t.powers, t.sumsToOpen()) {
		return m.appendAveraged(terms, t)
	}
	return m.appendOpened(terms, t, t.sumsToOpen())
}

// appendOpened multiplies out some of the sums in a numerator, and then averages.
func (m *Mapper) appendOpened(terms []loopTerm, t loopTerm, chosen func(power) bool) ([]loopTerm, error) {
	opened, err := m.multiplyOut(t, chosen)
	for i := 0; i < len(opened) && err == nil; i++ {
		terms, err = m.appendAveraged(terms, opened[i])
	}
	return terms, err
}

// sumsToOpen tells which sums in the numerator are multiplied out here. The others become lines of the family, and
// are expanded only in the lines that the reduction works with. That is not worth a line if their degree is low.
func (t *loopTerm) sumsToOpen() func(power) bool {
	const worthLines = 4
	degree := 0
	for _, p := range t.powers {
		if p.index < 0 && !p.isProduct {
			degree -= p.index
		}
	}
	return func(p power) bool {
		return p.index < 0 && !p.isProduct && (degree < worthLines || p.hasOthers || len(t.powers) > feynman.MaxIndices || t.freeVector(p.line) != "")
	}
}

// appendFitted appends a term whose lines must fit into one family.
func (m *Mapper) appendFitted(terms []loopTerm, t loopTerm) ([]loopTerm, error) {
	if len(t.powers) > feynman.MaxIndices {
		return nil, t.refuse("it has %d distinct denominators and scalar products, and the limit is %d", len(t.powers), feynman.MaxIndices)
	}
	return append(terms, t), nil
}

// mostProducts bounds one step of multiplying out a numerator.
const mostProducts = 1 << 20

// multiplyOut returns the terms of t, once the chosen numerators are written in single scalar products.
// A sum with numbers alone is a line, and passes its dimension on. In any other, each term has its own.
func (m *Mapper) multiplyOut(t loopTerm, chosen func(power) bool) ([]loopTerm, error) {
	var lines, others, rest powers
	for _, p := range t.powers {
		switch {
		case !chosen(p):
			rest = append(rest, p)
		case p.hasOthers:
			others = append(others, p)
		default:
			lines = append(lines, p)
		}
	}
	ofLines, fits := lines.expanded()
	ofOthers, alsoFits := others.expanded()
	if !fits || !alsoFits || len(ofLines)*len(ofOthers) > mostProducts {
		return nil, t.refuse("its numerator is too large to multiply out")
	}
	t.powers = rest
	var terms []loopTerm
	for _, u := range m.times(t, ofOthers) {
		terms = append(terms, m.timesInPlaceOf(u, ofLines, lines)...)
	}
	return terms, nil
}

// expanded multiplies out a product of numerators, unless it is too large.
func (p powers) expanded() (product momenta.Polynomial, fits bool) {
	product = momenta.Integer(1)
	for _, q := range p {
		for n := range -q.index {
			if n == feynman.MaxIndex || len(product)*len(q.form) > mostProducts {
				return nil, false
			}
			product = product.Times(q.form)
		}
	}
	return product, true
}

// timesInPlaceOf is times for a polynomial that replaces some numerators. Each term keeps their dimension.
func (m *Mapper) timesInPlaceOf(t loopTerm, numerator momenta.Polynomial, replaced powers) []loopTerm {
	terms := m.times(t, numerator)
	for i := range terms {
		terms[i].excess += t.powers.dimension() + replaced.dimension() - terms[i].powers.dimension()
	}
	return terms
}

// times returns the terms of t times a polynomial in symbols and scalar products.
func (m *Mapper) times(t loopTerm, numerator momenta.Polynomial) []loopTerm {
	var terms []loopTerm
	for number, names := range numerator.Terms() {
		u := t
		u.powers = slices.Clone(t.powers)
		u.scale(number, 1)
		var others amplitude.Monomial
		for _, p := range names {
			if m.isMovingProduct(p.Symbol) {
				u.multiply(m.productAtom(p.Symbol), p.Power)
			} else {
				others = append(others, p)
			}
		}
		u.Factor.Symbols = u.Factor.Symbols.Times(momenta.Carried(others))
		terms = append(terms, u)
	}
	return terms
}

func (m *Mapper) productAtom(name string) *atom {
	if known := m.byForm[lineKey{text: name}]; known != nil {
		return known
	}
	return m.newAtom(momenta.Variable(name), 0)
}

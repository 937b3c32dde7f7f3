package shape

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A cut line D with the index n is [(D − i0)⁻ⁿ − (D + i0)⁻ⁿ]/2πi, which is δ(D) for n = 1 and 0 for n ≤ 0. It obeys the
// identities of an uncut line, so a cut only removes sectors and symmetries. As δ is even, c·D gives sign(c)·c⁻ⁿ.
//
// A cut square also has θ(q⁰), which U + F does not see. If the momenta of some cut squares add up to an external one,
// the kinematics decide the sign of their energies, and every symmetry keeps it. For any other, the canonical form is
// that of D + q·t, with a further external vector t that points to the future.

// IsCut reports whether a line of this kind is cut.
func (k Kind) IsCut() bool { return k >= Delta }

// IsCut reports whether the side is that of a cut line.
func (s Side) IsCut() bool { return s == Cut || s == CutBackward }

// Cut returns the cut lines. Every integral that lacks one of them is 0.
func (l *List) Cut() lines.Mask { return l.cut }

// Deltas returns the cut lines that are no squares.
func (l *List) Deltas() lines.Mask { return l.OfKind(Delta) }

// OfKind returns the lines of one kind.
func (l *List) OfKind(kind Kind) (chosen lines.Mask) {
	for i, p := range l.Propagators {
		if p.Kind == kind {
			chosen |= 1 << i
		}
	}
	return chosen
}

// cutSide returns the side of a cut square with this momentum.
func cutSide(q rational.Vector) Side {
	if q != nil && q[q.First()].Sign() < 0 {
		return CutBackward
	}
	return Cut
}

// normalizeCut writes a cut line as a multiple of a propagator.
func (s *Space) normalizeCut(line Line, side Side) (p Propagator, factor rational.Number) {
	p, factor = s.normalize(line, Unstated)
	if p.Momentum != nil {
		p.Kind = CutSquare
		if cutSide(p.Momentum) != side {
			p.Momentum = p.Momentum.Times(rational.Int(-1))
		}
		return p, factor
	}
	if first := p.Line.First(); p.Kind == Oriented && first >= 0 && p.Line[first].Sign() < 0 {
		p.Line, factor = p.Line.Times(rational.Int(-1)), factor.Neg()
	}
	p.Kind = Delta
	return p, factor
}

// markFinalStates finds the cut squares that are final states: those whose momenta, with some signs, add up to an
// external one, and which are in no other such sum. If that momentum is time-like, it turns those round that were
// written with the other sign, since no other program gives that sign a meaning. It returns the states that had any.
func (s *Space) markFinalStates(propagators []Propagator) (turned lines.Mask) {
	var seen, shared lines.Mask
	sums := s.externalSums(propagators)
	for _, weights := range sums {
		shared |= seen & support(weights)
		seen |= support(weights)
	}
	for _, weights := range sums {
		total := make(rational.Vector, s.Vectors())
		var backward lines.Mask
		for i := range support(weights).All() {
			total.AddMultiple(weights[i], propagators[i].Momentum)
			if weights[i].Sign() < 0 {
				backward |= 1 << i
			}
		}
		mass := s.dot(total, total)[s.Products()]
		if support(weights)&shared != 0 || mass.IsZero() || backward != 0 && !isPositive(mass) {
			continue
		}
		for i := range support(weights).All() {
			propagators[i].Kind = FinalState
		}
		if backward != 0 && total[total.First()].Sign() < 0 {
			backward ^= support(weights)
		}
		for i := range backward.All() {
			propagators[i].Momentum = propagators[i].Momentum.Times(rational.Int(-1))
			turned |= support(weights)
		}
	}
	return turned
}

// externalSums returns a basis of the sums of the cut squares' momenta that have no loop momentum, as weights by line.
// The last weight of each is 1.
func (s *Space) externalSums(propagators []Propagator) (sums []rational.Vector) {
	span := rational.NewSpan(s.Loops)
	var independent []int
	for last, p := range propagators {
		if p.Kind != CutSquare {
			continue
		}
		if span.Add(p.Momentum) {
			independent = append(independent, last)
			continue
		}
		weights, _ := span.Express(p.Momentum)
		sum := rational.Unit(len(propagators), last)
		for k, i := range independent {
			sum[i] = weights[k].Neg()
		}
		sums = append(sums, sum)
	}
	return sums
}

func support(weights rational.Vector) (mask lines.Mask) {
	for i, weight := range weights {
		if !weight.IsZero() {
			mask |= 1 << i
		}
	}
	return mask
}

func isPositive(x rational.Number) bool { return x.Sign() > 0 && x.HasOneSign() }

func (s *Space) dot(a, b rational.Vector) Line {
	line := s.NewLine(rational.Number{})
	s.AddDot(line, rational.Int(1), a, b)
	return line
}

// withEnergies returns the list whose polynomials are compared: that with q·t added to each line of the kind CutSquare.
func (l *List) withEnergies() *List {
	directed := l.OfKind(CutSquare)
	if directed == 0 {
		return l
	}
	space, energies := &Space{Loops: l.Space.Loops}, make(rational.Vector, len(l.Space.Gram))
	for i, row := range l.Space.Gram {
		energies[i] = rational.Symbol(energyName(l.Space.Names[i]), false)
		space.Gram = append(space.Gram, append(slices.Clip(row), energies[i]))
	}
	space.Gram = append(space.Gram, append(energies, rational.Symbol("t^2", false)))
	var routing Routing
	for i := range space.Vectors() {
		routing = append(routing, rational.Unit(space.Vectors(), i))
	}
	propagators := make([]Propagator, len(l.Propagators))
	for i, p := range l.Propagators {
		propagators[i].Line = l.Space.rerouteInto(space, p.Line, routing)
		if directed.Has(i) {
			space.AddDot(propagators[i].Line, rational.Int(1), p.Momentum, routing[len(routing)-1])
		}
	}
	return newList(space, propagators)
}

// energyName names the product of t with an external vector, or with the sum of several.
func energyName(vectors ...string) string {
	return "t." + strings.Join(slices.Sorted(slices.Values(vectors)), "+")
}

// comparedPolynomial returns the polynomial of a sector's canonical form. The energies of the external vectors in it are
// unrelated, unless their sum is time-like. Then t is a multiple of that sum, so that symmetries may exchange them.
func (l *List) comparedPolynomial(sector lines.Mask) polynomial {
	space, p := l.Space, l.compared().polynomialAbove(sector).within(sector)
	if l.compared() == l {
		return p
	}
	var names []string
	t := make(rational.Vector, space.Vectors())
	for i, name := range space.Names {
		hasEnergy := func(t term) bool { return !t.coefficient.Derivative(energyName(name)).IsZero() }
		if slices.ContainsFunc(p, hasEnergy) {
			names, t[space.Loops+i] = append(names, name), rational.Int(1)
		}
	}
	if len(names) < 2 || !isPositive(space.dot(t, t)[space.Products()]) {
		return p
	}
	for i, name := range space.Names {
		energy := space.dot(t, rational.Unit(len(t), space.Loops+i))[space.Products()].Mul(rational.Symbol(energyName(names...), false))
		for k := range p {
			p[k].coefficient = p[k].coefficient.Substitute(energyName(name), energy)
		}
	}
	return slices.DeleteFunc(p, func(t term) bool { return t.coefficient.IsZero() })
}

// Reflected returns the list with the opposite sign of some lines of the kind Delta.
// That multiplies an integral by −1 for each dot on them.
func (l *List) Reflected(deltas lines.Mask) *List {
	propagators := slices.Clone(l.Propagators)
	for i := range deltas.All() {
		propagators[i].Line = propagators[i].Line.Times(rational.Int(-1))
	}
	return newList(l.Space, propagators)
}

// keepsItsSign reports whether a line is, on the cut, a multiple of the product of a cut momentum with another such or
// with an external vector, where neither is space-like. It then has no pole inside the phase space, and its i0 is idle.
func (l *List) keepsItsSign(line int) bool {
	space := l.Space
	isCausal := func(square rational.Number) bool { return square.IsZero() || isPositive(square) }
	var causal []rational.Vector
	for i := range (l.cut &^ l.Deltas()).All() {
		if p := l.Propagators[i]; isCausal(p.Line[space.Products()].Add(space.dot(p.Momentum, p.Momentum)[space.Products()])) {
			causal = append(causal, p.Momentum)
		}
	}
	for i, row := range space.Gram {
		if isCausal(row[i]) {
			causal = append(causal, rational.Unit(space.Vectors(), space.Loops+i))
		}
	}
	for k, a := range causal {
		for _, b := range causal[:k] {
			span := rational.NewSpan(space.Products() + 1)
			for i := range l.cut.All() {
				span.Add(l.Propagators[i].Line)
			}
			span.Add(space.dot(a, b))
			if _, isMultiple := span.Express(l.Propagators[line].Line); isMultiple {
				return true
			}
		}
	}
	return false
}

// forbids reports whether the cut keeps the momenta out of the region of a rapidity divergence. That is certain if a
// line of the kind Delta grows there, and its parameter is a simple factor of just one term of the facet. The integral
// over that parameter, which takes both signs, is then a delta function of other parameters that are not 0.
func (l *List) forbids(region *ray, facet polynomial) bool {
	for i := range l.Deltas().All() {
		var parameter ray
		parameter.powers[i] = 1
		var occurrences int64
		for _, t := range facet {
			occurrences += parameter.powerOf(t.monomial)
		}
		if region.powers[i] > 0 && occurrences == 1 {
			return true
		}
	}
	return false
}

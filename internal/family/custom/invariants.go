package custom

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// Invariants returns the symbols of an open job, in order.
func (s *Set) Invariants() []string { return slices.Sorted(maps.Keys(s.signs)) }

// Sign returns that of an invariant in an open job, or 0 for any other name.
func (s *Set) Sign(invariant string) int { return s.signs[invariant] }

// symbol returns a symbol as a number, with its sign.
func (f *Family) symbol(name string) rational.Number {
	return rational.Symbol(name, f.signOf(name) < 0)
}

// settleSigns gives a sign to each symbol in some new families of an open job. The earlier signs stay, since
// numbers hold them. Any other is settled by the first step that speaks of it.
func settleSigns(earlier signs, fresh []*Family) {
	shared := signs{}
	maps.Copy(shared, earlier)
	for _, f := range fresh {
		f.shared = shared
	}
	steps := []func(*Family){
		(*Family).takeDeclaredSigns, (*Family).takeStatedSigns, (*Family).takeSignsOfSquares, (*Family).takeSignOfW,
		(*Family).takeSignsOfRatios,
		(*Family).takeEnergySigns, (*Family).takeSignsInSums, (*Family).takeOtherSigns,
	}
	for _, step := range steps {
		for _, f := range fresh {
			step(f)
		}
	}
}

// settle gives a symbol a sign, unless it has one.
func (s signs) settle(symbol string, sign int) {
	if s[symbol] == 0 {
		s[symbol] = sign
	}
}

func (f *Family) takeDeclaredSigns() {
	for _, symbol := range f.Definition.Symbols() {
		if slices.Contains(f.Definition.Positive, symbol) {
			f.shared.settle(symbol, 1)
		}
	}
}

func (f *Family) takeStatedSigns() {
	for symbol, sign := range f.stated {
		f.shared.settle(symbol, sign)
	}
}

// heavySquare returns the square of the one external vector in a linear line with a constant. It is nil for any other
// line, and unless it is the square of a fraction times a power of at most one symbol.
func (f *Family) heavySquare(line int) *Monomial {
	d := &f.Definition
	externals := d.externalsOf(1 << line)
	if d.Lines[line].dimension() != 1 || len(d.Lines[line].constants()) == 0 || len(externals) != 1 {
		return nil
	}
	square := d.Gram[externals[0]][externals[0]].Terms
	if len(square) != 1 || !square[0].Function.IsZero() || Length(square[0].Coefficient) == nil {
		return nil
	}
	return &square[0]
}

// takeSignsOfSquares makes the momentum of a heavy line time-like.
func (f *Family) takeSignsOfSquares() {
	for i := range f.denominators().All() {
		if square := f.heavySquare(i); square != nil && square.Power != 0 {
			f.shared.settle(square.Symbol, 1)
		}
	}
}

// takeSignOfW makes a w negative if it stands in the constant of any linear line.
func (f *Family) takeSignOfW() {
	hasW := func(t Monomial) bool { return slices.Contains(t.symbols(), feynman.Energy.Symbol) }
	for i := range f.denominators().All() {
		if l := f.Definition.Lines[i]; l.dimension() == 1 && slices.ContainsFunc(l.constants(), hasW) {
			f.shared.settle(feynman.Energy.Symbol, -1)
		}
	}
}

// loneEnergies yields the heavy denominators whose constant is one term, and that term as [Line.residual] gives it.
func (f *Family) loneEnergies(yield func(Line, Monomial) bool) {
	for i := range f.denominators().All() {
		l := f.Definition.Lines[i]
		if constant, isSingle := l.residual(); isSingle && f.heavySquare(i) != nil && !yield(l, constant) {
			return
		}
	}
}

// takeSignsOfRatios is for a heavy line that is written like another with a number, as x − 2k·v is beside 1 − 2l·v.
// Its symbol is a ratio of energies, so the two constants have one sign.
func (f *Family) takeSignsOfRatios() {
	for model, number := range f.loneEnergies {
		if slices.ContainsFunc(model.Terms, func(t Monomial) bool { return len(t.symbols()) > 0 }) {
			continue
		}
		for l, constant := range f.loneEnergies {
			sign, isAlike := rational.FromRat(constant.Coefficient).Quo(rational.FromRat(number.Coefficient)).Int64()
			if constant.Power == 1 && isAlike && max(sign, -sign) == 1 && l.content().Equal(model.content()) {
				f.shared.settle(constant.Symbol, int(sign))
			}
		}
	}
}

// takeEnergySigns makes a symbol negative if it is the whole residual energy of a heavy line.
func (f *Family) takeEnergySigns() {
	for _, constant := range f.loneEnergies {
		if constant.Power == 1 {
			f.shared.settle(constant.Symbol, -1)
		}
	}
}

// takeSignsInSums gives the lone symbols in a sum of energies the sign of the first term that has one. Without such
// a term, the first symbol is negative. A stated i0 comes before both.
func (f *Family) takeSignsInSums() {
	for i := range (f.denominators() &^ f.Cut()).All() {
		l := f.Definition.Lines[i]
		constants, sign := l.constants(), -l.Side
		if len(constants) < 2 || f.heavySquare(i) == nil {
			continue
		}
		for _, t := range constants {
			if sign == 0 && !slices.ContainsFunc(t.symbols(), func(name string) bool { return f.shared[name] == 0 }) {
				sign = t.at(f.symbol).Sign()
			}
		}
		for _, t := range constants {
			if t.Power != 1 {
				continue
			}
			if sign == 0 {
				sign = -t.Coefficient.Sign()
			}
			f.shared.settle(t.Symbol, sign*t.Coefficient.Sign())
		}
	}
}

func (f *Family) takeOtherSigns() {
	for _, symbol := range f.Definition.Symbols() {
		f.shared.settle(symbol, 1)
	}
}

// openSigns tells the signs that the i0 of linear lines rest on in an open job, unless the user has declared them.
// Those of lone residual energies are told in any job.
func (f *Family) openSigns(present lines.Mask) (assumptions []Assumption) {
	if !f.Definition.IsOpen {
		return nil
	}
	isDeclared := func(s mpoly.Symbol) bool { return slices.Contains(f.Definition.Positive, s.Name) }
	for i := range present.All() {
		l := f.Definition.Lines[i]
		if l.dimension() != 1 || l.Cut {
			continue
		}
		var length rational.Number
		for _, c := range f.coefficientsOfVectors(l) {
			length = rational.GCD(length, c)
		}
		numbers := []rational.Number{length}
		if e, err := f.energyOf(i); f.hqet[i].Unusable != "" || err != nil || e.factor.Sign() > 0 {
			numbers = append(numbers, f.constantOf(l))
		}
		for _, number := range numbers {
			isPlain := number.HasOneSign() && (l.Side != 0 || !slices.ContainsFunc(number.Symbols(), func(s mpoly.Symbol) bool { return !isDeclared(s) }))
			if !isPlain {
				assumptions = append(assumptions, Assumption{f.placeOf(i), signText(number)})
			}
		}
	}
	return assumptions
}

// coefficientsOfVectors returns what multiplies each scalar product in a line.
func (f *Family) coefficientsOfVectors(l Line) map[[2]int]rational.Number {
	sums := map[[2]int]rational.Number{}
	for _, t := range l.Terms {
		if vectors := [2]int{t.Left, t.Right}; t.dimension() > 0 {
			sums[vectors] = sums[vectors].Add(t.at(f.symbol))
		}
	}
	return sums
}

// signText is the same for all multiples of a symbolic number by a fraction.
func signText(number rational.Number) string {
	above, below := number.Fraction()
	number = primitive(above).Quo(primitive(below))
	text := fmt.Sprintf("%v is taken to be %s", number, map[int]string{1: "positive", -1: "negative"}[number.Sign()])
	if !number.HasOneSign() {
		text += "; for the other sign, write it with --set in symbols whose signs settle it"
	}
	return text
}

// primitive returns the multiple of a polynomial that has coprime coefficients, of which the highest is positive.
func primitive(p mpoly.Poly) rational.Number {
	content := new(big.Int)
	for coefficient := range p.Terms() {
		content.GCD(nil, nil, content, coefficient)
	}
	return rational.FromFraction(p, mpoly.Integer(content.Mul(content, big.NewInt(int64(p.LeadingSign())))))
}

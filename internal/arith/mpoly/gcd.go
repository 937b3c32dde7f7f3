package mpoly

import (
	"crypto/sha256"
	"encoding/binary"
	"iter"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/ff"
)

// Quo returns p/q, if that is a polynomial. The divisor must not be 0.
func (p Poly) Quo(q Poly) (quotient Poly, exact bool) {
	s, hasSymbol := firstOf(p, q)
	switch {
	case p.IsZero() || q.IsOne():
		return p, true
	case !hasSymbol:
		whole, rest := new(big.Int).QuoRem(p.integer, q.integer, new(big.Int))
		return Integer(whole), rest.Sign() == 0
	}
	rest, divisor := slices.Clone(p.by(s)), q.by(s)
	degree := len(divisor) - 1
	coefficients := make([]Poly, max(len(rest)-degree, 0))
	for power := range slices.Backward(coefficients) {
		if coefficients[power], exact = rest[power+degree].Quo(divisor[degree]); !exact {
			return Poly{}, false
		}
		for i, c := range divisor[:degree] {
			rest[power+i] = rest[power+i].Sub(c.Mul(coefficients[power]))
		}
	}
	return in(s, coefficients), in(s, rest[:min(degree, len(rest))]).IsZero()
}

// GCD returns the greatest common divisor, whose highest term is positive. It is 0 if both are.
func GCD(p, q Poly) Poly {
	common := gcd(p, q)
	if common.LeadingSign() < 0 {
		return common.Neg()
	}
	return common
}

// gcd looks at each symbol in turn. One that the divisor lacks leaves a smaller problem, which is nearly always so.
// Otherwise it takes Euclid's algorithm in the symbol that needs the fewest steps.
func gcd(p, q Poly) Poly {
	switch _, hasSymbol := firstOf(p, q); {
	case p.IsZero() || q.IsOne() || p.Equal(q):
		return q
	case q.IsZero() || p.IsOne():
		return p
	case !hasSymbol:
		return Integer(new(big.Int).GCD(nil, nil, p.integer, q.integer))
	}
	var best *euclid
	for s := range symbolsOf(p, q) {
		e := &euclid{symbol: s, higher: p.coefficientsIn(s), lower: q.coefficientsIn(s)}
		if len(e.higher) < len(e.lower) {
			e.higher, e.lower = e.lower, e.higher
		}
		if e.degree = commonDegree(e.higher, e.lower); e.degree == 0 {
			return content(slices.Concat(e.higher, e.lower))
		}
		if best == nil || e.steps() < best.steps() {
			best = e
		}
	}
	return best.run()
}

// symbolsOf yields the symbols of two polynomials. The first comes at no cost.
func symbolsOf(p, q Poly) iter.Seq[Symbol] {
	return func(yield func(Symbol) bool) {
		first, _ := firstOf(p, q)
		if !yield(first) {
			return
		}
		all := q.appendSymbols(p.appendSymbols(nil))
		slices.SortFunc(all, Symbol.Compare)
		for _, s := range all[1:] {
			if !yield(s) {
				return
			}
		}
	}
}

// appendSymbols adds those that a list lacks.
func (p Poly) appendSymbols(symbols []Symbol) []Symbol {
	if p.coefficients != nil && !slices.Contains(symbols, p.first) {
		symbols = append(symbols, p.first)
	}
	for _, c := range p.coefficients {
		symbols = c.appendSymbols(symbols)
	}
	return symbols
}

// coefficientsIn returns the coefficients in any symbol, from the power 0 up.
func (p Poly) coefficientsIn(s Symbol) []Poly {
	if p.coefficients == nil || p.first.Compare(s) >= 0 {
		return p.by(s)
	}
	var table [][]Poly // by the power of s, and then by that of the first symbol
	for i, c := range p.coefficients {
		for power, own := range c.coefficientsIn(s) {
			if power == len(table) {
				table = append(table, make([]Poly, len(p.coefficients)))
			}
			table[power][i] = own
		}
	}
	coefficients := make([]Poly, len(table))
	for power, row := range table {
		coefficients[power] = in(p.first, row)
	}
	return coefficients
}

// A euclid is Euclid's algorithm on two lists of coefficients in a symbol, with every remainder made primitive.
type euclid struct {
	symbol        Symbol
	higher, lower []Poly
	degree        int // The divisor has no higher one.
}

func (e *euclid) steps() int { return len(e.lower) - 1 - e.degree }

func (e *euclid) run() Poly {
	common := content(slices.Concat(e.higher, e.lower))
	p, q := e.higher, primitive(e.lower)
	for {
		divisor := e.polynomial(q)
		// A trial division is cheaper than a remainder, whose coefficients grow.
		if len(q)-1 <= e.degree {
			if _, exact := e.polynomial(p).Quo(divisor); exact {
				return divisor.Mul(common)
			}
		}
		rest := pseudoRemainder(p, q)
		if len(rest) == 0 {
			return divisor.Mul(common)
		}
		p, q = q, primitive(rest)
	}
}

func (e *euclid) polynomial(coefficients []Poly) (p Poly) {
	for _, c := range slices.Backward(coefficients) {
		p = p.Mul(Variable(e.symbol)).Add(c)
	}
	return p
}

// content returns a common divisor of some polynomials that every other divides.
func content(list []Poly) (common Poly) {
	// Starting from the shortest spares most of the work on the others.
	shortest := math.MaxInt
	for _, p := range list {
		if size := p.size(); size > 0 && size < shortest {
			common, shortest = p, size
		}
	}
	for _, p := range list {
		common = GCD(common, p)
	}
	return common
}

// size counts the terms.
func (p Poly) size() (terms int) {
	if p.integer != nil {
		return 1
	}
	for _, c := range p.coefficients {
		terms += c.size()
	}
	return terms
}

// primitive returns some coefficients over their content.
func primitive(coefficients []Poly) []Poly {
	common, quotients := content(coefficients), make([]Poly, len(coefficients))
	for i, c := range coefficients {
		quotients[i], _ = c.Quo(common)
	}
	return quotients
}

// pseudoRemainder returns the coefficients of a multiple of p less one of q, of a lower degree than q. 0 has none.
func pseudoRemainder(p, q []Poly) []Poly {
	p = slices.Clone(p)
	for len(p) >= len(q) || len(p) > 0 && p[len(p)-1].IsZero() {
		top, shift := p[len(p)-1], len(p)-len(q)
		p = p[:len(p)-1]
		for i := 0; i < len(p) && !top.IsZero(); i++ {
			p[i] = p[i].Mul(q[len(q)-1])
			if i >= shift {
				p[i] = p[i].Sub(top.Mul(q[i-shift]))
			}
		}
	}
	return p
}

// commonDegree returns a bound on the degree of a common factor of two lists of coefficients, which is nearly always met.
// It puts residues in for the other symbols, which can only add to such a factor as long as they keep the degree.
func commonDegree(higher, lower []Poly) int {
	if len(lower) == 1 {
		return 0
	}
	f := ff.Prime(0)
	image := func(coefficients []Poly) (residues []ff.Element) {
		for _, c := range coefficients {
			residues = append(residues, c.Residue(f))
		}
		return residues
	}
	a, b := image(higher), image(lower)
	if a[len(a)-1] == 0 || b[len(b)-1] == 0 {
		return len(lower) - 1
	}
	for len(b) > 0 {
		inverse := f.Inv(b[len(b)-1])
		for len(a) >= len(b) || len(a) > 0 && a[len(a)-1] == 0 {
			ratio := f.Mul(a[len(a)-1], inverse)
			for i := 1; i <= len(b) && ratio != 0; i++ {
				a[len(a)-i] = f.Sub(a[len(a)-i], f.Mul(ratio, b[len(b)-i]))
			}
			a = a[:len(a)-1]
		}
		a, b = b, a
	}
	return len(a) - 1
}

var genericValues sync.Map // by name

// GenericValue returns a number that stands for the symbol with a name where any will do. It is the same in every run.
func GenericValue(name string) uint64 {
	stored, _ := genericValues.Load(name)
	value, known := stored.(uint64)
	if !known {
		digest := sha256.Sum256([]byte(name))
		value = binary.LittleEndian.Uint64(digest[:])
		genericValues.Store(name, value)
	}
	return value
}

// Residue returns the polynomial modulo a prime, with each symbol at its generic value.
func (p Poly) Residue(f ff.Field) ff.Element {
	return Ring[ff.Element]{
		Integer: f.FromBig,
		Symbol:  func(s Symbol) ff.Element { return f.FromUint(GenericValue(s.Name)) },
		MulAdd:  func(a, b, c ff.Element) ff.Element { return f.Add(f.Mul(a, b), c) },
	}.Value(p)
}

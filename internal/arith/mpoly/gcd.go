package mpoly

import (
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"slices"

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

// gcd is Euclid's algorithm in the first symbol, with every remainder made primitive.
func gcd(p, q Poly) Poly {
	s, hasSymbol := firstOf(p, q)
	switch {
	case p.IsZero() || q.IsOne():
		return q
	case q.IsZero() || p.IsOne():
		return p
	case !hasSymbol:
		return Integer(new(big.Int).GCD(nil, nil, p.integer, q.integer))
	case surelyCoprime(p.by(s), q.by(s)):
		return content(slices.Concat(p.by(s), q.by(s)))
	}
	common := content(slices.Concat(p.by(s), q.by(s)))
	for p, q = p.primitive(s), q.primitive(s); !q.IsZero(); {
		p, q = q, p.pseudoRemainder(q, s).primitive(s)
	}
	return p.Mul(common)
}

// content returns a common divisor of some polynomials that every other divides.
func content(list []Poly) (common Poly) {
	// An integer among them spares most of the work.
	if i := slices.IndexFunc(list, func(p Poly) bool { return p.integer != nil }); i >= 0 {
		common = list[i]
	}
	for _, p := range list {
		common = GCD(common, p)
	}
	return common
}

// primitive returns the polynomial over the content of its coefficients in a symbol.
func (p Poly) primitive(s Symbol) Poly {
	primitive, _ := p.Quo(content(p.by(s)))
	return primitive
}

// pseudoRemainder returns a multiple of p, by factors without the symbol, less one of q, of a lower degree than q.
func (p Poly) pseudoRemainder(q Poly, s Symbol) Poly {
	divisor := q.by(s)
	for !p.IsZero() && len(p.by(s)) >= len(divisor) {
		own := p.by(s)
		monomial := make([]Poly, len(own)-len(divisor)+1)
		monomial[len(monomial)-1] = own[len(own)-1]
		p = p.Mul(divisor[len(divisor)-1]).Sub(q.Mul(in(s, monomial)))
	}
	return p
}

// surelyCoprime reports whether two lists of coefficients have no common factor that holds their symbol. It puts
// residues in for the other symbols, which can only add to such a factor as long as they keep the degree.
func surelyCoprime(p, q []Poly) bool {
	if min(len(p), len(q)) == 1 {
		return true
	}
	f := ff.Prime(0)
	image := func(coefficients []Poly) (residues []ff.Element) {
		for _, c := range coefficients {
			residues = append(residues, c.Residue(f))
		}
		return residues
	}
	a, b := image(p), image(q)
	if a[len(a)-1] == 0 || b[len(b)-1] == 0 {
		return false
	}
	for len(b) > 1 {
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
	return len(b) == 1
}

// GenericValue returns a number that stands for the symbol with a name where any will do. It is the same in every run.
func GenericValue(name string) uint64 {
	digest := sha256.Sum256([]byte(name))
	return binary.LittleEndian.Uint64(digest[:])
}

// Residue returns the polynomial modulo a prime, with each symbol at its generic value.
func (p Poly) Residue(f ff.Field) ff.Element {
	return Ring[ff.Element]{
		Integer: f.FromBig,
		Symbol:  func(s Symbol) ff.Element { return f.FromUint(GenericValue(s.Name)) },
		MulAdd:  func(a, b, c ff.Element) ff.Element { return f.Add(f.Mul(a, b), c) },
	}.Value(p)
}

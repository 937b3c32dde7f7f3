package workdir

import (
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// This file has the stored forms of functions in several variables: modulo a prime, and exact.

func (n coefficientName) encode(e *encoder) {
	e.number(n.statement)
	e.text(n.factor)
	e.text(n.master)
}

func encodeExponents(e *encoder, exponents []uint16) {
	e.number(len(exponents))
	for _, n := range exponents {
		e.number(int(n))
	}
}

func encodeOpenPolynomial(e *encoder, p multivariate.Polynomial) {
	exponents, coefficients := p.Packed()
	encodeExponents(e, exponents)
	encodePolynomial(e, coefficients)
}

// A factorList numbers the factors of denominators as they are first written.
type factorList map[*multivariate.Polynomial]int

// encode writes each power as the place of its factor, which is followed by the factor itself if that is new.
func (l factorList) encode(e *encoder, powers []multivariate.Power) {
	e.number(len(powers))
	for _, p := range powers {
		place, isKnown := l[p.Factor]
		if !isKnown {
			place = len(l)
			l[p.Factor] = place
		}
		e.number(place)
		if !isKnown {
			encodeOpenPolynomial(e, *p.Factor)
		}
		e.number(p.Exponent)
	}
}

func encodeFractions(e *encoder, names []coefficientName, fractions []multivariate.Fraction) {
	factors := factorList{}
	e.number(len(fractions))
	for i, f := range fractions {
		names[i].encode(e)
		factors.encode(e, f.Powers)
		encodeExponents(e, f.Exponents)
		e.residues(f.Residues)
	}
}

// sharedFactors gives equal factors of different files one pointer. Its keys are their stored forms.
type sharedFactors map[string]*multivariate.Polynomial

// An openDecoder reads the functions of one file.
type openDecoder struct {
	*exactDecoder
	variables int
	shared    sharedFactors
	factors   []*multivariate.Polynomial
}

func newOpenDecoder(body *decoder, variables int, shared sharedFactors) *openDecoder {
	return &openDecoder{exactDecoder: &exactDecoder{decoder: body}, variables: variables, shared: shared}
}

// exponents reads those of the terms of a polynomial, which must descend.
func (d *openDecoder) exponents() []uint16 {
	exponents := make([]uint16, d.count())
	for i := range exponents {
		exponents[i] = uint16(d.below(math.MaxUint16 + 1))
	}
	d.require(len(exponents)%d.variables == 0)
	for i := d.variables; i < len(exponents) && !d.failed; i += d.variables {
		d.require(slices.Compare(exponents[i-d.variables:i], exponents[i:i+d.variables]) > 0)
	}
	return exponents
}

func (d *openDecoder) polynomial() multivariate.Polynomial {
	p, isNormal := multivariate.PolynomialOf(d.variables, d.exponents(), d.exactDecoder.polynomial())
	d.require(isNormal)
	return p
}

func (d *openDecoder) powers() []multivariate.Power {
	powers := make([]multivariate.Power, d.count())
	for i := range powers {
		place := d.below(len(d.factors) + 1)
		if place == len(d.factors) {
			d.factors = append(d.factors, d.factor())
		}
		powers[i] = multivariate.Power{Factor: d.factors[place], Exponent: d.below(mostPoles)}
		d.require(powers[i].Exponent > 0)
	}
	return powers
}

func (d *openDecoder) factor() *multivariate.Polynomial {
	from := d.data
	p := d.polynomial()
	d.require(p.Terms() > 0 && p.Sign(0) > 0 && p.TotalDegree() > 0)
	if d.failed {
		return &p
	}
	key := string(from[:len(from)-len(d.data)])
	if d.shared[key] == nil {
		d.shared[key] = &p
	}
	return d.shared[key]
}

func (d *openDecoder) fractions(modulus uint64) (names []coefficientName, fractions []multivariate.Fraction) {
	for range d.count() {
		names = append(names, coefficientName{sumName{d.number(), d.text()}, d.text()})
		f := multivariate.Fraction{Powers: d.powers(), Exponents: d.exponents()}
		f.Residues = d.appendResidues(nil, len(f.Exponents)/d.variables, modulus)
		fractions = append(fractions, f)
	}
	return names, fractions
}

// encodeOpenResults writes the terms of each result. A master that is named by its lines is stored as the one it came from.
func encodeOpenResults(e *encoder, families *catalog.Catalog, results []amplitude.Result) {
	variables, factors := 1+len(families.Invariants()), factorList{}
	for _, result := range results {
		e.number(len(result.Terms))
		for _, t := range result.Terms {
			encodeFactor(e, t.Factor)
			encodeMaster(e, families.BeforeRenaming(t.Master))
			factors.encodeFunction(e, t.Coefficient.Among(variables))
		}
	}
}

// encodeFunction writes one that is not 0.
func (l factorList) encodeFunction(e *encoder, f multivariate.Function) {
	l.encode(e, f.Powers())
	encodePolynomial(e, f.Content())
	encodeOpenPolynomial(e, f.Numerator())
}

func (d *openDecoder) function() multivariate.Function {
	powers, content, numerator := d.powers(), d.exactDecoder.polynomial(), d.polynomial()
	d.require(content.Len() <= 1 && numerator.Terms() > 0)
	if d.failed {
		return multivariate.Function{}
	}
	var below *big.Int
	if content.Len() > 0 {
		below = content.At(0).Big()
	}
	return multivariate.NewFunction(numerator, below, powers)
}

func encodeFactor(e *encoder, f *amplitude.Factor) {
	e.number(len(f.Symbols))
	for _, p := range f.Symbols {
		e.text(p.Symbol)
		e.signed(int64(p.Power))
	}
	e.number(len(f.Scale))
	for _, p := range f.Scale {
		e.text(p.Base.Symbol)
		for _, n := range []int64{p.Base.Numerator, p.Base.Denominator, int64(p.Base.Power), int64(p.Exponent.Whole), int64(p.Exponent.Halves)} {
			e.signed(n)
		}
	}
}

// result reads that of a statement.
func (d *openDecoder) result(statement *amplitude.Statement, families *catalog.Catalog, form amplitude.Form) amplitude.Result {
	result, invariants, carried := amplitude.Result{Name: statement.Name}, families.Invariants(), carriedBy(statement)
	var factor *amplitude.Factor
	for range d.count() {
		factor = d.factorAfter(factor, carried)
		master, f := d.namedMaster(families, form), d.function()
		if d.failed {
			break
		}
		result.Terms = append(result.Terms, amplitude.ResultTerm{Factor: factor, Master: master, Coefficient: amplitude.Open(f, invariants)})
	}
	return result
}

func (d *openDecoder) namedMaster(families *catalog.Catalog, form amplitude.Form) feynman.Master {
	master := d.master(families)
	if !d.failed {
		master, _ = families.RenamedProduct(master, form.Scale)
	}
	return master
}

// carriedBy returns the expression of each symbol in a statement that is no mere name.
func carriedBy(statement *amplitude.Statement) map[string]*amplitude.Node {
	carried := map[string]*amplitude.Node{}
	for _, sum := range statement.Sums {
		for _, p := range sum.Factor.Symbols {
			carried[p.Symbol] = p.Node
		}
	}
	return carried
}

// factorAfter reads the factor of a term. It returns the previous one, which may be nil, if they are equal.
func (d *openDecoder) factorAfter(previous *amplitude.Factor, carried map[string]*amplitude.Node) *amplitude.Factor {
	f := new(amplitude.Factor)
	for range d.count() {
		symbol := d.text()
		f.Symbols = append(f.Symbols, amplitude.SymbolPower{Symbol: symbol, Power: int(d.signed()), Node: carried[symbol]})
	}
	for range d.count() {
		base := feynman.Base{Symbol: d.text(), Numerator: d.signed(), Denominator: d.signed(), Power: int(d.signed())}
		d.require(base.Numerator != 0 && base.Denominator > 0)
		f.Scale = append(f.Scale, feynman.ScalePower{Base: base, Exponent: dim.Exponent{Whole: int(d.signed()), Halves: int(d.signed())}})
	}
	if previous != nil && !d.failed && previous.Compare(*f) == 0 {
		return previous
	}
	return f
}

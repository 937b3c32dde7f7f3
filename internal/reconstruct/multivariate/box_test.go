package multivariate

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
)

// known is a black box for functions that the test has written down.
type known struct {
	functions []Function
	singular  func(field ff.Field, point []ff.Element) bool // further singular points
}

func (b known) Evaluate(_ context.Context, f ff.Field, points, values []ff.Block) (singular ff.Mask, _ error) {
	var kernel ff.Kernel
	powers := make([][]ff.Block, len(points))
	at := func(p Polynomial) []ff.Block {
		terms, weights := make([]ff.Block, p.Terms()), make([]ff.Element, p.Terms())
		for i := range terms {
			terms[i], weights[i] = ones, f.FromBig(p.Coefficient(i).Big())
			for v, e := range p.Exponents(i) {
				for n := len(powers[v]); n <= int(e); n++ {
					if powers[v] = append(powers[v], ones); n > 0 {
						kernel.Mul(f, powers[v][n:], powers[v][n-1:n], points[v:v+1])
					}
				}
				kernel.Mul(f, terms[i:i+1], terms[i:i+1], powers[v][e:][:1])
			}
		}
		value := make([]ff.Block, 1)
		kernel.Dot(f, &value[0], weights, terms)
		return value
	}
	for i, function := range b.functions {
		below := []ff.Block{ones}
		if function.content.Len() > 0 {
			below = at(Polynomial{coefficients: function.content})
		}
		for _, p := range function.powers {
			factor := at(*p.Factor)
			for range p.Exponent {
				kernel.Mul(f, below, below, factor)
			}
		}
		singular |= kernel.Invert(f, below)
		kernel.Mul(f, values[i:i+1], at(function.numerator), below)
	}
	for lane := range ff.Lanes {
		if b.singular != nil && b.singular(f, column(points, lane)) {
			singular |= 1 << lane
			for i := range values {
				values[i][lane] = 12345
			}
		}
	}
	return singular, nil
}

// witness evaluates exactly, and then reduces.
func (b known) witness(_ context.Context, x, values []goldilocks.Element) (bool, error) {
	point := make([]*big.Rat, len(x))
	for v := range x {
		point[v] = new(big.Rat).SetUint64(x[v].Uint64())
	}
	for i, f := range b.functions {
		value, _ := f.Eval(point)
		var below goldilocks.Element
		if below.SetBigInt(value.Denom()).IsZero() {
			return false, nil
		}
		values[i].SetBigInt(value.Num()).Div(&values[i], &below)
	}
	return true, nil
}

func (b known) box(variables int) Box {
	return Box{BlackBox: b, Variables: variables, Count: len(b.functions)}
}

// parsed reads a sum such as "3*a^2*b - c + 1", in which a is variable 0. P and Q are the first two primes.
func parsed(variables int, text string) Polynomial {
	var terms []Term
	for word := range strings.FieldsSeq(strings.NewReplacer("- ", "-1*", "+ ", "").Replace(text)) {
		term := Term{big.NewInt(1), make([]int, variables)}
		for factor := range strings.SplitSeq(word, "*") {
			base, power, _ := strings.Cut(factor, "^")
			exponent, err := strconv.Atoi(power)
			if err != nil {
				exponent = 1
			}
			n, isNumber := new(big.Int).SetString(base, 10)
			if base == "P" || base == "Q" {
				n, isNumber = new(big.Int).SetUint64(ff.Prime(int(base[0]-'P')).Modulus()), true
			}
			if isNumber {
				term.Coefficient.Mul(term.Coefficient, n.Exp(n, big.NewInt(int64(exponent)), nil))
			} else {
				term.Exponents[base[0]-'a'] += exponent
			}
		}
		terms = append(terms, term)
	}
	return NewPolynomial(variables, terms)
}

// written reads a normal form such as "a + 1 / 2 / a - b / a - b".
func written(variables int, texts ...string) (b known) {
	for _, text := range texts {
		parts := strings.Split(text, " / ")
		var content *big.Int
		var powers []Power
		for _, part := range parts[1:] {
			switch p := parsed(variables, part); {
			case p.TotalDegree() == 0:
				content = p.Coefficient(0).Big()
			case len(powers) > 0 && powers[len(powers)-1].Factor.Equal(p):
				powers[len(powers)-1].Exponent++
			default:
				powers = append(powers, Power{&p, 1})
			}
		}
		b.functions = append(b.functions, NewFunction(parsed(variables, parts[0]), content, powers))
	}
	return b
}

func describe(f Function) string {
	text := fmt.Sprint(f.numerator.terms(), " / ", f.content.Words())
	for _, p := range f.powers {
		text += fmt.Sprint(" / ", p.Factor.terms(), "^", p.Exponent)
	}
	return text[:min(len(text), 1000)]
}

func requireFunctions(t testing.TB, box Box, options Options, want []Function) Stats {
	t.Helper()
	got, stats, err := Functions(t.Context(), box, options)
	if err != nil {
		t.Fatal(err)
	}
	for i := range want {
		if !got[i].Equal(want[i]) {
			t.Fatalf("function %d is\n%s, want\n%s", i, describe(got[i]), describe(want[i]))
		}
	}
	return stats
}

// generator makes random functions in the normal form.
type generator struct {
	*rand.Rand
	variables, degree, terms, bits int
}

func (g generator) integer(bits int) *big.Int {
	n := big.NewInt(1)
	for range g.IntN(bits + 1) {
		n.Lsh(n, 1).Add(n, big.NewInt(g.Int64N(2)))
	}
	if g.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

func (g generator) randomTerms(count, degree, bits int) (terms []Term) {
	for range count {
		term := Term{g.integer(bits), make([]int, g.variables)}
		for range g.IntN(degree + 1) {
			term.Exponents[g.IntN(g.variables)]++
		}
		terms = append(terms, term)
	}
	return terms
}

// irreducible returns c·x plus terms without the variable x.
func (g generator) irreducible() *Polynomial {
	x, terms := g.IntN(g.variables), g.randomTerms(g.IntN(5), 1+g.IntN(3), []int{3, 3, 3, 40}[g.IntN(4)])
	for _, term := range terms {
		term.Exponents[x] = 0
	}
	p := primitive(g.variables, append(terms, inVariable(g.variables, x, new(big.Int), g.integer(2))...))
	return &p
}

func (g generator) functions(count, factors int) (b known) {
	var pool Factors
	for range factors {
		pool.add(*g.irreducible())
	}
	for range count {
		var powers []Power
		numerator := NewPolynomial(g.variables, g.randomTerms(g.IntN(g.terms+1), g.IntN(g.degree+1), g.bits))
		for _, factor := range pool.list {
			if exponent := g.IntN(6) - 2; exponent > 0 && !g.divides(factor, &numerator) {
				powers = append(powers, Power{factor, exponent})
			}
		}
		content := new(big.Int).Abs(g.integer(g.bits))
		common := new(big.Int).Set(content)
		for _, term := range numerator.terms() {
			common.GCD(nil, nil, common, term.Coefficient)
		}
		if common.BitLen() > 1 {
			content = nil
		}
		b.functions = append(b.functions, NewFunction(numerator, content, powers))
	}
	return b
}

func (g generator) divides(factor, p *Polynomial) bool {
	k := ring{ff.Prime(9)}
	l := line{k.randoms(g.Rand, g.variables), k.randoms(g.Rand, g.variables)}
	return len(k.remainder(k.restricted(p, l), k.restricted(factor, l))) == 0
}

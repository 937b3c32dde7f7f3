package series

import (
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// About an even d each Γ function of a master is Γ(n + aε), with integers n and a. That is Γ(1 + aε) times a rational
// function of ε, and
//
//	ln Γ(1 + aε) = −γaε + Σ_{k≥2} ζ(k)·(−aε)ᵏ/k.
//
// So a master is a rational function, times the exponential of a series with one constant in each term, times
// the tabulated series of its irreducible factors. The rational function joins the master's coefficient, where integers
// suffice. The rest is the master's core: it starts at ε⁰, and is computed once for a whole table.
// A master that is not of this form has no exact terms, but still a lowest power.

// maxDepth is the most terms of a core. It leaves room for poles of order 9 at MaxExactOrder.
const maxDepth = MaxExactOrder + 10

// A basis keeps the exact series of masters in one normalisation. It is safe for concurrent use.
type basis struct {
	ruleSet       *rules.RuleSet
	normalization numeric.Normalization
	masters       memo[masterKey, *master]
	center        *big.Rat
	// halvesAreExact tells that the center is odd, and that a term's factor has what Γ functions of half-integers add.
	halvesAreExact bool
}

func newBasis(ruleSet *rules.RuleSet, request Request) *basis {
	center := request.Center()
	isOdd := center.IsInt() && center.Num().Bit(0) == 1
	return &basis{ruleSet: ruleSet, normalization: request.Normalization, center: center, halvesAreExact: isOdd && !request.hasDecimals()}
}

// reducibleGammas returns the Γ functions of those factors of a master that have nothing else.
func (b *basis) reducibleGammas(master feynman.Master) (product gamma.Product) {
	for integral, power := range b.ruleSet.Factors(master) {
		if !integral.Irreducible {
			product = product.Times(integral.Gammas, power)
		}
	}
	return product
}

// A masterKey names a term without its coefficient, its constants and its scales.
type masterKey struct {
	powers       feynman.Master
	euler, loops int
	factors      string
}

// A master is rational·e^(euler·γε)·Π Γ(1 + aε)^powers[a]·Π tabulated.
type master struct {
	rational  ratio
	euler     int
	powers    map[int]int
	tabulated [][]zeta.Polynomial
	depth     int             // how many terms of the core are known
	series    []*known.Series // Their addresses are in the key, so they must stay alive.
	cores     memo[int, *core]
}

// A core is Σ terms[n]·εⁿ/denominator. The coefficients in its terms are integers.
type core struct {
	terms       []zeta.Polynomial
	denominator *big.Int
}

// A memo computes the value for each key once.
type memo[K comparable, V any] struct{ values sync.Map }

func (m *memo[K, V]) get(key K, compute func(K) V) V {
	value, ok := m.values.Load(key)
	if !ok {
		value, _ = m.values.LoadOrStore(key, sync.OnceValue(func() V { return compute(key) }))
	}
	return value.(func() V)()
}

func (b *basis) master(t numeric.Term) *master {
	key := masterKey{powers: t.Master, euler: t.Prefactor.Euler, loops: t.Loops}
	for _, factor := range t.Prefactor.Gammas {
		key.factors += fmt.Sprintln(factor.Whole, factor.Halves, factor.Power)
	}
	for _, series := range t.Series {
		key.factors += fmt.Sprintf("%p\n", series)
	}
	return b.masters.get(key, func(masterKey) *master { return b.newMaster(t) })
}

func (b *basis) newMaster(t numeric.Term) *master {
	m := &master{powers: map[int]int{}, depth: maxDepth, euler: t.Prefactor.Euler, series: t.Series}
	isAroundFour := b.center.Cmp(four) == 0
	if m.euler != 0 && !isAroundFour {
		m.depth = 0
	}
	switch loops := b.ruleSet.Loops(t.Master) + t.Loops; b.normalization {
	case numeric.ExpGamma:
		m.euler += loops
	case numeric.GammaFunction:
		m.powers[1] = -loops
	case numeric.None:
	}
	gammas := b.reducibleGammas(t.Master)
	for integral, power := range b.ruleSet.Factors(t.Master) {
		switch {
		case integral.Irreducible && isAroundFour:
			tabulated := b.ruleSet.FirstWithCore(integral)
			m.multiplyTabulated(*tabulated, power)
			gammas = gammas.Times(integral.Gammas, power).Times(tabulated.Gammas, -power)
		case integral.Irreducible:
			m.depth = 0
			m.rational.low -= power * mostPoles(b.center, integral.Loops)
		}
	}
	for _, factor := range slices.Concat(gammas, t.Prefactor.Gammas) {
		switch n, isWhole := wholeAt(factor.Exponent, b.center); {
		case isWhole:
			m.multiplyGamma(n, -factor.Halves, factor.Power)
		case b.halvesAreExact:
			twice, _ := wholeAt(factor.Plus(1, factor.Exponent), b.center)
			m.multiplyHalfGamma((twice-1)/2, -factor.Halves, factor.Power)
		default:
			m.depth = 0
		}
	}
	for _, series := range t.Series {
		m.multiplySeries(zeta.Series{Low: series.Low(), Terms: series.Exact.Terms}, series.Euler)
	}
	return m
}

// mostPoles bounds the order of an integral's pole at d. It has none unless some multiple of d by its loops is whole.
func mostPoles(d *big.Rat, loops int) int {
	if !d.Denom().IsInt64() || d.Denom().Int64() > int64(2*loops) {
		return 0
	}
	return 2 * loops
}

// wholeAt returns the value of an exponent at d, if that is a small integer.
func wholeAt(e dim.Exponent, d *big.Rat) (int, bool) {
	value := e.At(d)
	return int(value.Num().Int64()), value.IsInt() && value.Num().BitLen() < 32
}

func (m *master) multiplyTabulated(integral rules.BasisIntegral, power int) {
	s, ok := zeta.Tabulated(integral.Name)
	if !ok || power < 0 {
		panic(integral.Name + " is a divisor, or is not in the table")
	}
	for range power {
		m.multiplySeries(s, integral.Loops)
	}
}

// multiplySeries multiplies by e^(−euler·γε)·s.
func (m *master) multiplySeries(s zeta.Series, euler int) {
	m.euler -= euler
	m.rational.low += s.Low
	m.depth = min(m.depth, len(s.Terms))
	m.tabulated = append(m.tabulated, s.Terms)
}

// multiplyGamma multiplies by a power of Γ(n + aε).
func (m *master) multiplyGamma(n, a, power int) {
	m.powers[a] += power
	for j := 1; j < n; j++ {
		m.rational.multiplyLinear(j, a, power)
	}
	for j := n; j <= 0; j++ {
		m.rational.multiplyLinear(j, a, -power)
	}
}

// multiplyHalfGamma multiplies by a power of Γ(2z)/Γ(z), with z = n + aε. That is Γ(z + 1/2) without 2^(1 − 2z)·√π.
func (m *master) multiplyHalfGamma(n, a, power int) {
	m.multiplyGamma(2*n, 2*a, power)
	m.multiplyGamma(n, a, -power)
}

// core returns at least count terms, of those that are known. Rounding up lets the results of a table share them.
func (m *master) core(count int) *core {
	const step = 4
	return m.cores.get(min(m.depth, (count+step-1)/step*step), m.newCore)
}

func (m *master) newCore(count int) *core {
	terms := m.exponential(count)
	for _, factor := range m.tabulated {
		for n := count - 1; n >= 0; n-- {
			terms[n] = convolution(terms, factor, n)
		}
	}
	denominator := big.NewInt(1)
	for _, p := range terms {
		for _, t := range p {
			includeDivisor(denominator, t.Coefficient.Denom())
		}
	}
	for n := range terms {
		terms[n] = zeta.AppendProduct(nil, terms[n], zeta.Polynomial{{Coefficient: new(big.Rat).SetInt(denominator)}})
	}
	return &core{terms, denominator}
}

// exponential expands E = e^(euler·γε)·Π Γ(1 + aε)^powers[a], by ε·E′ = E·ε·(ln E)′.
func (m *master) exponential(count int) []zeta.Polynomial {
	slope, terms := make([]zeta.Polynomial, count), make([]zeta.Polynomial, count)
	terms[0] = zeta.Polynomial{{Coefficient: big.NewRat(1, 1)}}
	for n := 1; n < count; n++ {
		constant, multiple := zeta.Term{Coefficient: big.NewRat(1, 1), Monomial: zeta.EulerGamma.Power(1)}, big.NewInt(int64(m.euler))
		if n > 1 {
			constant, multiple = zeta.Value(n), new(big.Int)
		}
		for a, power := range m.powers {
			share := new(big.Int).Exp(big.NewInt(int64(-a)), big.NewInt(int64(n)), nil)
			multiple.Add(multiple, share.Mul(share, big.NewInt(int64(power))))
		}
		constant.Coefficient.Mul(constant.Coefficient, new(big.Rat).SetInt(multiple))
		slope[n] = zeta.Sum(constant)
		terms[n] = zeta.AppendProduct(nil, convolution(terms, slope, n), zeta.Polynomial{{Coefficient: big.NewRat(1, int64(n))}})
	}
	return terms
}

// convolution returns the coefficient of εⁿ in a product of two series.
func convolution(a, b []zeta.Polynomial, n int) zeta.Polynomial {
	var products []zeta.Term
	for k := range n + 1 {
		products = zeta.AppendProduct(products, a[k], b[n-k])
	}
	return zeta.Sum(products...)
}

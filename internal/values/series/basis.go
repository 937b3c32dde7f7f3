package series

import (
	"fmt"
	"math/big"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/massless"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// At d = 4 − 2ε each Γ function of a master is Γ(n + aε), with integers n and a. That is Γ(1 + aε) times a rational
// function of ε, and
//
//	ln Γ(1 + aε) = −γaε + Σ_{k≥2} ζ(k)·(−aε)ᵏ/k.
//
// So a master is a rational function, times the exponential of a series with one constant in each term, times
// the tabulated series of its irreducible factors. The rational function joins the master's coefficient, where integers
// suffice. The rest is the master's core: it starts at ε⁰, and is computed once for a whole table.

// maxDepth is the most terms of a core. It leaves room for poles of order 9 at MaxExactOrder.
const maxDepth = MaxExactOrder + 10

// A basis keeps the exact series of masters in one normalisation. It is safe for concurrent use.
type basis struct {
	ruleSet       *rules.RuleSet
	normalization numeric.Normalization
	masters       memo[masterKey, *master]
	massless      memo[feynman.Element, *massless.Value]
}

// A masterKey names a master times the Γ functions and the power of e^(γε) that a user has put before it.
type masterKey struct {
	powers feynman.Master
	euler  int
	gammas string
}

// A master is rational·e^(euler·γε)·Π Γ(1 + aε)^powers[a]·Π tabulated.
type master struct {
	rational  ratio
	euler     int
	powers    map[int]int
	tabulated [][]zeta.Polynomial
	depth     int // how many terms of the core are known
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
	key := masterKey{powers: t.Master, euler: t.Prefactor.Euler}
	for _, factor := range t.Prefactor.Gammas {
		key.gammas += fmt.Sprintln(factor.Whole, factor.Halves, factor.Power)
	}
	return b.masters.get(key, func(masterKey) *master {
		m := b.newMaster(t.Master)
		m.euler += t.Prefactor.Euler
		for _, factor := range t.Prefactor.Gammas {
			m.multiplyGamma(factor)
		}
		return m
	})
}

func (b *basis) newMaster(powers feynman.Master) *master {
	m := &master{powers: map[int]int{}, depth: maxDepth}
	switch loops := b.ruleSet.Loops(powers); b.normalization {
	case numeric.ExpGamma:
		m.euler = loops
	case numeric.GammaFunction:
		m.powers[1] = -loops
	case numeric.None:
	}
	gammas := b.ruleSet.Gammas(powers)
	for integral, power := range b.ruleSet.Factors(powers) {
		if integral.Irreducible {
			tabulated := b.ruleSet.FirstWithCore(integral)
			m.multiplyTabulated(*tabulated, power)
			gammas = gammas.Times(tabulated.Gammas, -power)
		}
	}
	for _, factor := range gammas {
		m.multiplyGamma(factor)
	}
	return m
}

func (m *master) multiplyTabulated(integral rules.BasisIntegral, power int) {
	s, ok := zeta.Tabulated(integral.Name)
	if !ok || power < 0 {
		panic(integral.Name + " is a divisor, or is not in the table")
	}
	m.euler -= power * integral.Loops
	m.rational.low += power * s.Low
	m.depth = min(m.depth, len(s.Terms))
	for range power {
		m.tabulated = append(m.tabulated, s.Terms)
	}
}

func (m *master) multiplyGamma(f gamma.Factor) {
	n, a := f.Whole+2*f.Halves, -f.Halves
	m.powers[a] += f.Power
	for j := 1; j < n; j++ {
		m.rational.multiplyLinear(j, a, f.Power)
	}
	for j := n; j <= 0; j++ {
		m.rational.multiplyLinear(j, a, -f.Power)
	}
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

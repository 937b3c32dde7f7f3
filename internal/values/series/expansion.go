package series

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
)

// A multiple is number·symbols, and a sum is some of them, none 0 and no two alike.
type (
	multiple struct {
		number  *big.Rat
		symbols amplitude.Monomial
	}
	sum []multiple
)

// An expansion is the first coefficients of a power series in ε, each a sum that is free of d.
type expansion []sum

// maxProducts bounds the work on one factor.
const maxProducts = 2_000_000

var (
	errNoSeries = errors.New("its series in eps is not known")
	errSingular = errors.New("it has a denominator or a logarithm that is singular at d = 4")
	errTooLong  = errors.New("its series in eps has too many terms")
)

// An expander expands factors to one length. After a failure its results mean nothing.
type expander struct {
	length, products int
	err              error
	// around is the d at ε = 0, or nil for 4. The ε of a node is 2 − d/2 in any case.
	around *big.Rat
}

func (e *expander) fail(err error) expansion {
	if e.err == nil {
		e.err = err
	}
	return e.constant(nil)
}

func number(above, below int64) sum { return sum{{number: big.NewRat(above, below)}} }

func carried(n *amplitude.Node, power int) sum {
	return sum{{big.NewRat(1, 1), amplitude.Monomial{amplitude.Carried(n, power)}}}
}

// rational returns the sum as a number, if it is one.
func (s sum) rational() (*big.Rat, bool) {
	if len(s) == 0 {
		return new(big.Rat), true
	}
	return s[0].number, len(s) == 1 && len(s[0].symbols) == 0
}

// collected adds up like terms, with i² = −1.
func collected(terms []multiple) sum {
	var s sum
	positions := map[string]int{}
	for _, t := range terms {
		symbols, negative := t.symbols.WithoutSquaresOfI()
		if negative {
			t.number = new(big.Rat).Neg(t.number)
		}
		key := symbols.String()
		if i, known := positions[key]; known {
			s[i].number = new(big.Rat).Add(s[i].number, t.number)
		} else {
			positions[key] = len(s)
			s = append(s, multiple{t.number, symbols})
		}
	}
	return slices.DeleteFunc(s, func(t multiple) bool { return t.number.Sign() == 0 })
}

func (s sum) node() *amplitude.Node {
	total := amplitude.NewNode(amplitude.SumNode)
	for _, t := range s {
		var factors []*amplitude.Node
		for _, p := range t.symbols {
			factors = append(factors, p.AsNode())
		}
		term := amplitude.Multiple(t.number.Num(), factors...)
		if !t.number.IsInt() {
			term = amplitude.NewNode(amplitude.ProductNode, term, amplitude.NewNode(amplitude.InverseNode, amplitude.Multiple(t.number.Denom())))
		}
		total.Extend(term)
	}
	if len(s) == 1 {
		return total.Parts[0]
	}
	return total
}

func (e *expander) constant(coefficients ...sum) expansion {
	x := make(expansion, e.length)
	copy(x, coefficients)
	return x
}

func (e *expander) add(x, y expansion) expansion {
	z := e.constant()
	for n := range z {
		z[n] = collected(slices.Concat(x[n], y[n]))
	}
	return z
}

func (e *expander) multiply(x, y expansion) expansion {
	z := e.constant()
	for n := range z {
		var terms []multiple
		for k := range n + 1 {
			for _, s := range x[k] {
				for _, t := range y[n-k] {
					e.products += 1 + (s.number.Num().BitLen()+s.number.Denom().BitLen()+t.number.Num().BitLen()+t.number.Denom().BitLen())/16
					if e.products > maxProducts {
						return e.fail(errTooLong)
					}
					terms = append(terms, multiple{new(big.Rat).Mul(s.number, t.number), s.symbols.Times(t.symbols)})
				}
			}
		}
		z[n] = collected(terms)
	}
	return z
}

// compose returns Σ coefficient(k)·uᵏ, where u is x without its constant term.
func (e *expander) compose(x expansion, coefficient func(k int) *big.Rat) expansion {
	u := slices.Clone(x)
	u[0] = nil
	total, power := e.constant(), e.constant(number(1, 1))
	for k := range e.length {
		total = e.add(total, e.multiply(power, e.constant(sum{{number: coefficient(k)}})))
		power = e.multiply(power, u)
	}
	return total
}

// inverseOfFirst returns 1/x₀.
func (e *expander) inverseOfFirst(x expansion) expansion {
	switch first := x[0]; len(first) {
	case 0:
		return e.fail(errSingular)
	case 1:
		return e.constant(collected(sum{{new(big.Rat).Inv(first[0].number), first[0].symbols.Power(-1)}}))
	default:
		return e.constant(carried(first.node().AsOperand(), -1))
	}
}

func (e *expander) power(x expansion, n int) expansion {
	if n < 0 {
		inverse := e.inverseOfFirst(x)
		geometric := e.compose(e.multiply(x, inverse), func(k int) *big.Rat { return big.NewRat(int64(1-k%2*2), 1) })
		x, n = e.multiply(inverse, geometric), -n
	}
	result := e.constant(number(1, 1))
	for ; n > 0 && e.err == nil; n /= 2 {
		if n%2 == 1 {
			result = e.multiply(result, x)
		}
		if n > 1 {
			x = e.multiply(x, x)
		}
	}
	return result
}

// exp returns exp(x − x₀).
func (e *expander) exp(x expansion) expansion {
	return e.compose(x, func(k int) *big.Rat { return new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).MulRange(1, int64(k))) })
}

func (e *expander) log(x expansion) expansion {
	z := e.compose(e.multiply(x, e.inverseOfFirst(x)), func(k int) *big.Rat {
		return big.NewRat(int64(min(k, 1)*(k%2*2-1)), int64(max(k, 1)))
	})
	if first, isNumber := x[0].rational(); e.err == nil && (!isNumber || first.Cmp(big.NewRat(1, 1)) != 0) {
		z[0] = carried(amplitude.NewCall("log", false, x[0].node()), 1)
	}
	return z
}

// raise returns x^y = x₀^y₀·exp(y·log x − y₀·log x₀).
func (e *expander) raise(x, y expansion) expansion {
	n, isSmall := smallInteger(y[0], maxExponent)
	if isSmall && !slices.ContainsFunc(y[1:], func(s sum) bool { return len(s) > 0 }) {
		return e.power(x, n)
	}
	rest := e.exp(e.multiply(y, e.log(x)))
	switch {
	case e.err != nil:
		return rest
	case isSmall:
		return e.multiply(e.power(e.constant(x[0]), n), rest)
	}
	first := amplitude.NewNode(amplitude.PowerNode, x[0].node().AsOperand(), y[0].node().AsOperand())
	return e.multiply(e.constant(carried(first, 1)), rest)
}

const maxExponent = 10_000

func smallInteger(s sum, limit int64) (int, bool) {
	q, ok := s.rational()
	if !ok || !q.IsInt() || q.Num().CmpAbs(big.NewInt(limit)) > 0 {
		return 0, false
	}
	return int(q.Num().Int64()), true
}

// expand returns the series of a node whose parts commute.
func (e *expander) expand(n *amplitude.Node) expansion {
	switch n.Kind {
	case amplitude.NumberNode:
		q, _ := new(big.Rat).SetString(n.Text)
		return e.constant(collected(sum{{number: q}}))
	case amplitude.DimensionNode:
		return e.constant(collected(sum{{number: cmp.Or(e.around, four)}}), number(-2, 1))
	case amplitude.EpsilonNode:
		return e.constant(collected(sum{{number: dim.Exponent{Whole: 2, Halves: -1}.At(cmp.Or(e.around, four))}}), number(1, 1))
	case amplitude.GroupNode:
		return e.expand(n.Parts[0])
	case amplitude.NegativeNode:
		return e.multiply(e.expand(n.Parts[0]), e.constant(number(-1, 1)))
	case amplitude.InverseNode:
		return e.power(e.expand(n.Parts[0]), -1)
	case amplitude.PowerNode:
		return e.raise(e.expand(n.Parts[0]), e.expand(n.Parts[1]))
	case amplitude.SumNode:
		return e.fold(n.Parts, e.add)
	case amplitude.ProductNode:
		return e.fold(n.Parts, e.multiply)
	default:
		if !n.DependsD {
			return e.constant(carried(n, 1))
		}
		return e.function(n)
	}
}

func (e *expander) fold(parts []*amplitude.Node, join func(x, y expansion) expansion) expansion {
	if len(parts) == 1 {
		return e.expand(parts[0])
	}
	half := len(parts) / 2
	return join(e.fold(parts[:half], join), e.fold(parts[half:], join))
}

func (e *expander) function(call *amplitude.Node) expansion {
	switch call.Function() {
	case amplitude.ExpFunction:
		x := e.expand(call.Parts[0])
		if len(x[0]) == 0 {
			return e.exp(x)
		}
		return e.multiply(e.constant(carried(amplitude.NewCall(call.Text, call.Square, x[0].node()), 1)), e.exp(x))
	case amplitude.LogFunction:
		return e.log(e.expand(call.Parts[0]))
	case amplitude.SqrtFunction:
		return e.raise(e.expand(call.Parts[0]), e.constant(number(1, 2)))
	default:
		return e.fail(errNoSeries)
	}
}

// Package algebra expands expressions into sums of terms, each a rational function of d times symbols, scales and integrals.
//
// It does as little as it can. A sum is a list, and a coefficient is a list of factors until it is added to another
// or handed over. Fractions get a common denominator only to be divided by, or to multiply another sum, and never
// when they multiply integrals. What work is left is charged to an allowance that grows with the text, so time and
// memory are linear in the input, whatever it is.
package algebra

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// MaxExponent bounds exponents, both as written and once powers are multiplied together.
const MaxExponent = 10_000

// Work is counted in steps, each about a product of two short integers.
const (
	baseSteps    = 32_000_000
	stepsPerByte = 128
	stepsPerTerm = 32
	// maxIntegrals is more than a diagram can have in one product, and keeps the powers in a feynman.Master from overflowing.
	maxIntegrals = 16
)

var (
	errExponent  = fmt.Errorf("an exponent is past the limit of ±%d", MaxExponent)
	errIntegrals = errors.New("this product has more integrals than any diagram")
	errExpansion = fmt.Errorf("the expansion is past the limit of %d terms, and %d more for each byte read, or as much work on polynomials",
		baseSteps/stepsPerTerm, stepsPerByte/stepsPerTerm)
)

// A Value is a sum of terms, none of them 0. An operation uses up its arguments.
type Value []amplitudeTerm

type amplitudeTerm struct {
	coefficient
	factor  amplitude.Factor
	product catalog.Product
	// integrands marks those of the product that [Algebra.Integrand] has made.
	integrands Marks
	place      int
	rider      *rider // nil if it would change nothing
}

func (t *amplitudeTerm) hasIntegral() bool {
	return len(t.product.Integrals) > 0 || t.product.Master != feynman.Master{}
}

func (t *amplitudeTerm) isFunctionOfD() bool {
	return !t.hasIntegral() && len(t.factor.Symbols) == 0 && len(t.factor.Scale) == 0
}

// An Algebra makes values and operates on them. After a failure its results mean nothing, and Err tells the cause.
// The zero value is ready for use.
type Algebra struct {
	// Dimension is the name that d has in a carried denominator or power, if it has another.
	Dimension string
	// IsOpen tells that the job has open invariants.
	IsOpen bool
	// TakesBareTerms lets Sums accept a term without an integral.
	TakesBareTerms bool

	err          error
	spent, bytes int64
	spare        []Value // used-up values with room for one term
	small        [2*maxSmall + 1]*big.Int
	key          []byte
	isComplex    bool // the imaginary unit has been met
}

// Err returns the first failure.
func (a *Algebra) Err() error { return a.err }

// Allow sets the allowance of work to that for so many bytes of text.
func (a *Algebra) Allow(bytes int) { a.bytes = int64(bytes) }

// Charge counts the work of reading so many bytes once more.
func (a *Algebra) Charge(bytes int) { a.spend(int64(bytes) * stepsPerByte / 8) }

func (a *Algebra) fail(err error) Value {
	if a.err == nil {
		a.err = err
	}
	return nil
}

// spend reports whether the work may be done.
func (a *Algebra) spend(steps int64) bool {
	a.spent += steps
	if a.spent > baseSteps+stepsPerByte*a.bytes {
		a.fail(errExpansion)
	}
	return a.err == nil
}

func (a *Algebra) exponent(n int) int {
	if n > MaxExponent || n < -MaxExponent {
		a.fail(errExponent)
		return 0
	}
	return n
}

// unit returns the value 1.
func (a *Algebra) unit() Value {
	var v Value
	if last := len(a.spare) - 1; last >= 0 {
		v, a.spare = a.spare[last], a.spare[:last]
		v[0] = amplitudeTerm{}
	} else {
		v = make(Value, 1)
	}
	v[0].numerator, v[0].denominator = one, one
	return v
}

func (a *Algebra) release(v Value) {
	const mostSpare = 64
	if len(v) > 0 && cap(v) <= 8 && len(a.spare) < mostSpare {
		a.spare = append(a.spare, v[:1])
	}
}

// Integer returns the number with these decimal digits.
func (a *Algebra) Integer(digits string) Value {
	n := a.parseInteger(digits)
	if n.Sign() == 0 {
		return nil
	}
	v := a.unit()
	v[0].numerator = n
	return v
}

// twiceEps is 4 − d.
var twiceEps = poly.New(4, -1)

// Variable returns d or ε.
func (a *Algebra) Variable(variable dim.Variable) Value {
	v := a.unit()
	if variable == dim.D {
		v[0].shift = 1
	} else {
		v[0].denominator, v[0].powers = a.integer(2), []poly.Power{{Poly: twiceEps, Exponent: 1}}
	}
	return v
}

// Symbol returns a symbol other than d and ε.
func (a *Algebra) Symbol(name string) Value {
	return a.Symbols(amplitude.Monomial{{Symbol: name, Power: 1}})
}

// Symbols returns a product of symbols.
func (a *Algebra) Symbols(symbols amplitude.Monomial) Value {
	v := a.unit()
	v[0].factor.Symbols = symbols
	return v
}

// Product returns a product of integrals.
func (a *Algebra) Product(product catalog.Product) Value {
	v := a.unit()
	v[0].product = product
	return v
}

// Mark notes where a value of one term stands in the text, for a [TermError].
func (v Value) Mark(place int) {
	if len(v) == 1 {
		v[0].place = place
	}
}

// Add returns x + y.
func (a *Algebra) Add(x, y Value) Value {
	if len(x) == 0 {
		return y
	}
	if len(x) == cap(x) {
		x = slices.Grow(x, max(len(x), 3)) // Doubling copies a long sum far less often than append.
	}
	x = append(x, y...)
	a.release(y)
	return x
}

// Negate returns −x.
func (a *Algebra) Negate(x Value) Value {
	for i := range x {
		x[i].numerator = a.times(x[i].numerator, minusOne)
	}
	return x
}

// A TermError is a fault in one term of a sum.
type TermError struct {
	Place int // as given to Value.Mark
	Cause string
}

func (e *TermError) Error() string { return e.Cause }

// Sums returns x grouped by factor, or a *TermError if a term is no multiple of a product that can be reduced.
func (a *Algebra) Sums(x Value, families *catalog.Catalog) ([]amplitude.Sum, error) {
	a.restoreSymbols(x, families)
	x = a.combine(x)
	sums, err := a.byFactor(x, families)
	if err != nil && a.err == nil {
		return a.byFactor(a.withGammas(x, families), families)
	}
	return sums, err
}

func (a *Algebra) byFactor(x Value, families *catalog.Catalog) ([]amplitude.Sum, error) {
	var sums []amplitude.Sum
	positions := map[string]int{}
	for i := range x {
		t := &x[i]
		if !t.hasIntegral() && !a.TakesBareTerms {
			cause := "this term has no integral"
			if len(t.factor.Symbols) > 0 {
				cause += fmt.Sprintf(" (%.60s is read as a coefficient)", t.factor.Symbols)
			}
			return nil, &TermError{t.place, cause}
		}
		if err := families.CheckProduct(t.product); err != nil && t.hasIntegral() {
			return nil, &TermError{t.place, err.Error()}
		}
		k := a.position(positions, &t.factor)
		if k == len(sums) {
			sums = append(sums, amplitude.Sum{Factor: t.factor})
		}
		sums[k].Terms = append(sums[k].Terms, a.term(t))
		if a.err != nil {
			return nil, &TermError{t.place, a.err.Error()}
		}
	}
	return sums, a.err
}

// restoreSymbols makes symbols of the names that were read as basis integrals, and turn out to be coefficients.
func (a *Algebra) restoreSymbols(x Value, families *catalog.Catalog) {
	for i := range x {
		t := &x[i]
		product, symbols := families.TakeSymbols(t.product)
		t.product = product
		for element, power := range symbols.Factors() {
			a.multiplySymbols(t, amplitude.Monomial{{Symbol: element.Name, Power: power}})
		}
	}
}

// position numbers distinct factors from 0, in the order that they are met.
func (a *Algebra) position(positions map[string]int, factor *amplitude.Factor) int {
	a.key = a.key[:0]
	for _, p := range factor.Symbols {
		a.key = append(a.key, p.Symbol...)
		a.key = append(a.key, '^')
		a.key = strconv.AppendInt(a.key, int64(p.Power), 10)
		a.key = append(a.key, '*')
	}
	if len(factor.Scale) > 0 {
		a.key = append(a.key, factor.Scale.Format(dim.D)...)
	}
	a.spend(int64(len(a.key) / 8))
	k, known := positions[string(a.key)]
	if !known {
		k = len(positions)
		positions[string(a.key)] = k
	}
	return k
}

// Package series takes the last step of a calculation: from results over the basis to Laurent series in ε, or to
// numbers at one d. Symbols stay symbols, and so do masters that no source knows and that cannot be computed.
// Exact terms are computed here, and decimals by package numeric.
package series

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// MaxExactOrder is the last power of ε that can be exact. By then a coefficient has thousands of terms.
const MaxExactOrder = 30

// A Request asks for series through ε^Order or, if D is set, for values there.
type Request struct {
	Order         int
	Normalization numeric.Normalization
	D             *big.Rat
	// Around, if it is set, makes a series one at d = Around − 2ε.
	Around *big.Rat
	Digits int // 0 asks for exact terms alone
	Powers Powers
	// AllScales tells that the results have their powers of −2ω restored.
	AllScales bool
	// PlainSymbols keeps pi, Pi, pi_, EulerGamma and mu as factors, like any other symbol.
	PlainSymbols bool
	// HasZeta53 takes the symbol zeta53 for ζ(5,3), as it is in series that are read back.
	HasZeta53 bool
	// Invariants are those of an open job. Their integer powers join the coefficients.
	Invariants []string
	// Statements are what the user wrote for each result. The length of their numbers says what is small enough to be 0.
	Statements []amplitude.Statement
	// Computer, if it is set, computes what no source knows of a master.
	Computer Computer
	// KeepMasters leaves a master a symbol unless it is built in with a formula, or is a real massless propagator.
	KeepMasters bool
}

// A Table is the answer to a request. Results[i] comes from Reduced[i].
type Table struct {
	Request
	Reduced []amplitude.Result
	Results []Result
	// Obstacles say why masters stay symbols.
	Obstacles []Obstacle
}

// A Result is the sum of its terms, which are sorted by power and then by factor.
type Result struct {
	Name  amplitude.Name
	Terms []Term
	// Order is the last power that is known. It is below the request's where exact terms end and no digits were asked for,
	// and where the last value of a master ends.
	// It holds for the coefficient of each symbolic master, and not for the product.
	Order int
	// Limit says which master's value ends early, if one does.
	Limit string
	// Symbolic lists the masters that stay symbols, also those whose coefficients start after Order.
	Symbolic []feynman.Master
}

// A Term is a number times Rational·Factor·Master·ε^Power. A series has no term that is 0.
type Term struct {
	Factor *amplitude.Factor
	Master feynman.Master // 1, unless it stays a symbol
	Power  int
	Exact  zeta.Polynomial // nil if it is not known
	Value  string          // a decimal, or empty if none was asked for
	// Rational is a function of the open invariants alone. Its zero value stands for 1.
	Rational amplitude.Coefficient
}

// HasNumber reports whether the number must be written, which it need not be if it is exactly 1 before a function.
func (t *Term) HasNumber() bool {
	return t.Rational.IsZero() || !t.Exact.IsOne()
}

// OpenInvariants returns the invariants if some term has a function of them, and otherwise nil.
func (t *Table) OpenInvariants() []string {
	for _, result := range t.Results {
		if slices.ContainsFunc(result.Terms, func(term Term) bool { return !term.Rational.IsZero() }) {
			return t.Invariants
		}
	}
	return nil
}

// HasScale reports whether some term has a scale.
func (t *Table) HasScale() bool {
	return slices.ContainsFunc(t.Results, func(result Result) bool {
		return slices.ContainsFunc(result.Terms, func(term Term) bool { return len(term.Factor.Scale) > 0 })
	})
}

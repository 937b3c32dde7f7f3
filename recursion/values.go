package recursion

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
	"github.com/grinder-ff/grinder-ff/internal/write/output"
)

// A Normalization is the factor that each loop gets in an expansion.
type Normalization uint8

// The factors are e^(γε), 1/Γ(1+ε) and 1.
const (
	ExpGamma      = Normalization(numeric.ExpGamma)
	GammaFunction = Normalization(numeric.GammaFunction)
	NoFactor      = Normalization(numeric.None)
)

// An Expansion says which series are wanted. The zero value asks for exact terms through ε⁰.
type Expansion struct {
	// Order is the last power of ε.
	Order int
	// Digits, unless it is 0, asks for decimals with so many significant digits. They reach any order,
	// except with the non-planar massless master.
	Digits        int
	Normalization Normalization
}

// Values are the series in ε of a [Table]'s results, or their numbers at one d. They are safe for concurrent use.
type Values struct {
	table    *series.Table
	jobs     int
	notation catalog.Notation
}

// Expand returns the Laurent series of each result at d = 4 − 2ε. The table must be in the variable [D].
// Where the exact terms that are known end before the order, the series does too: see [Value.Order].
func (t *Table) Expand(ctx context.Context, expansion Expansion) (*Values, error) {
	switch {
	case expansion.Normalization > NoFactor:
		return nil, fmt.Errorf("recursion: %d is no Normalization", expansion.Normalization)
	case expansion.Digits < 0:
		return nil, fmt.Errorf("recursion: cannot give %d digits", expansion.Digits)
	case expansion.Digits == 0 && expansion.Order > series.MaxExactOrder:
		return nil, fmt.Errorf("recursion: exact series end at the order %d; Digits gives numbers beyond it", series.MaxExactOrder)
	}
	normalization := numeric.Normalization(expansion.Normalization)
	return t.values(ctx, series.Request{Order: expansion.Order, Digits: expansion.Digits, Normalization: normalization})
}

// Evaluate returns the value of each result at d, correctly rounded to so many significant digits.
// The table must be in the variable [D]. A pole at d is an error.
func (t *Table) Evaluate(ctx context.Context, d *big.Rat, digits int) (*Values, error) {
	if d == nil || digits < 1 {
		return nil, errors.New("recursion: Evaluate needs a dimension, and at least one digit")
	}
	return t.values(ctx, series.Request{D: new(big.Rat).Set(d), Digits: digits})
}

func (t *Table) values(ctx context.Context, request series.Request) (*Values, error) {
	if t.variable != dim.D {
		return nil, errors.New("recursion: series and numbers need a table in the variable D")
	}
	request.PlainSymbols = t.notation.PlainSymbols
	request.Invariants = t.invariants
	results := t.results
	if t.unpreferred != nil {
		var err error
		if results, err = t.unpreferred(ctx, request); err != nil {
			return nil, err
		}
	}
	table, err := series.Compute(ctx, t.ruleSet, results, request, t.jobs)
	if err != nil {
		return nil, err
	}
	return &Values{table, t.jobs, t.notation}, nil
}

// A Value is the series or the number of one integral or amplitude: the sum of its terms.
type Value struct {
	Name  string
	Terms []ValueTerm
	// Order is the last power of ε that is known. It is 0 for a number.
	Order int
	// Masters lists the masters that have no known value, and stay symbols. Order then holds for the coefficient of
	// each, and not for the product, since a master has poles. One whose coefficient starts later is in no term.
	Masters []string
}

// A ValueTerm is a number times Factor·Master·ε^Power.
type ValueTerm struct {
	Power int
	// Factor is a product of symbols and scales, after a rational function of any open invariants in brackets. It is empty for 1.
	Factor string
	// Master is one of [Value.Masters], with the normalization for each of its loops. It is empty for 1.
	Master string
	// Exact is the number in fractions and zeta values, as in "2*pi^2*zeta(3) - 5*zeta(5)", or empty if that is not known.
	Exact string
	// Decimal is empty if no digits were asked for.
	Decimal string
}

// Entries returns the series or numbers, in the order of the input.
func (v *Values) Entries() []Value {
	entries := make([]Value, len(v.table.Results))
	for i, result := range v.table.Results {
		entries[i] = Value{Name: result.Name.String(), Order: result.Order}
		for _, master := range result.Symbolic {
			entries[i].Masters = append(entries[i].Masters, master.String())
		}
		for _, term := range result.Terms {
			public := ValueTerm{Power: term.Power, Factor: output.FactorAt(term.Factor, v.table.D), Decimal: term.Value}
			if !term.Rational.IsZero() {
				public.Factor = withOpen(term.Rational, dim.D, public.Factor)
			}
			if !term.Master.IsOne() {
				public.Master = term.Master.String()
			}
			if term.Exact != nil {
				public.Exact = term.Exact.String()
			}
			entries[i].Terms = append(entries[i].Terms, public)
		}
	}
	return entries
}

// Note says how to read the masters that stay symbols. It is empty if there are none.
func (v *Values) Note() string { return strings.Join(v.table.Caveats(), " ") }

// Write writes the series or numbers in the named format, as the commands expand and eval do.
func (v *Values) Write(ctx context.Context, w io.Writer, format string) error {
	chosen, err := formatCalled(format)
	if err != nil {
		return err
	}
	return chosen.In(v.notation).WriteSeries(ctx, w, v.table, v.jobs)
}

// String returns the series or numbers in the text format.
func (v *Values) String() string { return asText(v.Write) }

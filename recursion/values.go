package recursion

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/sys/memory"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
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
	// and the masters that have no formula are computed for them.
	Digits        int
	Normalization Normalization
	Powers        Powers
	// Around, unless it is nil, makes the series one at d = Around − 2ε. The input must then be free of ε.
	Around *big.Rat
}

// A Valuation says how masters get their values. The zero value computes all that have no formula.
type Valuation struct {
	// KeepMasters leaves the masters without a built-in formula as symbols.
	KeepMasters bool
	// Folder, unless it is empty, keeps the equations and samples of computed masters, so that a later run resumes.
	Folder string
	// Share is for the module's own packages, and must be left as it is.
	Share computed.Share
	// ProcessMemory, unless it is 0, leaves a master a symbol if the whole process outgrows so many bytes while that is
	// computed. The garbage collector is then set to stay below it.
	ProcessMemory uint64
	// Progress, if set, is told now and then what is being computed, and which fraction is done, or 0 if that is unknown.
	Progress func(status string, completed float64)
}

// With returns the same results, for [Table.Expand] and [Table.Evaluate] with another valuation.
// Masters are computed with the threads, the memory and the cache of the [Options] that made the table.
func (t *Table) With(valuation Valuation) *Table {
	other := *t
	other.valuation = valuation
	return &other
}

// Powers says how a series writes the powers of scales, such as (−2ω)^(2 − 2ε).
type Powers uint8

// KeptPowers leaves them as the reduction has them. MergedPowers leaves only the part that is 1 at ε = 0, as in
// 4ω²·(−2ω)^(−2ε). Logarithms expands that too, in the logarithms of primes and of symbols.
const (
	KeptPowers   = Powers(series.KeptPowers)
	MergedPowers = Powers(series.MergedPowers)
	Logarithms   = Powers(series.Logarithms)
)

// Values are the series in ε of a [Table]'s results, or their numbers at one d. They are safe for concurrent use.
type Values struct {
	table     *series.Table
	jobs      int
	notation  catalog.Notation
	shortfall string
}

// Expand returns the Laurent series of each result at d = 4 − 2ε. The table must be in the variable [D].
// Where the terms that are known end before the order, the series does too: see [Value.Order].
func (t *Table) Expand(ctx context.Context, expansion Expansion) (*Values, error) {
	request, err := expansion.checked(t.hasEpsilon)
	if err != nil {
		return nil, err
	}
	return t.values(ctx, request)
}

// checked returns the request for series, if they can be given.
func (e Expansion) checked(inputHasEpsilon bool) (series.Request, error) {
	request, err := e.request()
	if e.Digits == 0 && e.Order > series.MaxExactOrder {
		return request, fmt.Errorf("recursion: exact series end at the order %d; Digits gives numbers beyond it", series.MaxExactOrder)
	} else if err != nil {
		return request, err
	}
	if err := request.CheckEpsilon(inputHasEpsilon); err != nil {
		return request, fmt.Errorf("recursion: %w", err)
	}
	return request, nil
}

func (e Expansion) request() (series.Request, error) {
	request := series.Request{Order: e.Order, Digits: e.Digits, Normalization: numeric.Normalization(e.Normalization), Powers: series.Powers(e.Powers)}
	switch {
	case e.Normalization > NoFactor:
		return request, fmt.Errorf("recursion: %d is no Normalization", e.Normalization)
	case e.Powers > Logarithms:
		return request, fmt.Errorf("recursion: %d is no Powers", e.Powers)
	case e.Digits < 0:
		return request, fmt.Errorf("recursion: cannot give %d digits", e.Digits)
	case e.Around == nil:
	case new(big.Rat).Abs(e.Around).Cmp(big.NewRat(numeric.MaxDimension, 1)) > 0:
		return request, fmt.Errorf("recursion: d must be between -%d and %[1]d", numeric.MaxDimension)
	default:
		request.Around = new(big.Rat).Set(e.Around)
	}
	return request, nil
}

// WriteNeededOrders writes the last power of ε that an expansion needs of each master, as "text" or "json".
// It computes none. A value at some d needs what the order 0 around it does.
func (t *Table) WriteNeededOrders(ctx context.Context, w io.Writer, format string, expansion Expansion) error {
	chosen, err := formatCalled(format)
	if err != nil {
		return err
	}
	request, err := expansion.request()
	if err != nil {
		return err
	}
	if err := t.prepare(&request); err != nil {
		return err
	}
	results, err := t.inUsualMasters(ctx, t.results, request)
	if err != nil {
		return err
	}
	needs, err := series.Needs(t.ruleSet, results, request)
	if err != nil {
		return err
	}
	return chosen.In(t.notation).WriteNeeds(w, needs, request.Center())
}

// Evaluate returns the value of each result at d, correctly rounded to so many significant digits.
// The table must be in the variable [D]. A pole at d is an error.
func (t *Table) Evaluate(ctx context.Context, d *big.Rat, digits int) (*Values, error) {
	if d == nil || digits < 1 {
		return nil, errors.New("recursion: Evaluate needs a dimension, and at least one digit")
	}
	return t.values(ctx, series.Request{D: new(big.Rat).Set(d), Digits: digits})
}

// prepare adds to a request what the table knows.
func (t *Table) prepare(request *series.Request) error {
	if t.variable != dim.D {
		return errors.New("recursion: series and numbers need a table in the variable D")
	}
	request.PlainSymbols = t.notation.PlainSymbols
	request.Invariants = t.invariants
	request.AllScales = t.hasAllScales
	request.Statements = t.statements
	request.KeepMasters = t.valuation.KeepMasters
	return nil
}

// inUsualMasters returns results in the masters that may have values.
func (t *Table) inUsualMasters(ctx context.Context, results []amplitude.Result, request series.Request) ([]amplitude.Result, error) {
	if t.unpreferred == nil {
		return results, nil
	}
	return t.unpreferred(ctx, results, request)
}

func (t *Table) compute(ctx context.Context, results []amplitude.Result, request series.Request) (*series.Table, error) {
	results, err := t.inUsualMasters(ctx, results, request)
	if err != nil {
		return nil, err
	}
	return series.Compute(ctx, t.ruleSet, results, request, t.jobs)
}

func (t *Table) newCalculator() *computed.Calculator {
	options := computed.Options{Engine: t.options, Folder: t.valuation.Folder, Share: t.valuation.Share}
	options.Engine.Progress = nil // It is for the reduction.
	if report := t.valuation.Progress; report != nil {
		options.Progress = func(p computed.Progress) { report(p.String(), p.Completed()) }
	}
	return computed.NewCalculator(t.families, options)
}

func (t *Table) computer() series.Computer {
	return computed.NewBounded(t.newCalculator, memory.Size(t.valuation.ProcessMemory))
}

func (t *Table) values(ctx context.Context, request series.Request) (*Values, error) {
	err := t.prepare(&request)
	if err != nil {
		return nil, err
	}
	request.Computer = t.computer()
	values := &Values{jobs: t.jobs, notation: t.notation}
	if t.given != nil {
		values.table, values.shortfall, err = t.given.Answer(ctx, t.results, request)
	} else {
		values.table, err = t.compute(ctx, t.results, request)
	}
	if err != nil {
		return nil, err
	}
	return values, nil
}

// Shortfall says where the values from [Input.ReadValues] determine fewer orders or digits than were asked for.
// It is empty if they do not.
func (v *Values) Shortfall() string { return v.shortfall }

// A Value is the series or the number of one integral or amplitude: the sum of its terms.
type Value struct {
	Name  string
	Terms []ValueTerm
	// Order is the last power of ε that is known. It is 0 for a number.
	Order int
	// Limit says which master makes the series end early, if one does.
	Limit string
	// Masters lists the masters that get no value, and stay symbols. Order then holds for the coefficient of
	// each, and not for the product, since a master has poles. One whose coefficient starts later is in no term.
	Masters []string
}

// A ValueTerm is a number times Factor·Master·ε^Power.
type ValueTerm struct {
	Power int
	// Factor is a product of symbols and scales, after a rational function of any open invariants in brackets. It is empty for 1.
	// An imaginary part has the symbol I in it.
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
	for i := range entries {
		entries[i] = v.entry(&v.table.Results[i])
	}
	return entries
}

// EndingBefore returns those of the entries whose series end before an order.
func (v *Values) EndingBefore(order int) (entries []Value) {
	for i := range v.table.Results {
		if result := &v.table.Results[i]; result.Order < order {
			entries = append(entries, v.entry(result))
		}
	}
	return entries
}

func (v *Values) entry(result *series.Result) Value {
	entry := Value{Name: result.Name.String(), Order: result.Order, Limit: result.Limit}
	for _, master := range result.Symbolic {
		entry.Masters = append(entry.Masters, master.String())
	}
	for _, term := range result.Terms {
		public := ValueTerm{Power: term.Power, Factor: output.FactorIn(term.Factor, &v.table.Request), Decimal: term.Value}
		if !term.Rational.IsZero() {
			public.Factor = withOpen(term.Rational, dim.D, public.Factor)
		}
		if !term.Master.IsOne() {
			public.Master = term.Master.String()
		}
		if term.Exact != nil {
			public.Exact = term.Exact.String()
		}
		entry.Terms = append(entry.Terms, public)
	}
	return entry
}

// Note says how to read the masters that stay symbols. It is empty if there are none.
func (v *Values) Note() string { return strings.Join(v.table.Caveats(), " ") }

// Causes says why masters stay symbols, in one sentence for each cause.
func (v *Values) Causes() (sentences []string) {
	for _, obstacle := range v.table.Obstacles {
		sentences = append(sentences, obstacle.String())
	}
	return sentences
}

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

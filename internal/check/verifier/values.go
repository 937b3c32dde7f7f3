package verifier

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/values/basis"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
	"github.com/grinder-ff/grinder-ff/internal/values/merging"
)

const (
	computationSuite = "computation"
	mergingSuite     = "merging"
	recurrenceSuite  = "recurrence"
	formulaSuite     = "formulas"

	// valueBits is the accuracy of each value. A check counts once its two sides are known to comparedBits.
	valueBits, comparedBits = 80, 50
	valueAttempts           = 3
)

// mostLines is the size of the largest built-in masters that each level checks, unless some are named.
var mostLines = map[string]int{"quick": 6, "default": 7, "deep": feynman.MaxIndices}

// A valueSource answers requests as a computed.Calculator with some order of merging does.
type valueSource func(context.Context, merging.Order, []computed.Request) ([]computed.Series, []error, error)

// Values checks the computed values of some masters at a random d: against another order of merging, against their
// recurrence in d, and against a formula if there is one. The masters are those of the input's statements.
// Without any, they are those of the user's families, or else the smaller built-in ones.
func Values(ctx context.Context, in *source.Input, options Options) (*Report, error) {
	return checkValues(ctx, in, options, calculators(in.Families(), options))
}

func calculators(families *catalog.Catalog, options Options) valueSource {
	var byOrder [2]*computed.Calculator
	for order := range byOrder {
		byOrder[order] = computed.NewCalculator(families, computed.Options{Engine: options.engine(), Order: merging.Order(order), Progress: options.Progress})
	}
	return func(ctx context.Context, order merging.Order, requests []computed.Request) ([]computed.Series, []error, error) {
		return byOrder[order].Series(ctx, requests)
	}
}

// A valueRun is one run of Values.
type valueRun struct {
	in      *source.Input
	options Options
	source  valueSource
	d       *big.Rat
	report  *Report
}

func checkValues(ctx context.Context, in *source.Input, options Options, from valueSource) (*Report, error) {
	options.Level = cmp.Or(options.Level, "default")
	if mostLines[options.Level] == 0 {
		return nil, inputErrorf("there is no level %q; there are quick, default and deep", options.Level)
	}
	// The denominator is a prime that is too large for any pole.
	const denominator = 101
	numerator := 3*denominator + 1 + rand.New(rand.NewPCG(options.Seed, 0)).Int64N(denominator-1)
	r := &valueRun{in, options, from, big.NewRat(numerator, denominator), newReport(options.Seed)}
	r.report.Level = options.Level
	defer in.Families().SuspendRenaming()() // The recurrences are read from text, which knows only the families' own names.
	subjects, err := r.subjects(ctx)
	if err != nil {
		return nil, err
	}
	pending, err := r.comparisons(ctx, subjects)
	if err != nil {
		return nil, err
	}
	for attempt := 0; len(pending) > 0; attempt++ {
		if pending, err = r.settle(ctx, pending, valueBits<<attempt, attempt+1 == valueAttempts); err != nil {
			return nil, err
		}
	}
	return r.report.conclude(false), nil
}

// subjects returns the masters that are checked, in the order of the basis.
func (r *valueRun) subjects(ctx context.Context) (elements []feynman.Element, err error) {
	families := r.in.Families()
	var masters []feynman.Master
	switch {
	case len(r.in.Statements()) > 0:
		masters, err = r.namedMasters(ctx)
	case len(families.Own()) > 0:
		masters, err = r.ownMasters(ctx)
	default:
		for _, b := range families.RuleSet().WholeBasis() {
			diagram := families.RuleSet().DiagramOf(&b)
			if catalog.SectorOf(catalog.Integral{Whole: diagram.Whole}).Count() <= mostLines[r.options.Level] {
				masters = append(masters, families.RuleSet().Master(b.Name))
			}
		}
	}
	for _, master := range masters {
		for element := range master.Factors() {
			if !slices.Contains(elements, element) && !r.isOnlyAFormula(element) {
				elements = append(elements, element)
			}
		}
	}
	slices.SortFunc(elements, feynman.Element.Compare)
	return elements, err
}

func (r *valueRun) hasFormula(element feynman.Element) bool {
	return basis.HasValue(r.in.Families().RuleSet(), element)
}

// isOnlyAFormula reports whether an element is defined by Γ functions, and not as a diagram that could be computed.
func (r *valueRun) isOnlyAFormula(element feynman.Element) bool {
	return r.hasFormula(element) && r.in.Families().RuleSet().BasisAt(element.Rank).Proportional
}

func (r *valueRun) reduce(ctx context.Context, statements []amplitude.Statement) ([]amplitude.Result, error) {
	results, _, err := engine.Reduce(ctx, r.in.Families(), statements, amplitude.Form{Variable: dim.D}, r.options.engine())
	return results, err
}

func (r *valueRun) namedMasters(ctx context.Context) (masters []feynman.Master, err error) {
	results, err := r.reduce(ctx, r.in.Statements())
	for _, result := range results {
		for _, term := range result.Terms {
			masters = append(masters, term.Master)
		}
	}
	return masters, err
}

func (r *valueRun) ownMasters(ctx context.Context) ([]feynman.Master, error) {
	var asked []catalog.Family
	for _, family := range r.in.Families().Own() {
		if r.options.Family == "" || r.options.Family == family.Name() {
			asked = append(asked, family)
		}
	}
	if len(asked) == 0 {
		return nil, inputErrorf("none of your families is named %q", r.options.Family)
	}
	masters, err := engine.Masters(ctx, r.in.Families(), asked, r.options.engine())
	return slices.Concat(masters...), err
}

// comparisons states the checks of some masters. One that is plainly out of reach fails at once.
func (r *valueRun) comparisons(ctx context.Context, subjects []feynman.Element) (all []comparison, err error) {
	calculator := computed.NewCalculator(r.in.Families(), computed.Options{})
	subjects = slices.DeleteFunc(subjects, func(element feynman.Element) bool {
		_, cause := calculator.Scale(element)
		if cause != nil {
			r.conclude(comparison{suite: computationSuite, identity: "value", left: probe{element: element}}, cause.Error())
		}
		return cause != nil
	})
	var text strings.Builder
	for i, element := range subjects {
		fmt.Fprintf(&text, "shifted%d = shift(%s, 2);\n", i, element.Name)
	}
	statements, err := r.in.ReadAside("the recurrences in d", text.String())
	if err != nil {
		return nil, err
	}
	recurrences, err := r.reduce(ctx, statements)
	if err != nil {
		return nil, err
	}
	for i, element := range subjects {
		alone := []amplitude.ResultTerm{{Master: element.Master()}}
		all = append(all,
			comparison{mergingSuite, "another order", probe{element: element, order: 1}, alone, false},
			comparison{recurrenceSuite, "shift of d by 2", probe{element: element, shift: 2}, recurrences[i].Terms, true})
		if r.hasFormula(element) {
			all = append(all, comparison{formulaSuite, "formula", probe{element: element}, alone, true})
		}
	}
	return all, nil
}

// conclude counts a comparison, which has failed if there is a cause.
func (r *valueRun) conclude(c comparison, cause string) {
	element := c.left.element
	counts := Counts{Checks: 1}
	if cause != "" {
		counts.Failed = 1
		command := fmt.Sprintf("grinder-ff verify --values --seed %d", r.options.Seed)
		for _, word := range r.options.OwnFlags {
			command += " " + shellWord(word)
		}
		if len(r.in.Statements()) == 0 {
			command += " " + shellWord(element.Name)
		}
		r.report.Failures = append(r.report.Failures, Failure{Suite: c.suite, Family: element.Name, Identity: c.identity,
			Integral: element.Name, Cause: cause, Command: command})
	}
	var loops int
	if integral, isOwn := catalog.IntegralOf(element); isOwn {
		loops = integral.Family.Loops()
	} else {
		loops = r.in.Families().RuleSet().Loops(element.Master())
	}
	r.report.count(c.suite, element.Name, loops, counts)
}

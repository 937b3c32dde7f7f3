package workdir

import (
	"context"
	"iter"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// openEvidence is evidence at a point with a coordinate for each variable, which all follow from one word.
type openEvidence struct {
	evidence
	coordinates []goldilocks.Element
	total       goldilocks.Element
	isLacking   bool // The graph had no value there.
}

func newOpenEvidence(point uint64, variables int) openEvidence {
	ev := openEvidence{evidence: evidence{point: point}}
	for variable := range variables {
		ev.coordinates = append(ev.coordinates, ev.weight("variable "+strconv.Itoa(variable)))
	}
	return ev
}

func (ev *openEvidence) weighted(value goldilocks.Element, name coefficientName) goldilocks.Element {
	ofSum, ofMaster := ev.sumWeight(name.sumName), ev.weight(name.master)
	return *value.Mul(&value, &ofSum).Mul(&value, &ofMaster)
}

// witness returns what the functions of a box add to the total.
func (ev *openEvidence) witness(ctx context.Context, box multivariate.Box, names []*coefficientName) (total goldilocks.Element, ok bool, err error) {
	if box.Witness == nil {
		return total, false, nil
	}
	values := make([]goldilocks.Element, box.Count)
	ok, err = box.Witness(ctx, ev.coordinates, values)
	for i, name := range names {
		if name != nil {
			total.Add(&total, new(ev.weighted(values[i], *name)))
		}
	}
	return total, ok, err
}

type namedFunctions = iter.Seq2[coefficientName, multivariate.Function]

// functionsOf yields the coefficients of the results of the statements at some positions.
func functionsOf(positions []int, results []amplitude.Result, variables int) namedFunctions {
	return func(yield func(coefficientName, multivariate.Function) bool) {
		for i, result := range results {
			for _, t := range result.Terms {
				if !yield(coefficientName{sumName{positions[i], describeFactor(t.Factor)}, t.Master.String()}, t.Coefficient.Among(variables)) {
					return
				}
			}
		}
	}
}

// confirms reports whether some functions add up to a total.
func (ev *openEvidence) confirms(total uint64, functions namedFunctions) bool {
	at := multivariate.At(ev.coordinates)
	above, below := goldilocks.Element{}, goldilocks.One()
	for name, f := range functions {
		numerator, denominator := at.Value(f)
		numerator = ev.weighted(numerator, name)
		above.Mul(&above, &denominator).Add(&above, numerator.Mul(&numerator, &below))
		below.Mul(&below, &denominator)
	}
	wanted := goldilocks.NewElement(total)
	return !below.IsZero() && above.Equal(wanted.Mul(&wanted, &below))
}

// storeResults writes the results of a part that is done.
func (v *openSolver) storeResults(ctx context.Context, from receipt) error {
	checksums, sound := v.checksums(from.moduli)
	if v.evidence.isLacking || !sound {
		return unlessMissing(os.Remove(v.resultsPath()))
	}
	p := &provenance{from, checksums, v.notes, evidence{v.evidence.point, v.evidence.total.Uint64()}, v.stats.Primes}
	return v.write(ctx, v.resultsPath(), resultsKind, func(e *encoder) {
		p.encode(e)
		e.number(p.primes)
		encodeOpenResults(e, v.job.content.Families, v.results)
	})
}

// restoreOpen reads the results of an open job's part, and checks them against their evidence.
func (f partFolder) restoreOpen(body *decoder, p *provenance, statements []amplitude.Statement) ([]amplitude.Result, error) {
	families := f.job.content.Families
	d := newOpenDecoder(body, 1+len(families.Invariants()), sharedFactors{})
	results := make([]amplitude.Result, len(statements))
	for i := range statements {
		results[i] = d.result(&statements[i], families, f.job.Form())
	}
	if err := d.finish(); err != nil {
		return nil, err
	}
	if ev := newOpenEvidence(p.point, d.variables); !ev.confirms(p.total, functionsOf(f.statements, results, d.variables)) {
		return nil, errWrongValues
	}
	if slices.ContainsFunc(results, hasPowerOfSum) {
		return nil, errStale
	}
	return results, nil
}

// hasPowerOfSum reports whether the reduction has brought a power such as (x + y)^d. The file has only its text,
// so the part must be merged from its units.
func hasPowerOfSum(result amplitude.Result) bool {
	return slices.ContainsFunc(result.Terms, func(t amplitude.ResultTerm) bool { return isPowerOfSum(t.Factor) })
}

func isPowerOfSum(f *amplitude.Factor) bool {
	return slices.ContainsFunc(f.Symbols, func(p amplitude.SymbolPower) bool { return p.Node == nil && strings.Contains(p.Symbol, "^") })
}

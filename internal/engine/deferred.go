package engine

import (
	"context"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/naming"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay/laurent"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// A Deferred is an open job that is recorded, and of which nothing is reconstructed yet. It is for one goroutine.
type Deferred struct {
	// Results have their factors and masters. Each coefficient only stands in for one that is not 0.
	Results []amplitude.Result

	job       *job
	families  *catalog.Catalog
	terms     map[*amplitude.OpenFunction]*naming.Term // by stand-in
	vanishing [][]graph.Entry
}

// Defer is [Reduce] for a job with open invariants, up to the reconstruction.
func Defer(ctx context.Context, families *catalog.Catalog, statements []amplitude.Statement, form amplitude.Form, options Options) (*Deferred, error) {
	options.FindForHighNumerators = true
	j, b := newJob(ctx, families.RuleSet(), form.Variable.Dimension(), options), NewBatch(statements, form)
	roots, err := b.Recorder(families, options)(j.walker)
	if err != nil {
		return nil, err
	}
	namer := j.newNamer(families, form)
	terms, err := b.namedTerms(j, namer, roots)
	if err != nil {
		return nil, err
	}
	if err := namer.DropZeros(terms); err != nil {
		return nil, err
	}
	d := &Deferred{job: j, families: families, terms: map[*amplitude.OpenFunction]*naming.Term{}, vanishing: namer.Vanishing}
	d.Results = d.standIns(terms, func(i int) amplitude.Name { return statements[i].Name })
	b.noteDoubts(families, d.Results, options)
	return d, nil
}

func (d *Deferred) standIns(terms [][]naming.Term, name func(int) amplitude.Name) []amplitude.Result {
	invariants := d.job.walker.Table.Scalars().Invariants
	first := multivariate.NewPolynomial(1+len(invariants), []multivariate.Term{{Coefficient: big.NewInt(1), Exponents: []int{0, 1}}})
	standIn := multivariate.NewFunction(first, nil, nil)
	results := make([]amplitude.Result, len(terms))
	for i, own := range terms {
		results[i] = amplitude.Result{Name: name(i), Terms: make([]amplitude.ResultTerm, len(own))}
		for k, t := range own {
			c := amplitude.Open(standIn, invariants)
			results[i].Terms[k], d.terms[c.Open()] = amplitude.ResultTerm{Factor: t.Factor, Master: t.Master, Coefficient: c}, &own[k]
		}
	}
	return results
}

func (d *Deferred) termsOf(results []amplitude.Result) [][]naming.Term {
	terms := make([][]naming.Term, len(results))
	for i, result := range results {
		for _, t := range result.Terms {
			terms[i] = append(terms[i], *d.terms[t.Coefficient.Open()])
		}
	}
	return terms
}

// Stats describes the work so far.
func (d *Deferred) Stats() Stats { return d.job.stats }

// Residue returns the value of a term's coefficient at the probe's point, which is the same in all jobs.
func (d *Deferred) Residue(t amplitude.ResultTerm) ff.Element {
	return d.terms[t.Coefficient.Open()].Residue()
}

// Whole ends the recording, and returns some results with their true coefficients.
func (d *Deferred) Whole(results []amplitude.Result) ([]amplitude.Result, error) {
	d.job.update(func(s *Stats) { s.Completed = 0 })
	return d.job.resultsOf(d.termsOf(results), d.vanishing, func(i int) amplitude.Name { return results[i].Name })
}

// Substitute is the function [Substitute] for results with stand-ins.
func (d *Deferred) Substitute(results []amplitude.Result, sums map[feynman.Master][]amplitude.ResultTerm) ([]amplitude.Result, error) {
	terms, namer := d.termsOf(results), d.job.newNamer(d.families, amplitude.Form{})
	if err := namer.Substitute(terms, d.job.imagesOf(sums)); err != nil {
		return nil, err
	}
	d.vanishing = append(d.vanishing, namer.Vanishing...)
	return d.standIns(terms, func(i int) amplitude.Name { return results[i].Name }), nil
}

// Orders reconstructs single orders in ε of the coefficients of some results. Its outputs are their terms, in order.
type Orders struct {
	// Lows has the power of ε at which each output starts.
	Lows []laurent.Power

	job       *job
	expansion *replay.Expansion
}

// Expand ends the recording, and expands results with stand-ins around a value of d. The job's variable must be d.
// After [laurent.ErrUnsuited], from here or from [Orders.Functions], [Deferred.Whole] still works.
func (d *Deferred) Expand(results []amplitude.Result, around *big.Rat) (*Orders, error) {
	var outputs graph.Outputs
	for _, result := range results {
		for _, t := range result.Terms {
			outputs.Add(d.terms[t.Coefficient.Open()].Entries...)
		}
	}
	terms := outputs.Len()
	if terms == 0 {
		return nil, laurent.ErrUnsuited
	}
	for _, entries := range d.vanishing {
		outputs.Add(entries...)
	}
	r, err := d.job.replay(&outputs)
	if err != nil {
		return nil, err
	}
	expansion, err := r.Expand(d.job.ctx, around)
	if err != nil {
		return nil, err
	}
	lows := expansion.Lows
	if slices.Contains(lows[:terms], laurent.Never) || slices.ContainsFunc(lows[terms:], func(low laurent.Power) bool { return low != laurent.Never }) {
		return nil, graph.ErrUnlucky
	}
	return &Orders{lows[:terms], d.job, expansion}, nil
}

// Functions returns each sum, as a function of the invariants. It can be called once.
func (o *Orders) Functions(sums []laurent.Sum) ([]amplitude.Coefficient, error) {
	j, invariants := o.job, o.job.walker.Table.Scalars().Invariants
	warn := j.sizeWarning(invariants)
	functions, err := o.expansion.Functions(j.ctx, sums, func(box *multivariate.Box, fraction float64) {
		followProgress(box, j.reporter(fraction))
		box.Warn = warn
	})
	if err != nil {
		return nil, withAdvice(err, invariants)
	}
	j.update(func(s *Stats) { s.Completed = 1 })
	coefficients := make([]amplitude.Coefficient, len(functions))
	for i, f := range functions {
		coefficients[i] = amplitude.Open(f, invariants)
	}
	return coefficients, nil
}

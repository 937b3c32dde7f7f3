package replay

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay/laurent"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// An Expansion is the way from a graph with invariants to single orders of its outputs in ε. It can be taken once.
type Expansion struct {
	// Lows has the power at which each output starts.
	Lows []laurent.Power

	replay  *Replay
	probe   *laurent.Probe
	witness *laurent.Witness
	factors multivariate.Factors
	bundles [][]*laurent.Column
	homes   []int32 // the bundle of each output
}

// Expand finds where the series of the outputs start, around a value of d. The replay's variable must be d.
// Like [Expansion.Functions], it fails with [laurent.ErrUnsuited] if the whole functions are the better way.
func (r *Replay) Expand(ctx context.Context, around *big.Rat) (*Expansion, error) {
	// A long integer could be a multiple of the two primes that tell what is 0.
	if !r.isWitnessed || r.scalars.LongestInteger() >= 2*primeBits {
		return nil, laurent.ErrUnsuited
	}
	start := time.Now()
	e := &Expansion{Lows: make([]laurent.Power, r.outputs), homes: make([]int32, r.outputs), replay: r}
	bundles := slices.Collect(r.plan.bundles(r.scalars.Len(), r.outputs))
	for i, b := range bundles {
		e.bundles = append(e.bundles, b.forSeries())
		for _, output := range b.outputs {
			e.homes[output] = int32(i)
		}
	}
	network := laurent.NewNetwork(r.plan.network, r.scalars, slices.Concat(e.bundles...))
	probe, err := laurent.NewProbe(network, around)
	if err != nil {
		return nil, err
	}
	e.probe, e.witness = probe, laurent.NewWitness(network, around)
	err = r.each(ctx, len(bundles), func(ctx context.Context, i int) error { return probe.Explore(ctx, e.bundles[i], e.Lows) })
	if err == nil {
		err = e.checkWhole(ctx, bundles)
	}
	r.Progress(Work{Compile: time.Since(start)})
	return e, err
}

// each works on a few bundles at a time.
func (r *Replay) each(ctx context.Context, bundles int, work parallel.Worker) error {
	return parallel.Do(ctx, min(r.Jobs, bundlesAtOnce), bundles, func() parallel.Worker { return work })
}

func (b *bundle) forSeries() (columns []*laurent.Column) {
	for _, c := range b.columns {
		reads := make([]laurent.Read, len(c.reads))
		for i, r := range c.reads {
			reads[i] = laurent.Read{Sink: r.sink, Weight: r.weight, Output: b.outputs[r.output]}
		}
		columns = append(columns, &laurent.Column{Nodes: c.nodes, Reads: reads})
	}
	return columns
}

func (r *Replay) randomPoint(stream uint64) []goldilocks.Element {
	random, point := rand.New(rand.NewPCG(r.Seed, stream)), make([]goldilocks.Element, 1+len(r.Invariants()))
	for i := range point {
		point[i].SetUint64(random.Uint64())
	}
	return point
}

// checkWhole confirms what no series can show: which outputs are 0. It also sees that some depend on an invariant.
func (e *Expansion) checkWhole(ctx context.Context, bundles []*bundle) error {
	r := e.replay
	valuesAt := func(ctx context.Context, b *bundle, point []goldilocks.Element) ([]goldilocks.Element, error) {
		values := make([]goldilocks.Element, len(b.outputs))
		isRegular, err := r.witness(ctx, b, point, values)
		if err == nil && !isRegular {
			err = laurent.ErrUnsuited
		}
		return values, err
	}
	point, values := r.randomPoint(1), make([][]goldilocks.Element, len(bundles))
	err := r.each(ctx, len(bundles), func(ctx context.Context, i int) (err error) {
		if values[i], err = valuesAt(ctx, bundles[i], point); err != nil {
			return err
		}
		for k, output := range bundles[i].outputs {
			if values[i][k].IsZero() != (e.Lows[output] == laurent.Never) {
				return laurent.ErrUnsuited
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	copy(point[1:], r.randomPoint(2))
	for i, b := range bundles {
		if others, err := valuesAt(ctx, b, point); err != nil || !slices.Equal(others, values[i]) {
			return err
		}
	}
	return laurent.ErrUnsuited
}

// A lot is a bundle, or several that sums tie together, with the sums that are asked of it.
type lot struct {
	laurent.Claim
	positions  []int // of its sums among all
	truncation *laurent.Truncation
}

// These weigh the two ways against each other, in steps of the replay at one point of the invariants.
const (
	// valuesOfD is a usual number of values of d for whole functions.
	valuesOfD = 16
	// With one ratio of scales there are so few points that recording and checking the series takes most of the time.
	valuesOfDForOneRatio = 4
	// stepsForOrder stands for the exact arithmetic that takes one order from a whole function.
	stepsForOrder = 200
	// bytesForStep covers a step's node, its terms and its program.
	bytesForStep = 200
)

// Functions returns the function of each sum, which is free of d. It shows each box to equip before it is solved,
// with the fraction of the sums that it has.
func (e *Expansion) Functions(ctx context.Context, sums []laurent.Sum, equip func(box *multivariate.Box, fraction float64)) ([]multivariate.Function, error) {
	r, lots := e.replay, e.lotsOf(sums)
	err := r.each(ctx, len(lots), func(_ context.Context, i int) (err error) {
		lots[i].truncation, err = e.probe.Truncate(lots[i].Columns, lots[i].Sums)
		return err
	})
	if err != nil {
		return nil, err
	}
	if !e.pays(lots) {
		return nil, laurent.ErrUnsuited
	}
	functions := make([]multivariate.Function, len(sums))
	return functions, r.each(ctx, len(lots), func(ctx context.Context, i int) error {
		o := lots[i]
		lots[i] = nil
		own, err := e.solve(ctx, o, func(box *multivariate.Box, fraction float64) {
			equip(box, fraction*float64(len(o.Sums))/float64(len(sums)))
		})
		for k, f := range own {
			functions[o.positions[k]] = f
		}
		return err
	})
}

func (e *Expansion) lotsOf(sums []laurent.Sum) []*lot {
	heads := make([]int32, len(e.bundles)) // a forest, whose trees are the bundles that are tied
	lots := make([]*lot, len(e.bundles))
	for i := range heads {
		heads[i], lots[i] = int32(i), &lot{Claim: laurent.Claim{Lows: e.Lows}}
	}
	head := func(i int32) int32 {
		for ; heads[i] != i; i = heads[i] {
			heads[i] = heads[heads[i]]
		}
		return i
	}
	for _, sum := range sums {
		for _, part := range sum[1:] {
			heads[head(e.homes[part.Output])] = head(e.homes[sum[0].Output])
		}
	}
	for i, columns := range e.bundles {
		o := lots[head(int32(i))]
		o.Columns = append(o.Columns, columns...)
	}
	for i, sum := range sums {
		o := lots[head(e.homes[sum[0].Output])]
		o.Sums, o.positions = append(o.Sums, sum), append(o.positions, i)
	}
	e.bundles = nil
	return slices.DeleteFunc(lots, func(o *lot) bool { return o.Columns == nil })
}

// pays reports whether the series fit in memory, and are likely to be faster than the whole functions.
func (e *Expansion) pays(lots []*lot) bool {
	r := e.replay
	worth := valuesOfD
	if invariants := len(r.Invariants()); invariants == 1 || invariants == 2 && r.massDimensions != nil {
		worth = valuesOfDForOneRatio
	}
	var bySeries, byWhole, largest int
	for _, o := range lots {
		bySeries += o.truncation.Steps
		largest = max(largest, o.truncation.Steps)
		byWhole += worth*e.probe.Scalars() + stepsForOrder*len(o.Sums)
		for _, c := range o.Columns {
			byWhole += worth * len(c.Nodes)
		}
	}
	atOnce := min(r.Jobs, bundlesAtOnce, len(lots))
	return bySeries <= byWhole && (r.MaxMemory == 0 || uint64(largest*bytesForStep*atOnce) <= r.MaxMemory/2)
}

// solve replays the graph of a truncation like any other, but holds its results against the original columns.
func (e *Expansion) solve(ctx context.Context, o *lot, equip func(*multivariate.Box, float64)) ([]multivariate.Function, error) {
	o.Length = o.truncation.Longest
	if len(o.Sums) == 0 { // That no order is needed is a claim too.
		_, err := e.witness.Sums(ctx, o.Claim, e.replay.randomPoint(3)[1:])
		return nil, err
	}
	start := time.Now()
	g, outputs, places := o.truncation.Record()
	e.replay.Progress(Work{Compile: time.Since(start)})
	truncated, err := New(g, outputs, e.replay.Options)
	if err != nil {
		return nil, err
	}
	distinct, err := truncated.OpenFunctions(ctx, func(_ context.Context, box *multivariate.Box, inBox []graph.Output) error {
		box.Factors = &e.factors
		box.Witness = func(ctx context.Context, point, values []goldilocks.Element) (bool, error) {
			ofOutputs, err := e.witnessOf(ctx, o, places, point[1:])
			for i := 0; err == nil && i < len(values); i++ {
				values[i] = ofOutputs[inBox[i]]
			}
			return true, err
		}
		equip(box, float64(len(inBox))/float64(outputs.Len()))
		return nil
	})
	if err != nil {
		return nil, err
	}
	functions := make([]multivariate.Function, len(places))
	for i, place := range places {
		functions[i] = distinct[place]
	}
	return functions, nil
}

// witnessOf returns the value of each output of a truncation, and sees that the sums which share one agree.
func (e *Expansion) witnessOf(ctx context.Context, o *lot, places []graph.Output, invariants []goldilocks.Element) ([]goldilocks.Element, error) {
	ofSums, err := e.witness.Sums(ctx, o.Claim, invariants)
	if err != nil {
		return nil, err
	}
	ofOutputs := make([]goldilocks.Element, slices.Max(places)+1)
	for i, place := range places {
		ofOutputs[place] = ofSums[i]
	}
	for i, place := range places {
		if ofOutputs[place] != ofSums[i] {
			return nil, laurent.ErrUnsuited
		}
	}
	return ofOutputs, nil
}

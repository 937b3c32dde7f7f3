package laurent

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// The series here are in u = d − center, so that the coefficient A + B·d of a term becomes two small integers.
// Most scales are the inverse of some Q, and N = S/Q is recorded as a long division,
//
//	N_k = (S_k − Q_1·N_(k−1) − … − Q_k·N_0)/Q_0,
//
// which takes a product only for each Q_j that is neither 0 nor a small integer. So 1/(a + b·d) takes none.

// A series has a slot for each power from low on, which is graph.Zero if it is 0 by its form.
type series struct {
	low   Power
	slots []ff.Slot
}

func (s series) at(power Power) ff.Slot {
	if power < s.low {
		return graph.Zero
	}
	return s.slots[power-s.low]
}

// A space records scale·Σ terms, among the new nodes or among the new scalars.
type space func(scale graph.Scalar, terms ...ff.Term) ff.Slot

// A recording is a truncation on its way into a graph.
type recording struct {
	*Truncation
	graph       *graph.Graph
	one         graph.Node
	centerValue graph.Scalar
	// values has the series of the scalars, and divisors what each inverted one is the inverse of.
	values, divisors []series
	reads            map[graph.Output][]series
	weights          map[weightKey]graph.Scalar
	// wholes has the value of each new scalar that is a small integer, and integers the reverse.
	wholes   []int32
	integers map[int32]graph.Scalar

	spare        []ff.Slot
	terms, ofD   []ff.Term
	unscaledSums []ff.Slot
}

type weightKey struct {
	weight *Weight
	power  Power
}

// Record returns a graph that is free of d, its outputs, and the output of each sum. Equal sums may share one.
func (t *Truncation) Record() (g *graph.Graph, outputs *graph.Outputs, places []graph.Output) {
	g = graph.New(graph.NewTable())
	for _, name := range t.scalars.Invariants {
		g.Table.Number(rational.Symbol(name, false))
	}
	r := &recording{
		Truncation: t, graph: g, one: g.Leaf(feynman.Master{}), reads: map[graph.Output][]series{}, weights: map[weightKey]graph.Scalar{},
		wholes: []int32{graph.One: 1}, integers: map[int32]graph.Scalar{0: graph.NoScalar, 1: graph.One},
	}
	r.centerValue = r.number(t.center.Rat)
	r.recordScalars()
	nodes := slices.Repeat([]series{{low: Never}}, t.nodes.Len())
	for i, c := range t.columns {
		r.recordColumn(c, t.counts[i], nodes)
	}
	outputs, places = r.recordSums()
	return g, outputs, places
}

// room returns slots for a series.
func (r *recording) room(count int) []ff.Slot {
	if len(r.spare) < count {
		r.spare = make([]ff.Slot, 1<<12)
	}
	room := r.spare[:count:count]
	r.spare = r.spare[count:]
	return room
}

func (r *recording) whole(x graph.Scalar) int32 {
	if int(x) < len(r.wholes) {
		return r.wholes[x]
	}
	return 0
}

func (r *recording) integer(n int32) graph.Scalar {
	x, known := r.integers[n]
	if !known {
		x = r.graph.Table.Number(rational.Int(int64(n)))
		r.wholes = append(r.wholes, make([]int32, max(int(x)+1-len(r.wholes), 0))...)
		r.integers[n], r.wholes[x] = x, n
	}
	return x
}

func (r *recording) number(x *big.Rat) graph.Scalar {
	if x.IsInt() && x.Num().BitLen() < 32 && graph.IsSmall(x.Num().Int64(), 0) {
		return r.integer(int32(x.Num().Int64()))
	}
	return r.graph.Table.Number(rational.FromRat(x))
}

// scalar is the space of the scalars. It adds up small integers at once.
func (r *recording) scalar(scale graph.Scalar, terms ...ff.Term) graph.Scalar {
	var sum int64
	for _, t := range terms {
		if sum += int64(t.A) * int64(r.whole(t.X)); r.whole(t.X) == 0 || !graph.IsSmall(sum, 0) {
			return r.graph.Table.Sum(scale, terms...)
		}
	}
	switch product := sum * int64(r.whole(scale)); {
	case sum == 0:
		return graph.NoScalar
	case product != 0 && graph.IsSmall(product, 0):
		return r.integer(int32(product))
	}
	return r.graph.Table.Sum(graph.One, ff.Term{A: int32(sum), X: scale})
}

// addProduct adds sign·factor·x to the terms that are gathered.
func (r *recording) addProduct(in space, sign int32, factor graph.Scalar, x ff.Slot) {
	switch {
	case factor == graph.NoScalar || x == graph.Zero:
	case r.whole(factor) != 0:
		r.terms = append(r.terms, ff.Term{A: sign * r.whole(factor), X: x})
	default:
		r.terms = append(r.terms, ff.Term{A: sign, X: in(factor, ff.Term{A: 1, X: x})})
	}
}

// gather starts the terms anew, with those of one power in Σ (A + B·d)·X.
func (r *recording) gather(in space, terms []ff.Term, of []series, power Power) {
	r.terms, r.ofD = r.terms[:0], r.ofD[:0]
	add := func(to *[]ff.Term, a int32, x ff.Slot) {
		if a != 0 && x != graph.Zero {
			*to = append(*to, ff.Term{A: a, X: x})
		}
	}
	for _, t := range terms {
		x := of[t.X]
		if x.low > power {
			continue
		}
		if t.B == 0 {
			add(&r.terms, t.A, x.at(power))
			continue
		}
		add(&r.terms, t.B, x.at(power-1))
		switch atCenter := int64(t.A) + int64(t.B)*r.center.above; {
		case r.center.start(t) > 0:
		case r.center.below == 1 && graph.IsSmall(atCenter, 0):
			add(&r.terms, int32(atCenter), x.at(power))
		default:
			add(&r.terms, t.A, x.at(power))
			add(&r.ofD, t.B, x.at(power))
		}
	}
	if len(r.ofD) > 0 {
		add(&r.terms, 1, in(r.centerValue, r.ofD...))
	}
}

// step records count terms of scale·Σ terms, which starts at low.
func (r *recording) step(in space, scale graph.Scalar, terms []ff.Term, of []series, low Power, count int) series {
	result, factor := series{low, r.room(count)}, r.values[scale].slots
	first := low - r.lows[scale]
	if divisor := r.divisors[scale].slots; divisor != nil {
		for k := range count {
			r.gather(in, terms, of, first+Power(k))
			result.slots[k] = r.divide(in, factor[0], divisor, result.slots[:k])
		}
		return result
	}
	// A term of the sum gets a slot of its own only if a later power multiplies it again.
	gap := 1
	for gap < count && factor[gap] == graph.NoScalar {
		gap++
	}
	sums := r.unscaledSums[:0]
	for k := range count {
		r.gather(in, terms, of, first+Power(k))
		if k+gap < count {
			sums = append(sums, in(graph.One, r.terms...))
			r.terms = r.terms[:0]
			r.addProduct(in, 1, factor[0], sums[k])
		} else if scaled := in(factor[0], r.terms...); scaled != graph.Zero {
			r.terms = append(r.terms[:0], ff.Term{A: 1, X: scaled})
		} else {
			r.terms = r.terms[:0]
		}
		for j := gap; j <= k; j++ {
			r.addProduct(in, 1, factor[j], sums[k-j])
		}
		result.slots[k] = in(graph.One, r.terms...)
	}
	r.unscaledSums = sums
	return result
}

// divide returns the next term of a quotient, where that of the dividend has been gathered.
func (r *recording) divide(in space, inverse graph.Scalar, divisor []graph.Scalar, quotient []ff.Slot) ff.Slot {
	for j := 1; j <= len(quotient); j++ {
		r.addProduct(in, -1, divisor[j], quotient[len(quotient)-j])
	}
	return in(inverse, r.terms...)
}

func (r *recording) recordScalars() {
	in := space(r.scalar)
	r.values, r.divisors = make([]series, r.scalars.Len()), make([]series, r.scalars.Len())
	for _, x := range r.used {
		count := int(r.scalarCounts[x])
		if x == graph.One {
			count = longest
		}
		switch given := r.scalars.Given(x); {
		case count == 0:
			r.values[x].low = r.lows[x]
			continue
		case given != nil:
			r.values[x] = r.recordGiven(given, r.definedLow(x), count)
		default:
			r.values[x] = r.step(in, r.scalars.Scales[x], r.scalars.Terms(x), r.values, r.definedLow(x), count)
		}
		if r.scalars.Marks[x] != graph.Inverted {
			continue
		}
		divisor, inverse := r.values[x], r.room(max(int(r.inverseCounts[x]), 1))
		inverse[0] = r.graph.Table.Define(graph.One, graph.Inverted, ff.Term{A: 1, X: divisor.slots[0]})
		for k := 1; k < len(inverse); k++ {
			r.terms = r.terms[:0]
			inverse[k] = r.divide(in, inverse[0], divisor.slots, inverse[:k])
		}
		r.values[x], r.divisors[x] = series{r.lows[x], inverse}, divisor
	}
}

func (r *recording) recordGiven(given *graph.Given, low Power, count int) series {
	s := series{low, r.room(count)}
	for k := range s.slots {
		s.slots[k] = graph.NoScalar
	}
	if given.Polynomial == nil {
		s.slots[0] = r.graph.Table.Number(rational.Symbol(given.Invariant, false))
		return s
	}
	exact := r.center.shifted(given.Polynomial)[low:]
	for k := range min(count, len(exact)) {
		s.slots[k] = r.number(exact[k])
	}
	return s
}

// recordColumn takes room for the series of every node, and leaves it as it was.
func (r *recording) recordColumn(c *Column, counts []int16, nodes []series) {
	in := space(r.graph.Sum)
	one := series{0, slices.Repeat([]graph.Node{graph.Zero}, longest)}
	one.slots[0] = r.one
	for i, node := range c.Nodes {
		switch scale, count := r.nodes.Scales[node], int(counts[i]); {
		case count == 0:
			nodes[node].low = c.lows[i]
		case i == 0:
			nodes[node] = r.step(in, scale, []ff.Term{{A: 1}}, []series{one}, c.lows[i], count)
		default:
			nodes[node] = r.step(in, scale, r.nodes.Terms(node), nodes, c.lows[i], count)
		}
	}
	multiples := map[Read]series{}
	for _, read := range c.Reads {
		low, count := r.read(read, nodes[read.Sink].low)
		if count == 0 {
			continue
		}
		key := Read{Sink: read.Sink, Weight: read.Weight}
		if len(multiples[key].slots) < count {
			multiples[key] = r.step(in, read.Weight, []ff.Term{{A: 1, X: read.Sink}}, nodes, low, count)
		}
		r.reads[read.Output] = append(r.reads[read.Output], multiples[key])
	}
	for _, node := range c.Nodes {
		nodes[node] = series{low: Never}
	}
}

func (r *recording) recordSums() (*graph.Outputs, []graph.Output) {
	type multiple struct {
		weight graph.Scalar
		node   graph.Node
	}
	in := space(r.graph.Sum)
	outputs, places := new(graph.Outputs), make([]graph.Output, len(r.sums))
	seen := map[string]graph.Output{}
	var parts []multiple
	var key []byte
	for i, sum := range r.sums {
		parts, key = parts[:0], key[:0]
		for _, part := range sum {
			weight := r.weight(part)
			for _, read := range r.reads[part.Output] {
				parts = append(parts, multiple{weight, read.at(part.Power)})
				key = binary.LittleEndian.AppendUint64(key, uint64(weight)<<32|uint64(read.at(part.Power)))
			}
		}
		if place, isSeen := seen[string(key)]; isSeen {
			places[i] = place
			continue
		}
		r.terms = r.terms[:0]
		for _, part := range parts {
			r.addProduct(in, 1, part.weight, part.node)
		}
		if len(r.terms) == 0 {
			r.terms = append(r.terms, ff.Term{X: r.one}) // A sum that is 0 by its form is checked like any other.
		}
		places[i] = outputs.Add(graph.Entry{Root: in(graph.One, r.terms...), Leaf: r.one})
		seen[string(key)] = places[i]
	}
	return outputs, places
}

// weight returns what multiplies the power of u = −2ε in a part.
func (r *recording) weight(part Part) graph.Scalar {
	key, table := weightKey{part.Weight, part.Power}, r.graph.Table
	weight, known := r.weights[key]
	if !known {
		weight = r.number(rational.Int(-2).Pow(int(part.Power)).Mul(rational.FromRat(part.Weight.Number)).Rat())
		for _, p := range part.Weight.Invariants {
			weight = table.Times(weight, table.Power(rational.Symbol(p.Symbol, false), p.Power))
		}
		r.weights[key] = weight
	}
	return weight
}

package laurent

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

// A Witness expands columns in ε, at a point of the invariants modulo the Goldilocks prime. It shares no arithmetic with
// the probe or with a truncation, and keeps its own account of the terms that it knows. It is safe for concurrent use.
type Witness struct {
	*Network
	around *big.Rat

	mutex sync.Mutex
	point *witnessPoint
}

// NewWitness returns the witness of a network's series around a value of d.
func NewWitness(network *Network, around *big.Rat) *Witness {
	return &Witness{Network: network, around: around}
}

// An approximation is Σ terms[k]·ε^(low+k), and a rest that starts where those end. Its first term is not 0.
type approximation struct {
	low   int
	terms []goldilocks.Element
}

// infinite is the power at which 0 starts. At its negative starts the inverse of a series of which no term is known.
const infinite = 1 << 24

func (x approximation) end() int { return x.low + len(x.terms) }

func normalized(low int, terms []goldilocks.Element) approximation {
	for len(terms) > 0 && terms[0].IsZero() {
		low, terms = low+1, terms[1:]
	}
	return approximation{low, terms}
}

// A witnessPoint is the scalars at some values of the invariants.
type witnessPoint struct {
	center     goldilocks.Element
	invariants []goldilocks.Element
	length     int
	scalars    []approximation
}

func residueOf(x *big.Rat) (value goldilocks.Element, isRegular bool) {
	var below goldilocks.Element
	value.SetBigInt(x.Num())
	if !x.IsInt() {
		value.Div(&value, below.SetBigInt(x.Denom()))
	}
	return value, x.IsInt() || !below.IsZero()
}

// pointAt returns the scalars, from at least so many terms of each that is given.
func (w *Witness) pointAt(invariants []goldilocks.Element, length int) (*witnessPoint, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.point != nil && w.point.length >= length && slices.Equal(w.point.invariants, invariants) {
		return w.point, nil
	}
	center, isRegular := residueOf(w.around)
	if !isRegular || length > 2*longest {
		return nil, ErrUnsuited
	}
	p := &witnessPoint{center, slices.Clone(invariants), length, make([]approximation, w.scalars.Len())}
	rooms := make([]goldilocks.Element, length*len(w.used))
	for i, x := range w.used {
		var value approximation
		switch given, room := w.scalars.Given(x), rooms[i*length:][:length]; {
		case given == nil:
			value = p.scaled(p.sum(w.scalars.Terms(x), p.scalars, room), w.scalars.Scales[x])
		case given.Polynomial == nil:
			room[0] = invariants[w.scalars.Position(given.Invariant)]
			value = normalized(0, room)
		default:
			value = p.polynomial(given.Polynomial)
		}
		if w.scalars.Marks[x] == graph.Inverted {
			value = inverse(value)
		}
		p.scalars[x] = value
	}
	w.point = p
	return p, nil
}

func (p *witnessPoint) polynomial(coefficients []*big.Int) approximation {
	terms := make([]goldilocks.Element, len(coefficients)+p.length)
	for _, c := range slices.Backward(coefficients) {
		var other goldilocks.Element
		for k := len(coefficients) - 1; k > 0; k-- {
			terms[k].Sub(terms[k].Mul(&terms[k], &p.center), other.Double(&terms[k-1]))
		}
		terms[0].Add(terms[0].Mul(&terms[0], &p.center), other.SetBigInt(c))
	}
	value := normalized(0, terms)
	value.terms = value.terms[:min(len(value.terms), p.length)]
	return value
}

// linear returns A + B·d at ε = 0.
func (p *witnessPoint) linear(t ff.Term) (value goldilocks.Element) {
	value.SetInt64(int64(t.A))
	if t.B != 0 {
		var b goldilocks.Element
		value.Add(&value, b.Mul(b.SetInt64(int64(t.B)), &p.center))
	}
	return value
}

// sum returns Σ (A + B·d)·X, with its terms in a room.
func (p *witnessPoint) sum(terms []ff.Term, values []approximation, room []goldilocks.Element) approximation {
	low, end := infinite, infinite
	for _, t := range terms {
		x := values[t.X]
		if x.low == infinite {
			continue
		}
		if t.B != 0 {
			if constant := p.linear(t); constant.IsZero() {
				x.low++
			}
		}
		low, end = min(low, x.low), min(end, x.end())
	}
	room = room[:min(end-low, len(room))]
	clear(room)
	for _, t := range terms {
		x := values[t.X]
		if x.low >= low+len(room) {
			continue
		}
		constant := p.linear(t)
		addMultiple(room, x.low-low, &constant, x.terms)
		if t.B != 0 {
			var slope goldilocks.Element
			addMultiple(room, x.low-low+1, slope.SetInt64(-2*int64(t.B)), x.terms)
		}
	}
	return normalized(low, room)
}

func addMultiple(sum []goldilocks.Element, offset int, factor *goldilocks.Element, x []goldilocks.Element) {
	if factor.IsZero() {
		return
	}
	var product goldilocks.Element
	for k := offset; k < len(sum); k++ {
		sum[k].Add(&sum[k], product.Mul(factor, &x[k-offset]))
	}
}

// scaled multiplies x by a scalar, in place.
func (p *witnessPoint) scaled(x approximation, scale graph.Scalar) approximation {
	y := p.scalars[scale]
	switch {
	case scale == graph.One || x.low == infinite:
		return x
	case y.low == infinite:
		return y
	}
	terms := x.terms[:min(len(x.terms), len(y.terms))]
	for n := range slices.Backward(terms) {
		var sum, product goldilocks.Element
		for k := range n + 1 {
			if !y.terms[k].IsZero() {
				sum.Add(&sum, product.Mul(&terms[n-k], &y.terms[k]))
			}
		}
		terms[n] = sum
	}
	return approximation{min(max(x.low+y.low, -infinite), infinite-1), terms}
}

func inverse(x approximation) approximation {
	if len(x.terms) == 0 {
		return approximation{low: -infinite}
	}
	terms := make([]goldilocks.Element, len(x.terms))
	terms[0].Inverse(&x.terms[0])
	for n := 1; n < len(terms); n++ {
		var product goldilocks.Element
		for k := range n {
			terms[n].Sub(&terms[n], product.Mul(&terms[k], &x.terms[n-k]))
		}
		terms[n].Mul(&terms[n], &terms[0])
	}
	return approximation{-x.low, terms}
}

// A Claim is what the witness is asked about.
type Claim struct {
	Columns []*Column
	// Lows has the power at which each output is said to start. The witness confirms those that are not Never.
	Lows []Power
	Sums []Sum
	// Length is a guess at how many terms it takes.
	Length int
}

// Sums returns the value of each sum of a claim, at a point of the invariants.
func (w *Witness) Sums(ctx context.Context, claim Claim, invariants []goldilocks.Element) ([]goldilocks.Element, error) {
	for length := max(claim.Length, 2); ; length += (length + 1) / 2 {
		p, err := w.pointAt(invariants, length)
		if err != nil {
			return nil, err
		}
		outputs, err := w.outputs(ctx, p, claim.Columns, length)
		if err != nil {
			return nil, err
		}
		if !reaches(outputs, claim) {
			continue
		}
		for output, x := range outputs {
			if low := claim.Lows[output]; low != Never && x.low != int(low) {
				return nil, ErrUnsuited
			}
		}
		return w.addUp(claim.Sums, outputs, invariants)
	}
}

// reaches reports whether enough terms are known to judge a claim.
func reaches(outputs map[graph.Output]approximation, claim Claim) bool {
	for output, x := range outputs {
		if low := claim.Lows[output]; low != Never && len(x.terms) == 0 && x.low <= int(low) {
			return false
		}
	}
	return !slices.ContainsFunc(claim.Sums, func(sum Sum) bool {
		return slices.ContainsFunc(sum, func(part Part) bool { return outputs[part.Output].end() <= int(part.Power) })
	})
}

func (w *Witness) outputs(ctx context.Context, p *witnessPoint, columns []*Column, length int) (map[graph.Output]approximation, error) {
	outputs := map[graph.Output]approximation{}
	nodes := slices.Repeat([]approximation{{low: infinite}}, w.nodes.Len())
	var rooms []goldilocks.Element
	for _, c := range columns {
		rooms = slices.Grow(rooms[:0], length*len(c.Nodes))[:length*len(c.Nodes)]
		for i, node := range c.Nodes {
			value := approximation{0, rooms[i*length:][:length]}
			if i == 0 {
				clear(value.terms)
				value.terms[0].SetOne()
			} else {
				value = p.sum(w.nodes.Terms(node), nodes, value.terms)
			}
			nodes[node] = p.scaled(value, w.nodes.Scales[node])
		}
		for _, r := range c.Reads {
			value := p.scaled(approximation{nodes[r.Sink].low, slices.Clone(nodes[r.Sink].terms)}, r.Weight)
			if before, seen := outputs[r.Output]; seen {
				value = p.sum([]ff.Term{{A: 1, X: 0}, {A: 1, X: 1}}, []approximation{before, value}, make([]goldilocks.Element, length))
			}
			outputs[r.Output] = value
		}
		for _, node := range c.Nodes {
			nodes[node] = approximation{low: infinite}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return outputs, nil
}

func (w *Witness) addUp(sums []Sum, outputs map[graph.Output]approximation, invariants []goldilocks.Element) ([]goldilocks.Element, error) {
	values, weights := make([]goldilocks.Element, len(sums)), map[*Weight]goldilocks.Element{}
	for i, sum := range sums {
		for _, part := range sum {
			weight, known := weights[part.Weight]
			if !known {
				var isRegular bool
				if weight, isRegular = residueOf(part.Weight.Number); !isRegular {
					return nil, ErrUnsuited
				}
				for _, p := range part.Weight.Invariants {
					var power goldilocks.Element
					weight.Mul(&weight, power.Exp(invariants[w.scalars.Position(p.Symbol)], big.NewInt(int64(p.Power))))
				}
				weights[part.Weight] = weight
			}
			if x := outputs[part.Output]; int(part.Power) >= x.low {
				values[i].Add(&values[i], weight.Mul(&weight, &x.terms[int(part.Power)-x.low]))
			}
		}
	}
	return values, nil
}

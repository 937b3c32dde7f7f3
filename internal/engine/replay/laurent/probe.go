package laurent

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

// The probe computes with a window of a few terms of each series in d − center, at one point of the invariants modulo
// a prime. As in floating point, leading terms that cancel leave fewer that are known, and if too few are left it starts
// again with a wider window. The value at a generic d tells a series that is 0 from one that starts late.

const firstWindow = 4

// A germ describes the known terms of a series. If there are none, it may start later than low. The zero value is 0.
type germ struct {
	low, known int32
	generic    ff.Element
}

func (g germ) power() Power {
	if g.generic == 0 {
		return Never
	}
	return Power(g.low)
}

// germs holds many, each with a window for its terms.
type germs struct {
	window int
	heads  []germ
	terms  []ff.Element
	places []int32 // of the windows, unless they are in order
}

func newGerms(count, window int) *germs {
	return &germs{window, make([]germ, count), make([]ff.Element, count*window), nil}
}

// someGerms has windows only for the slots in a list.
func someGerms(count, window int, list []ff.Slot) *germs {
	g := &germs{window, make([]germ, count), make([]ff.Element, len(list)*window), make([]int32, count)}
	for place, x := range list {
		g.places[x] = int32(place)
	}
	return g
}

func (g *germs) room(x ff.Slot) []ff.Element {
	if g.places != nil {
		x = ff.Slot(g.places[x])
	}
	return g.terms[int(x)*g.window:][:g.window]
}

func (g *germs) known(x ff.Slot) []ff.Element { return g.room(x)[:g.heads[x].known] }

// A Probe finds the powers at which series start. It is safe for concurrent use.
type Probe struct {
	*Network
	center center
	lows   []Power // of the scalars, exactly
	// spreads has the terms that each scalar seems to have before any inversion, or longest if they do not end.
	spreads []uint8

	field             ff.Field
	atCenter, generic ff.Element
	invariants        []ff.Element

	mutex     sync.Mutex
	ofScalars *germs
	depth     int // the fewest terms that are known of one
}

// NewProbe expands the scalars of a network around a value of d.
func NewProbe(network *Network, around *big.Rat) (*Probe, error) {
	p := &Probe{Network: network, center: newCenter(around), field: graph.ProbeField}
	if p.field.FromBig(around.Denom()) == 0 {
		return nil, ErrUnsuited
	}
	random := rand.New(rand.NewPCG(1, p.field.Modulus()))
	p.atCenter, p.generic = p.residue(around), p.field.Random(random)
	for range p.scalars.Invariants {
		p.invariants = append(p.invariants, p.field.Random(random))
	}
	p.spreads = make([]uint8, p.scalars.Len())
	values, err := p.scalarsTo(firstWindow)
	if err != nil {
		return nil, err
	}
	p.lows = make([]Power, p.scalars.Len())
	for x, head := range values.heads {
		p.lows[x] = head.power()
	}
	return p, nil
}

func (p *Probe) residue(x *big.Rat) ff.Element {
	if x.IsInt() {
		return p.field.FromBig(x.Num())
	}
	return p.field.Mul(p.field.FromBig(x.Num()), p.field.Inv(p.field.FromBig(x.Denom())))
}

// scalarsTo returns at least so many terms of each scalar.
func (p *Probe) scalarsTo(depth int) (*germs, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for window := 2 * depth; p.depth < depth; window *= 2 {
		if window > longest {
			return nil, ErrUnsuited
		}
		if p.ofScalars == nil || window > p.ofScalars.window {
			p.ofScalars = someGerms(p.scalars.Len(), window, p.used)
			p.depth = p.expandScalars(p.ofScalars)
		}
	}
	return p.ofScalars, nil
}

// expandScalars returns the fewest terms that are known of one.
func (p *Probe) expandScalars(values *germs) (depth int) {
	depth = values.window
	for _, x := range p.used {
		var head germ
		if given := p.scalars.Given(x); given != nil {
			head = p.given(given, values.room(x))
		} else {
			head = p.sum(p.scalars.Terms(x), values, values.room(x))
			head = p.scaled(head, values.room(x), values, p.scalars.Scales[x])
		}
		isInverted := p.scalars.Marks[x] == graph.Inverted
		if head.generic == 0 && !isInverted {
			continue
		}
		if head.known == 0 || max(head.low, -head.low) > farthest {
			return 0
		}
		p.spreads[x] = spreadOf(values.room(x)[:head.known])
		if isInverted {
			head = p.inverted(head, values.room(x))
		}
		values.heads[x], depth = head, min(depth, int(head.known))
	}
	return depth
}

func spreadOf(terms []ff.Element) uint8 {
	spread := len(terms)
	for terms[spread-1] == 0 {
		spread--
	}
	if spread == len(terms) {
		return longest
	}
	return uint8(spread)
}

func (p *Probe) given(given *graph.Given, room []ff.Element) germ {
	head := germ{known: int32(len(room))}
	if given.Polynomial == nil {
		room[0] = p.invariants[p.scalars.Position(given.Invariant)]
		head.generic = room[0]
		return head
	}
	for _, c := range slices.Backward(given.Polynomial) {
		head.generic = p.field.Add(p.field.Mul(head.generic, p.generic), p.field.FromBig(c))
	}
	exact := p.center.shifted(given.Polynomial)
	for exact[0].Sign() == 0 {
		exact = exact[1:]
		head.low++
	}
	for k := range min(len(exact), len(room)) {
		room[k] = p.residue(exact[k])
	}
	if room[0] == 0 {
		return germ{generic: 1} // The prime hides where it starts.
	}
	return head
}

// sum returns Σ (A + B·d)·X, and writes its terms to a room that is none of those.
func (p *Probe) sum(terms []ff.Term, from *germs, room []ff.Element) germ {
	f := p.field
	var generic ff.Element
	low, end := int32(math.MaxInt32), int32(math.MaxInt32)
	for _, t := range terms {
		if x := from.heads[t.X]; x.generic != 0 {
			generic = f.Add(generic, f.Mul(p.linear(t, p.generic), x.generic))
			start := x.low + int32(p.center.start(t))
			low, end = min(low, start), min(end, start+x.known)
		}
	}
	if generic == 0 {
		return germ{}
	}
	room = room[:end-low]
	clear(room)
	for _, t := range terms {
		x := from.heads[t.X]
		if x.generic != 0 && p.center.start(t) == 0 {
			p.addMultiple(room, int(x.low-low), p.linear(t, p.atCenter), from.known(t.X))
		}
		if x.generic != 0 && t.B != 0 {
			p.addMultiple(room, int(x.low-low)+1, f.FromInt(int64(t.B)), from.known(t.X))
		}
	}
	cancelled := 0
	for cancelled < len(room) && room[cancelled] == 0 {
		cancelled++
	}
	return germ{low + int32(cancelled), int32(copy(room, room[cancelled:])), generic}
}

func (p *Probe) linear(t ff.Term, d ff.Element) ff.Element {
	f := p.field
	if t.B == 0 {
		return f.FromInt(int64(t.A))
	}
	return f.Add(f.FromInt(int64(t.A)), f.Mul(f.FromInt(int64(t.B)), d))
}

func (p *Probe) addMultiple(sum []ff.Element, offset int, factor ff.Element, x []ff.Element) {
	f := p.field
	for k := offset; k < len(sum); k++ {
		sum[k] = f.Add(sum[k], f.Mul(factor, x[k-offset]))
	}
}

// scaled multiplies a series by a scalar, in its room.
func (p *Probe) scaled(x germ, room []ff.Element, scalars *germs, scale graph.Scalar) germ {
	f, head := p.field, scalars.heads[scale]
	switch {
	case scale == graph.One:
		return x
	case x.generic == 0 || head.generic == 0:
		return germ{}
	}
	product, factor := germ{x.low + head.low, min(x.known, head.known), f.Mul(x.generic, head.generic)}, scalars.known(scale)
	for k := range slices.Backward(room[:product.known]) {
		room[k] = f.Mul(room[k], factor[0])
		for j := 1; j <= k; j++ {
			if factor[j] != 0 {
				room[k] = f.Add(room[k], f.Mul(room[k-j], factor[j]))
			}
		}
	}
	return product
}

// inverted inverts a series with a known term, in its room.
func (p *Probe) inverted(x germ, room []ff.Element) germ {
	f := p.field
	var divisor [longest]ff.Element
	copy(divisor[:], room)
	both := f.Inv(f.Mul(divisor[0], x.generic))
	room[0] = f.Mul(both, x.generic)
	for k := 1; k < int(x.known); k++ {
		var rest ff.Element
		for j := 1; j <= k; j++ {
			rest = f.Sub(rest, f.Mul(divisor[j], room[k-j]))
		}
		room[k] = f.Mul(rest, room[0])
	}
	return germ{-x.low, x.known, f.Mul(both, divisor[0])}
}

// Explore readies some columns for a [Truncation], and stores the exact power at which each of their outputs starts.
// No other column may add to those outputs.
func (p *Probe) Explore(ctx context.Context, columns []*Column, lows []Power) error {
	for window := firstWindow; ; window *= 2 {
		scalars, err := p.scalarsTo(window)
		if err != nil {
			return err
		}
		e := exploration{p, scalars, newGerms(p.nodes.Len(), window), map[graph.Output]ff.Slot{}, nil}
		for _, c := range columns {
			for _, r := range c.Reads {
				if _, seen := e.places[r.Output]; !seen {
					e.places[r.Output] = ff.Slot(len(e.places))
				}
			}
		}
		e.outputs = newGerms(len(e.places)+1, window)
		for _, c := range columns {
			if err := e.column(ctx, c); err != nil {
				return err
			}
		}
		isKnown := true
		for output, place := range e.places {
			head := e.outputs.heads[place]
			lows[output], isKnown = head.power(), isKnown && (head.generic == 0 || head.known > 0)
		}
		if isKnown {
			return nil
		}
	}
}

// An exploration is one attempt, with one window.
type exploration struct {
	*Probe
	scales, values *germs
	places         map[graph.Output]ff.Slot
	outputs        *germs // by place, and then a spare
}

func (e *exploration) column(ctx context.Context, c *Column) error {
	c.lows = make([]Power, len(c.Nodes))
	for i, node := range c.Nodes {
		room := e.values.room(node)
		head := germ{known: int32(len(room)), generic: 1}
		if i == 0 {
			clear(room)
			room[0] = 1
		} else {
			head = e.sum(e.nodes.Terms(node), e.values, room)
		}
		head = e.scaled(head, room, e.scales, e.nodes.Scales[node])
		if max(head.low, -head.low) > farthest {
			return ErrUnsuited
		}
		e.values.heads[node], c.lows[i] = head, head.power()
	}
	spare, total := ff.Slot(len(e.places)), make([]ff.Element, e.outputs.window)
	for _, r := range c.Reads {
		place := e.places[r.Output]
		copy(e.outputs.room(spare), e.values.room(r.Sink))
		e.outputs.heads[spare] = e.scaled(e.values.heads[r.Sink], e.outputs.room(spare), e.scales, r.Weight)
		e.outputs.heads[place] = e.sum([]ff.Term{{A: 1, X: place}, {A: 1, X: spare}}, e.outputs, total)
		copy(e.outputs.room(place), total)
	}
	for _, node := range c.Nodes {
		e.values.heads[node] = germ{}
	}
	return ctx.Err()
}

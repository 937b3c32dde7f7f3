package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A Fragment is a piece of a graph that is recorded apart, so that several can be recorded at once, and before the
// nodes that they use. Those are its imports. Beside the scalars of the table it may have some of its own.
type Fragment struct {
	Network
	// Imports has the graph's node for each import, by the time that the fragment joins it.
	Imports []Node

	scalars Scalars
	names   []Node // what each node has become
	// recent has some of its own scalars, by a hash of their definitions. Those of earlier fragments do no harm.
	recent *[1 << recentBits]Scalar
}

// foreign marks, in a fragment, an import among the nodes and one of its own among the scalars. While it joins, it marks
// those of its nodes that have no place yet.
const foreign = 1 << 31

const recentBits = 13

// Import returns the node that stands for an import in a fragment.
func Import(number int) Node { return Node(number) | foreign }

// NewFragment returns an empty fragment.
func NewFragment() *Fragment {
	return &Fragment{Network: newNetwork(), scalars: Scalars{Network: newNetwork()}}
}

// Define returns the scalar scale·Σ terms, which costs no lock on the table.
func (f *Fragment) Define(scale Scalar, terms ...ff.Term) Scalar { return f.define(scale, 0, terms) }

// Inverse returns 1 over a multiple of a scalar.
func (f *Fragment) Inverse(t ff.Term) Scalar { return f.define(One, Inverted, []ff.Term{t}) }

// MustVanish marks a scalar that Define has returned.
func (f *Fragment) MustVanish(s Scalar) { f.scalars.Marks[s-foreign] = Vanishes }

// define returns a recent scalar with the same definition, if there is one. A rule has many at neighbouring integrals.
func (f *Fragment) define(scale Scalar, mark Mark, terms []ff.Term) Scalar {
	if f.recent == nil {
		f.recent = new([1 << recentBits]Scalar)
	}
	hash := (uint64(scale)<<1 + uint64(mark)) * hashFactor
	for _, t := range terms {
		hash = (hash ^ hash>>32 + uint64(t.X)<<32 + uint64(t.A+t.B<<16)) * hashFactor
	}
	own, place := &f.scalars, &f.recent[hash>>(64-recentBits)]
	x := *place
	isKnown := int(x) < own.Len() && own.Scales[x] == scale && slices.Equal(own.Terms(x), terms)
	if !isKnown || (own.Marks[x] == Inverted) != (mark == Inverted) {
		*place = own.define(scale, mark, terms...)
	}
	return *place | foreign
}

// Detach returns what has been recorded, in no more memory than it needs. The fragment is then empty, and keeps its own.
func (f *Fragment) Detach(imports int) *Fragment {
	done := &Fragment{Network: f.detach(), Imports: make([]Node, imports)}
	done.scalars = Scalars{Network: f.scalars.detach(), Marks: slices.Clone(f.scalars.Marks)}
	f.scalars.Marks = f.scalars.Marks[:0]
	return done
}

func (n *Network) detach() Network {
	done := Network{slices.Clone(n.Scales), slices.Clone(n.Ends), slices.Clone(n.AllTerms)}
	*n = Network{n.Scales[:0], n.Ends[:1], n.AllTerms[:0]}
	return done
}

// Bytes returns the memory that the fragment takes.
func (f *Fragment) Bytes() int { return f.Network.Bytes() + f.scalars.Bytes() }

// Node returns the graph's node for one of a fragment that has joined it. It may be Zero.
func (f *Fragment) Node(own Node) Node {
	switch {
	case own < foreign:
		return f.names[own]
	case own == Zero:
		return Zero
	default:
		return f.Imports[own-foreign]
	}
}

// ErrMemory is wrapped by the error of a job that outgrows its memory.
var ErrMemory = errors.New("the job needs more memory than it may use")

// CanNumber fails if the network would outgrow its 32-bit positions with that many more nodes and terms.
func (n *Network) CanNumber(nodes, terms int) error {
	if max(n.Len()+nodes, len(n.AllTerms)+terms) >= math.MaxInt32 {
		return fmt.Errorf("%w: the recursion has more terms than can be numbered; split the input", ErrMemory)
	}
	return nil
}

// Reserve makes room for fragments, so that the graph is not copied as they join it.
func (g *Graph) Reserve(fragments []*Fragment) error {
	var nodes, terms, scalars, scalarTerms int
	for _, f := range fragments {
		nodes += f.Len()
		terms += len(f.AllTerms)
		scalars += f.scalars.Len()
		scalarTerms += len(f.scalars.AllTerms)
	}
	table := &g.Table.scalars
	if err := cmp.Or(g.CanNumber(nodes, terms), table.CanNumber(scalars, scalarTerms)); err != nil {
		return err
	}
	// The sums of the input come on top, and should not make the graph move.
	// In a small walk they and the rows of the basis can be as many as its own nodes.
	const smallWalk = 1 << 18
	g.reserve(nodes+nodes/8+min(nodes, smallWalk), terms+terms/16+min(terms, 2*smallWalk))
	table.reserve(scalars+min(scalars, smallWalk), scalarTerms+min(scalarTerms, 2*smallWalk))
	return nil
}

// Join adds fragments that have their imports. They first find their sizes and then fill their places, side by side.
// Each is then passed to joined. Nothing else may use the table meanwhile.
func (g *Graph) Join(ctx context.Context, jobs int, fragments []*Fragment, joined func(i int)) error {
	each := func(do func(i int)) error {
		return parallel.Do(ctx, jobs, len(fragments), func() parallel.Worker {
			return func(_ context.Context, i int) error {
				do(i)
				return nil
			}
		})
	}
	if err := each(func(i int) { fragments[i].settle() }); err != nil {
		return err
	}
	table := &g.Table.scalars
	nodes, scalars := make([]gap, len(fragments)), make([]gap, len(fragments))
	for i, f := range fragments {
		nodes[i], scalars[i] = g.open(&f.Network), table.open(&f.scalars.Network)
		table.Marks = append(Room(table.Marks, f.scalars.Len()), f.scalars.Marks...)
	}
	return each(func(i int) {
		f := fragments[i]
		table.fill(scalars[i], &f.scalars.Network, scalars[i].node)
		g.fill(nodes[i], &f.Network, scalars[i].node)
		for k, name := range f.names {
			if name != Zero {
				f.names[k] = placed(name, nodes[i].node)
			}
		}
		f.Network, f.scalars = Network{}, Scalars{}
		joined(i)
	})
}

// settle puts in the imports, and drops the terms and nodes that they make needless.
func (f *Fragment) settle() {
	f.names = make([]Node, f.Len())
	var nodes, terms, start uint32
	for node, scale := range f.Scales {
		first, end := terms, f.Ends[node+1]
		for _, t := range f.AllTerms[start:end] {
			if t.X = f.Node(t.X); t.X != Zero {
				f.AllTerms[terms] = t
				terms++
			}
		}
		start = end
		switch kept := f.AllTerms[first:terms]; {
		case len(kept) == 0:
			f.names[node] = Zero
		case isCopy(scale, kept):
			f.names[node] = kept[0].X
			terms = first
		default:
			f.names[node] = Node(nodes) | foreign
			f.Scales[nodes] = scale
			nodes++
			f.Ends[nodes] = terms
		}
	}
	f.Network = Network{f.Scales[:nodes], f.Ends[:nodes+1], f.AllTerms[:terms]}
}

// A gap is the place for a part of a network.
type gap struct {
	node Node
	term uint32
}

// open lengthens the network by the size of a part.
func (n *Network) open(part *Network) gap {
	at := gap{Node(n.Len()), uint32(len(n.AllTerms))}
	n.Scales = lengthened(n.Scales, part.Len())
	n.Ends = lengthened(n.Ends, part.Len())
	n.AllTerms = lengthened(n.AllTerms, len(part.AllTerms))
	return at
}

func lengthened[T any](s []T, more int) []T { return Room(s, more)[:len(s)+more] }

func placed(x, first Node) Node { return x&^foreign + first*(x/foreign) }

// fill writes a part into its gap. Its own scalars start at firstScalar.
func (n *Network) fill(at gap, part *Network, firstScalar Scalar) {
	for i, scale := range part.Scales {
		n.Scales[int(at.node)+i] = placed(scale, firstScalar)
		n.Ends[int(at.node)+i+1] = at.term + part.Ends[i+1]
	}
	terms := n.AllTerms[at.term:]
	for i, t := range part.AllTerms {
		terms[i] = ff.Term{A: t.A, B: t.B, X: placed(t.X, at.node)}
	}
}

package walk

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A Fragment is a piece of a graph that is recorded apart, so that several can be recorded at once, and before the
// nodes that they use. Those are its imports. [Walker.Graft] joins it to the graph.
type Fragment struct {
	network     Network
	scalars     Scalars
	terms       []ff.Term // those of the scalars are cut from this
	reciprocals map[found.Polynomial]Scalar
	recent      *[256]divisor // a cache in front of them
	divisors    []divisor
	constants   map[rational.Number]Scalar

	wide           []found.Multiple
	narrow, groups []ff.Term
}

// A divisor is the polynomial of a reciprocal. Most are known to the graph, and never need a definition of their own.
type divisor struct {
	polynomial found.Polynomial
	scalar     Scalar
}

// importFlag marks an import among the nodes of a fragment.
const importFlag Node = 1 << 31

// Import returns the node that stands for an import in a fragment.
func Import(number int) Node { return Node(number) | importFlag }

// NewFragment returns an empty fragment.
func NewFragment() *Fragment {
	return &Fragment{
		recent:  new([256]divisor),
		network: Network{Ends: []uint32{0}}, scalars: Scalars{One: {}},
		reciprocals: map[found.Polynomial]Scalar{{1}: One}, constants: map[rational.Number]Scalar{rational.Int(1): One},
	}
}

// Detach returns what has been recorded, in no more memory than it needs. The fragment is then empty, and keeps its own.
func (f *Fragment) Detach() *Fragment {
	n := &f.network
	done := &Fragment{
		network: Network{slices.Clone(n.Scales), slices.Clone(n.Ends), slices.Clone(n.AllTerms)},
		scalars: slices.Clone(f.scalars), divisors: slices.Clone(f.divisors),
	}
	*n = Network{n.Scales[:0], n.Ends[:1], n.AllTerms[:0]}
	f.scalars, f.divisors = f.scalars[:1], f.divisors[:0]
	clear(f.recent[:])
	clear(f.reciprocals)
	clear(f.constants)
	f.reciprocals[found.Polynomial{1}] = One
	f.constants[rational.Int(1)] = One
	return done
}

// Bytes returns about the memory that the fragment takes.
func (f *Fragment) Bytes() int {
	used := Network{slices.Clip(f.network.Scales), slices.Clip(f.network.Ends), slices.Clip(f.network.AllTerms)}
	return used.Bytes() + slices.Clip(f.scalars).Bytes()
}

func (f *Fragment) define(definition ScalarDefinition) Scalar {
	f.scalars = append(room(f.scalars, 1), definition)
	return Scalar(len(f.scalars) - 1)
}

// Reciprocal implements found.Circuit.
func (f *Fragment) Reciprocal(p found.Polynomial) Scalar {
	cached := &f.recent[uint8(p[0]+67*p[1]+29*p[2])]
	if cached.polynomial == p {
		return cached.scalar
	}
	s, known := f.reciprocals[p]
	if !known {
		s = f.define(ScalarDefinition{})
		f.reciprocals[p] = s
		f.divisors = append(f.divisors, divisor{p, s})
	}
	*cached = divisor{p, s}
	return s
}

// Constant returns a number that is not 0.
func (f *Fragment) Constant(c rational.Number) Scalar {
	s, known := f.constants[c]
	if known {
		return s
	}
	s = f.define(ScalarDefinition{Polynomial: poly.Poly{c.Rat().Num()}})
	if !c.Rat().IsInt() {
		below := f.define(ScalarDefinition{Polynomial: poly.Poly{c.Rat().Denom()}, Inverted: true})
		s = f.Sum(below, found.Multiple{A: 1, X: s})
	}
	f.constants[c] = s
	return s
}

// Sum implements found.Circuit.
func (f *Fragment) Sum(scale Scalar, terms ...found.Multiple) Scalar {
	return f.narrowed(scale, terms, f.addScalar)
}

// Inverse implements found.Circuit.
func (f *Fragment) Inverse(x found.Multiple) Scalar {
	if x.X == One {
		return f.Reciprocal(found.Polynomial{x.A, x.B})
	}
	s := f.Sum(One, x)
	f.scalars[s].Inverted = true
	return s
}

// MustVanish implements found.Circuit.
func (f *Fragment) MustVanish(s Scalar) { f.scalars[s].Vanishes = true }

func (f *Fragment) addScalar(scale Scalar, terms []ff.Term) Scalar {
	const chunk = 1 << 10
	if len(f.terms)+len(terms) > cap(f.terms) {
		f.terms = make([]ff.Term, 0, chunk+len(terms))
	}
	first := len(f.terms)
	f.terms = append(f.terms, terms...)
	return f.define(ScalarDefinition{Scale: scale, Terms: f.terms[first:len(f.terms):len(f.terms)]})
}

// Node returns the node of scale·Σ terms, whose X are nodes.
func (f *Fragment) Node(scale Scalar, terms ...found.Multiple) Node {
	return f.narrowed(scale, terms, f.network.sum)
}

// narrowed records a sum whose coefficients may be too large for a term. Their high digits make a sum of their own.
func (f *Fragment) narrowed(scale Scalar, terms []found.Multiple, add func(Scalar, []ff.Term) ff.Slot) ff.Slot {
	const base = (ff.MaxCoefficient + 1) / 2
	var high []found.Multiple
	first := len(f.narrow)
	for _, t := range terms {
		if !small(t.A, t.B) {
			high = append(high, found.Multiple{A: t.A / base, B: t.B / base, X: t.X})
			t.A %= base
			t.B %= base
		}
		f.narrow = append(f.narrow, ff.Term{A: int32(t.A), B: int32(t.B), X: t.X})
	}
	if high != nil {
		carried := f.narrowed(One, high, add)
		f.narrow = append(f.narrow, ff.Term{A: base, X: carried})
	}
	sum := add(scale, f.narrow[first:])
	f.narrow = f.narrow[:first]
	return sum
}

// Step returns the node of a sum of groups of terms, where children holds the node of each term's integral.
func (f *Fragment) Step(groups []found.Group, terms []found.Term, children []Node) Node {
	f.groups = f.groups[:0]
	from := 0
	for _, group := range groups {
		if node := f.polynomials(group.Weight, terms[from:group.End], children[from:group.End]); node != Zero {
			f.groups = append(f.groups, ff.Term{A: 1, X: node})
		}
		from = group.End
	}
	return f.network.sum(One, f.groups)
}

// polynomials returns the node of scale·Σ terms, where children holds the node of each term's integral.
// It goes by Horner's rule in d² over the whole sum.
func (f *Fragment) polynomials(scale Scalar, terms []found.Term, children []Node) Node {
	if node, ok := f.linear(scale, terms, children); ok {
		return node
	}
	degree := 0
	for i := range terms {
		if c := &terms[i].Coefficient; c[2]|c[3]|c[4]|c[5] != 0 {
			degree = max(degree, c.Degree())
		}
	}
	higher := Zero
	for power := degree &^ 1; ; power -= 2 {
		f.wide = f.wide[:0]
		if higher != Zero {
			f.wide = append(f.wide, found.Multiple{B: 1, X: f.Node(One, found.Multiple{B: 1, X: higher})})
		}
		for i, x := range children {
			if a, b := terms[i].Coefficient[power], terms[i].Coefficient[power+1]; x != Zero && a|b != 0 {
				f.wide = append(f.wide, found.Multiple{A: a, B: b, X: x})
			}
		}
		if power == 0 {
			return f.Node(scale, f.wide...)
		}
		higher = f.Node(One, f.wide...)
	}
}

// linear is polynomials for terms that fit in the network as they are, which nearly all do.
func (f *Fragment) linear(scale Scalar, terms []found.Term, children []Node) (Node, bool) {
	narrow := slices.Grow(f.narrow, len(children))
	for i, x := range children {
		c := &terms[i].Coefficient
		if c[2]|c[3]|c[4]|c[5] != 0 || !small(c[0], c[1]) {
			return Zero, false
		}
		if x != Zero {
			narrow = append(narrow, ff.Term{A: int32(c[0]), B: int32(c[1]), X: x})
		}
	}
	f.narrow = narrow[:0]
	return f.network.sum(scale, narrow), true
}

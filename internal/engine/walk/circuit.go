package walk

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A circuit records the steps of found rules in a fragment. It is their found.Circuit.
type circuit struct {
	fragment  *graph.Fragment
	recording *found.Recording
	table     *graph.Table
	// These are caches in front of the table.
	recent      [256]divisor
	reciprocals map[found.Polynomial]graph.Scalar
	constants   map[rational.Number]graph.Scalar

	wide           []found.Multiple
	narrow, groups []ff.Term
}

type divisor struct {
	polynomial found.Polynomial
	scalar     graph.Scalar
}

func newCircuit(table *graph.Table) *circuit {
	c := &circuit{
		fragment: graph.NewFragment(), table: table,
		reciprocals: map[found.Polynomial]graph.Scalar{{1}: graph.One}, constants: map[rational.Number]graph.Scalar{},
	}
	c.recording = found.NewRecording(c)
	return c
}

// Reciprocal implements found.Circuit.
func (c *circuit) Reciprocal(p found.Polynomial) graph.Scalar {
	cached := &c.recent[uint8(p[0]+67*p[1]+29*p[2])]
	if cached.polynomial == p {
		return cached.scalar
	}
	s, known := c.reciprocals[p]
	if !known {
		s = c.table.Reciprocal(poly.New(p[:]...))
		c.reciprocals[p] = s
	}
	*cached = divisor{p, s}
	return s
}

// Constant implements found.Circuit.
func (c *circuit) Constant(n rational.Number) graph.Scalar {
	s, known := c.constants[n]
	if !known {
		s = c.table.Number(n)
		c.constants[n] = s
	}
	return s
}

// Sum implements found.Circuit.
func (c *circuit) Sum(scale graph.Scalar, terms ...found.Multiple) graph.Scalar {
	return c.narrowed(scale, terms, c.fragment.Define)
}

// Inverse implements found.Circuit.
func (c *circuit) Inverse(x found.Multiple) graph.Scalar {
	if x.X == graph.One {
		return c.Reciprocal(found.Polynomial{x.A, x.B})
	}
	if !graph.IsSmall(x.A, x.B) {
		x = found.Multiple{A: 1, X: c.Sum(graph.One, x)}
	}
	return c.fragment.Inverse(ff.Term{A: int32(x.A), B: int32(x.B), X: x.X})
}

// MustVanish implements found.Circuit.
func (c *circuit) MustVanish(s graph.Scalar) { c.fragment.MustVanish(s) }

// node returns the node of scale·Σ terms, whose X are nodes.
func (c *circuit) node(scale graph.Scalar, terms ...found.Multiple) graph.Node {
	return c.narrowed(scale, terms, c.fragment.Sum)
}

// narrowed records a sum whose coefficients may be too large for a term. Their high digits make a sum of their own.
func (c *circuit) narrowed(scale graph.Scalar, terms []found.Multiple, add func(graph.Scalar, ...ff.Term) ff.Slot) ff.Slot {
	const base = (ff.MaxCoefficient + 1) / 2
	var high []found.Multiple
	first := len(c.narrow)
	for _, t := range terms {
		if !graph.IsSmall(t.A, t.B) {
			high = append(high, found.Multiple{A: t.A / base, B: t.B / base, X: t.X})
			t.A %= base
			t.B %= base
		}
		c.narrow = append(c.narrow, ff.Term{A: int32(t.A), B: int32(t.B), X: t.X})
	}
	if high != nil {
		carried := c.narrowed(graph.One, high, add)
		c.narrow = append(c.narrow, ff.Term{A: base, X: carried})
	}
	sum := add(scale, c.narrow[first:]...)
	c.narrow = c.narrow[:first]
	return sum
}

// step returns the node of a sum of groups of terms, where children holds the node of each term's integral.
func (c *circuit) step(groups []found.Group, terms []found.Term, children []graph.Node) graph.Node {
	c.groups = c.groups[:0]
	from := 0
	for _, group := range groups {
		if node := c.polynomials(group.Weight, terms[from:group.End], children[from:group.End]); node != graph.Zero {
			c.groups = append(c.groups, ff.Term{A: 1, X: node})
		}
		from = group.End
	}
	return c.fragment.Sum(graph.One, c.groups...)
}

// polynomials returns the node of scale·Σ terms, where children holds the node of each term's integral.
// It goes by Horner's rule in d² over the whole sum.
func (c *circuit) polynomials(scale graph.Scalar, terms []found.Term, children []graph.Node) graph.Node {
	if node, ok := c.linear(scale, terms, children); ok {
		return node
	}
	degree := 0
	for i := range terms {
		degree = max(degree, terms[i].Coefficient.Degree())
	}
	higher := graph.Zero
	for power := degree &^ 1; ; power -= 2 {
		c.wide = c.wide[:0]
		if higher != graph.Zero {
			c.wide = append(c.wide, found.Multiple{B: 1, X: c.node(graph.One, found.Multiple{B: 1, X: higher})})
		}
		for i, x := range children {
			if a, b := terms[i].Coefficient[power], terms[i].Coefficient[power+1]; x != graph.Zero && a|b != 0 {
				c.wide = append(c.wide, found.Multiple{A: a, B: b, X: x})
			}
		}
		if power == 0 {
			return c.node(scale, c.wide...)
		}
		higher = c.node(graph.One, c.wide...)
	}
}

// linear is polynomials for terms that fit in the network as they are, which nearly all do.
func (c *circuit) linear(scale graph.Scalar, terms []found.Term, children []graph.Node) (graph.Node, bool) {
	narrow := slices.Grow(c.narrow, len(children))
	for i, x := range children {
		p := &terms[i].Coefficient
		if p[2]|p[3]|p[4]|p[5] != 0 || !graph.IsSmall(p[0], p[1]) {
			return graph.Zero, false
		}
		if x != graph.Zero {
			narrow = append(narrow, ff.Term{A: int32(p[0]), B: int32(p[1]), X: x})
		}
	}
	c.narrow = narrow[:0]
	return c.fragment.Sum(scale, narrow...), true
}

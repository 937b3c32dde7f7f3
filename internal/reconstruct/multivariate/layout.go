package multivariate

import (
	"context"
	"math/rand/v2"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/newton"
)

// A layout is monomials, and as many points whose values give their coefficients. Each monomial is one of a list of
// terms in the sparse variables, times a cell of a grid in the others.
//
// At the j-th point of a cell, each sparse variable is the (j+1)-th power of its ratio, so the terms form a Vandermonde
// matrix. Every other variable is at the node that the cell's exponent counts to. A grid holds the divisors of each of
// its cells, so the two triangular steps of Newton's form can be taken along one variable after another.
type layout struct {
	terms, cells monomials
	fibres       [][]fibre // by variable
	places       []place   // by ascending point
}

// A fibre is the cells that differ in one variable only, from its exponent 0 upward.
type fibre []int32

// A place says where the values at a point go: to cell·len(terms) + j.
type place struct{ point, at int32 }

func newLayout(terms, cells monomials) *layout {
	l := &layout{terms: terms, cells: cells, fibres: make([][]fibre, terms.variables)}
	keys, indices := make([]uint64, l.cells.len()), make(map[uint64]int32, l.cells.len())
	for i := range keys {
		keys[i] = keyOf(l.cells.at(i))
		indices[keys[i]] = int32(i)
	}
	for _, v := range boundsOf(cells.variables, cells.exponents).held() {
		all := make(fibre, 0, len(keys))
		for i, key := range keys {
			if l.cells.at(i)[v] > 0 {
				continue
			}
			start := len(all)
			for cell, found := int32(i), true; found; cell, found = indices[key] {
				all = append(all, cell)
				key += stride(v)
			}
			if len(all) > start+1 {
				l.fibres[v] = append(l.fibres[v], all[start:])
			}
		}
	}
	return l
}

func (l *layout) len() int { return l.terms.len() * l.cells.len() }

// monomial writes the exponents that belong to a place.
func (l *layout) monomial(exponents []uint16, at int) {
	term, cell := l.terms.at(at%l.terms.len()), l.cells.at(at/l.terms.len())
	for v := range exponents {
		exponents[v] = term[v] + cell[v]
	}
}

// present returns the monomials whose coefficients are not 0 in every lane, with their places and their lanes.
func (l *layout) present(coefficients []ff.Block) (terms monomials, places []int, lanes []ff.Mask) {
	terms.variables = l.terms.variables
	exponents := make([]uint16, terms.variables)
	for at := range coefficients {
		if nonzero := newton.Nonzero(&coefficients[at], ^ff.Mask(0)); nonzero != 0 {
			l.monomial(exponents, at)
			terms.add(exponents)
			places, lanes = append(places, at), append(lanes, nonzero)
		}
	}
	return terms, places, lanes
}

// nodes holds the coordinates that all layouts share at one prime.
type nodes struct {
	ring
	kernel      ff.Kernel
	ratios      []ff.Element     // by variable
	x           [][]ff.Element   // by variable and exponent
	differences [][][]ff.Element // by variable: the longest row comes first
	monomials   [][][]ff.Element
}

func newNodes(k ring, kernel ff.Kernel, c *chart, all bounds, random *rand.Rand) *nodes {
	n := &nodes{ring: k, kernel: kernel, ratios: k.randoms(random, c.variables)}
	for v, degree := range all.degrees {
		x := k.randoms(random, degree+1)
		if v == c.scale {
			x[0] = 1
		}
		n.x = append(n.x, x)
		n.differences = append(n.differences, newton.Differences(k.Field, x, newton.Weights(kernel, k.Field, x)).Rows())
		n.monomials = append(n.monomials, newton.Monomials(k.Field, x).Rows())
	}
	return n
}

// toNewton replaces the values at the nodes of a layout's cells by the coefficients of Newton's form.
func (n *nodes) toNewton(ctx context.Context, l *layout, values []ff.Block) {
	l.eachFibre(ctx, values, func(v int, from []ff.Block, e int, to *ff.Block) {
		if rows := n.differences[v]; e > 0 {
			n.kernel.Dot(n.Field, to, rows[len(rows)-1-e], from[:e+1])
		}
	})
}

// toMonomials replaces the coefficients of Newton's form by those of the monomials.
func (n *nodes) toMonomials(ctx context.Context, l *layout, values []ff.Block) {
	l.eachFibre(ctx, values, func(v int, from []ff.Block, e int, to *ff.Block) {
		if e+1 < len(from) {
			n.kernel.Dot(n.Field, to, n.monomials[v][e][:len(from)-e], from[e:])
		}
	})
}

// eachFibre lets step replace each value, from a copy of its fibre along one variable after another.
func (l *layout) eachFibre(ctx context.Context, values []ff.Block, step func(variable int, from []ff.Block, e int, to *ff.Block)) {
	var buffer []ff.Block
	terms := l.terms.len()
	for v, fibres := range l.fibres {
		for i := 0; i < len(fibres)*terms && ctx.Err() == nil; i++ {
			cells, j := fibres[i/terms], i%terms
			if len(buffer) < len(cells) {
				buffer = ff.NewBlocks(2 * len(cells))
			}
			for e, cell := range cells {
				buffer[e] = values[int(cell)*terms+j]
			}
			for e, cell := range cells {
				step(v, buffer[:len(cells)], e, &values[int(cell)*terms+j])
			}
		}
	}
}

// solveTerms solves vⱼ = Σ cᵢ·mᵢ^(j+1) in each cell. If q is the product of z − mₖ over k ≠ i, its coefficients weigh the
// values to cᵢ·mᵢ·q(mᵢ).
func (n *nodes) solveTerms(ctx context.Context, terms monomials, values []ff.Block) error {
	count := terms.len()
	if count == 1 && sum(terms.at(0)) == 0 {
		return nil
	}
	roots, all := make([]ff.Element, count), make(modular, count+1)
	all[count] = 1
	for i := range roots {
		roots[i] = n.monomial(n.ratios, terms.at(i))
		for j := count - i - 1; j < count; j++ {
			all[j] = n.Sub(all[j], n.Mul(roots[i], all[j+1]))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	solved, q := ff.NewBlocks(len(values)), make(modular, count)
	for i, root := range roots {
		var carry, atRoot ff.Element
		for j := count - 1; j >= 0; j-- {
			carry = n.Add(all[j+1], n.Mul(carry, root))
			q[j] = carry
			atRoot = n.Add(carry, n.Mul(atRoot, root))
		}
		scale := []ff.Element{n.Inv(n.Mul(root, atRoot))}
		for start := 0; start < len(values); start += count {
			n.kernel.Dot(n.Field, &solved[start+i], q, values[start:][:count])
			n.kernel.Dot(n.Field, &solved[start+i], scale, solved[start+i:][:1])
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	copy(values, solved)
	return nil
}

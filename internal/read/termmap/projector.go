package termmap

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/tensor"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// mostExternals keeps determinants small.
const mostExternals = 6

// A projector splits scalar products into their parts along some external vectors, and across them.
type projector struct {
	mapper    *Mapper
	externals []direction
	inverse   [][]momenta.Polynomial // of the Gram matrix
	parts     map[[2]string]productParts
	// err is the first fault in a scalar product. After it, results mean nothing.
	err error
}

type productParts struct{ parallel, transverse momenta.Polynomial }

func (m *Mapper) newProjector(externals []direction) (*projector, error) {
	if len(externals) > mostExternals {
		return nil, fmt.Errorf("its denominators have %d external vectors, and the limit is %d", len(externals), mostExternals)
	}
	p := &projector{mapper: m, externals: externals, parts: map[[2]string]productParts{}}
	gram := make([][]momenta.Polynomial, len(externals))
	names := make([]string, len(externals))
	for i, a := range externals {
		names[i] = a.String()
		for _, b := range externals {
			gram[i] = append(gram[i], p.product(a, b))
		}
	}
	whole := determinant(gram)
	reciprocal, err := momenta.Inverse(whole)
	switch subject := "the Gram determinant of " + strings.Join(names, ", "); {
	case whole.IsZero():
		return nil, cmp.Or(p.err, fmt.Errorf("%s is 0, so the free directions are not defined", subject))
	case err != nil || reciprocal.HasBrackets() && !m.catalog.IsOpen():
		return nil, fmt.Errorf("%s is the sum %.100s, which is too large to divide by", subject, whole)
	}
	p.inverse = make([][]momenta.Polynomial, len(externals))
	for i := range externals {
		for j := range externals {
			p.inverse[i] = append(p.inverse[i], cofactor(gram, j, i).Times(reciprocal))
		}
	}
	return p, p.err
}

func determinant(matrix [][]momenta.Polynomial) momenta.Polynomial {
	if len(matrix) == 0 {
		return momenta.Integer(1)
	}
	var sum momenta.Polynomial
	for column, entry := range matrix[0] {
		if len(entry) > 0 {
			sum = sum.Plus(entry.Times(cofactor(matrix, 0, column)))
		}
	}
	return sum
}

func cofactor(matrix [][]momenta.Polynomial, row, column int) momenta.Polynomial {
	var minor [][]momenta.Polynomial
	for i, entries := range matrix {
		if i != row {
			minor = append(minor, slices.Concat(entries[:column], entries[column+1:]))
		}
	}
	if (row+column)%2 == 1 {
		return determinant(minor).Negated()
	}
	return determinant(minor)
}

// product returns a·b, or its value if the kinematics give one.
func (p *projector) product(a, b direction) momenta.Polynomial {
	form, err := p.mapper.dot(a, b)
	p.err = cmp.Or(p.err, err)
	return form
}

func (p *projector) split(first, second string) productParts {
	key, a, b := [2]string{first, second}, momenta.Variable(first), momenta.Variable(second)
	if known, ok := p.parts[key]; ok {
		return known
	}
	var parallel momenta.Polynomial
	for i, left := range p.externals {
		for j, right := range p.externals {
			parallel = parallel.Plus(p.product(a, left).Times(p.inverse[i][j]).Times(p.product(right, b)))
		}
	}
	p.parts[key] = productParts{parallel, p.product(a, b).Minus(parallel)}
	return p.parts[key]
}

// factorsOf writes the products in a term of an average as forms.
func (p *projector) factorsOf(t tensor.Contraction, loops, free []string) []momenta.Polynomial {
	var factors []momenta.Polynomial
	for _, f := range t.Parallel {
		for range f.Power {
			factors = append(factors, p.split(loops[f.Loop], free[f.Free]).parallel)
		}
	}
	for _, pair := range t.Loops {
		factors = append(factors, p.split(loops[pair.Left], loops[pair.Right]).transverse)
	}
	for _, pair := range t.Free {
		factors = append(factors, p.split(free[pair.Left], free[pair.Right]).transverse)
	}
	return factors
}

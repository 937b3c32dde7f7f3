package input

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
	"github.com/grinder-ff/grinder-ff/internal/read/termmap"
)

// A lineBasis writes functions of a family's loop momenta in its lines, as LiteRed's Toj does.
type lineBasis struct {
	*StatedFamily
	// solved has scalar products of loop momenta in terms of the lines. It is made on first use.
	solved map[string]momenta.Polynomial
	known  map[string]momenta.Polynomial // by the text of a factor
}

// lineMark and its position name a line in a polynomial. No symbol starts with it.
const lineMark = "#"

func (b *lineBasis) vectors() []string { return slices.Concat(b.Loops, b.Kinematics.Vectors) }

// solve eliminates one scalar product with each line that is independent of those before it.
func (b *lineBasis) solve() {
	vectors := b.vectors()
	b.solved, b.known = map[string]momenta.Polynomial{}, map[string]momenta.Polynomial{}
	for i, l := range b.Lines {
		zero := b.reduced(l.Value).Minus(momenta.Variable(lineMark + strconv.Itoa(i)))
		product, inverse := b.pivot(zero)
		if product == nil {
			continue
		}
		step := map[string]momenta.Polynomial{keyOf(product): product.Minus(zero.Times(inverse))}
		for key, value := range b.solved {
			b.solved[key] = value.Replaced(vectors, step)
		}
		b.solved[keyOf(product)] = step[keyOf(product)]
	}
}

func keyOf(product momenta.Polynomial) (key string) {
	for _, names := range product.Terms() {
		key = names.String()
	}
	return key
}

// pivot returns a scalar product with a loop momentum whose coefficient can be divided by, and the inverse of that. Both may be nil.
func (b *lineBasis) pivot(p momenta.Polynomial) (product, inverse momenta.Polynomial) {
	vectors := b.vectors()
	for _, loop := range b.Loops {
		for _, other := range vectors {
			product = momenta.Variable(loop).Times(momenta.Variable(other))
			if coefficient := p.Coefficient(vectors, product); len(coefficient) == 1 && !coefficient.HasBrackets() {
				inverse, _ = momenta.Inverse(coefficient) // It is not 0.
				return product, inverse
			}
		}
	}
	return nil, nil
}

func (b *lineBasis) reduced(p momenta.Polynomial) momenta.Polynomial {
	return p.Replaced(b.vectors(), b.Kinematics.Products).Replaced(b.vectors(), b.solved)
}

// inLines writes a factor as a polynomial in the lines and the invariants.
func (b *lineBasis) inLines(factor amplitude.SymbolPower) (momenta.Polynomial, error) {
	if b.solved == nil {
		b.solve()
	}
	value, isKnown := b.known[factor.Symbol]
	var err error
	if !isKnown {
		value, err = momenta.Expand(factor.Node, b.scalar)
	}
	if err == nil {
		b.known[factor.Symbol] = value
		value, err = momenta.Raise(value, big.NewRat(int64(factor.Power), 1))
	}
	if value.DividesBySumWith(func(name string) bool { return strings.HasPrefix(name, lineMark) }) {
		err = errors.New("only a line can be divided by")
	}
	return value, err
}

// scalar is the value of an operand outside all scalar products.
func (b *lineBasis) scalar(n *amplitude.Node) (momenta.Polynomial, error) {
	switch {
	case n.Kind == amplitude.SymbolNode && n.Text != amplitude.ImaginaryUnit && !slices.Contains(b.vectors(), n.Text):
		return momenta.Variable(n.Text), nil
	case termmap.IsProduct(n):
		return b.product(n)
	}
	return nil, fmt.Errorf("%.60s is no scalar product, number or symbol", n)
}

// vectorOrScalar is the value of an operand within a scalar product.
func (b *lineBasis) vectorOrScalar(n *amplitude.Node) (momenta.Polynomial, error) {
	switch {
	case n.Kind == amplitude.SymbolNode && n.Text != amplitude.ImaginaryUnit:
		return momenta.Variable(n.Text), nil
	case n.Kind == amplitude.CallNode && n.Text == "Momentum" && len(n.Parts) > 0:
		return momenta.Expand(n.Parts[0], b.vectorOrScalar)
	}
	return b.scalar(n)
}

func (b *lineBasis) product(n *amplitude.Node) (momenta.Polynomial, error) {
	product := momenta.Integer(1)
	for _, part := range []*amplitude.Node{n.Parts[0], n.Parts[len(n.Parts)-1]} {
		vector, err := momenta.Expand(part, b.vectorOrScalar)
		if err == nil {
			vector, err = vector.Substituted(b.Kinematics.Eliminated)
		}
		if err != nil {
			return nil, err
		}
		if !vector.IsVector(b.vectors()) {
			return nil, fmt.Errorf("%.60s is no vector of that family", part)
		}
		product = product.Times(vector)
	}
	product, err := momenta.Bounded(b.reduced(product))
	if err == nil && !product.IsFreeOf(b.vectors()) {
		err = fmt.Errorf("its lines and the rules for scalar products do not fix %.60s", n)
	}
	return product, err
}

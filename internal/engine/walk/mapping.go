package walk

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/numerator"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A mapping writes the integrals of a sector in the representative sector of its class.
type mapping struct {
	*foundWorker
	sector *shape.Sector
	// A line either moves to a line of the representative's frame, or is a content times a factor of the expansion.
	moves     []move
	expanded  []int
	contents  []rational.Number
	expansion *numerator.Expansion[found.Shift]
}

type move struct{ from, to int }

func (w *foundWorker) newMapping(sector *shape.Sector) *mapping {
	w.asked.Reset(0)
	m := &mapping{foundWorker: w, sector: sector, expansion: numerator.NewExpansion(found.Shift.Plus)}
	for line, image := range w.targets.rules.imagesOf(sector) {
		constant := len(image) - 1
		if to := image.First(); image.Terms() == 1 && to != constant && image[to].Equal(rational.Int(1)) {
			m.moves = append(m.moves, move{line, to})
			continue
		}
		content := image.Content()
		var factor []numerator.Monomial[found.Shift]
		for to, c := range image {
			if c.IsZero() {
				continue
			}
			term := numerator.Monomial[found.Shift]{Small: 1}
			if to != constant {
				term.Shift = found.ShiftOf(to, -1)
			}
			if small, fits := c.Quo(content).Int64(); fits {
				term.Small = small
			} else {
				term.Large = c.Quo(content).Rat().Num()
			}
			factor = append(factor, term)
		}
		m.expanded = append(m.expanded, line)
		m.contents = append(m.contents, content)
		m.expansion.Add(factor)
	}
	return m
}

// visit returns the node of an integral of the sector.
func (m *mapping) visit(key found.Key) (graph.Node, error) {
	place, seen := m.asked.Find(key, key.Hash())
	if seen {
		return *place, nil
	}
	if err := m.tick(); err != nil {
		return graph.Zero, err
	}
	var err error
	*place, err = m.expand(key)
	return *place, err
}

func (m *mapping) expand(key found.Key) (graph.Node, error) {
	base, degree := found.Corner(0), 0
	for _, moved := range m.moves {
		base = base.Plus(found.ShiftOf(moved.to, key.At(moved.from)))
		degree += max(0, -key.At(moved.from))
	}
	var powers numerator.Powers
	content := rational.Int(1)
	for k, line := range m.expanded {
		if power := -key.At(line); power != 0 {
			powers[k] = uint16(power)
			content = content.Mul(m.contents[k].Pow(power))
			degree += power
		}
	}
	if degree > found.MaxIndex {
		return graph.Zero, &StuckError{m.sector.List, key, found.ErrIndex}
	}
	polynomial, err := m.expansion.Product(powers, m.spendOnExpansion)
	if err != nil {
		return graph.Zero, err
	}
	first := len(m.children)
	for i := range polynomial {
		child, err := m.foundWorker.visit(base.Plus(polynomial[i].Shift))
		if err != nil {
			return graph.Zero, err
		}
		if large := polynomial[i].Large; large != nil {
			child = m.scaled(rational.FromRat(new(big.Rat).SetInt(large)), child)
		}
		m.children = append(m.children, child)
	}
	m.multiples = m.multiples[:0]
	for i, child := range m.children[first:] {
		m.addMultiple(polynomial[i].Small, child)
	}
	m.children = m.children[:first]
	if len(m.multiples) == 0 {
		return graph.Zero, nil
	}
	return m.node(m.Constant(content), m.multiples...), nil
}

// spendOnExpansion lets a long expansion be stopped.
func (w *foundWorker) spendOnExpansion(bytes int) error {
	const worthALook = 1 << 20
	w.expanded += bytes
	if w.unreported += bytes; w.unreported < worthALook {
		return nil
	}
	w.unreported = 0
	return w.afford()
}

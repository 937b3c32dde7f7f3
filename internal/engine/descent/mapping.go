package descent

import (
	"cmp"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/numerator"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A mapping writes the integrals of a sector in the home of its class.
type mapping struct {
	*worker
	sector *shape.Sector
	// A line either moves to a line of the home's frame, or is a content times a factor of the expansion.
	moves     []move
	expanded  []int
	contents  []rational.Number
	expansion *numerator.Expansion[found.Shift]
}

type move struct{ from, to int }

func (w *worker) newMapping(sector *shape.Sector) *mapping {
	w.asked.Reset(0)
	m := &mapping{worker: w, sector: sector, expansion: numerator.NewExpansion(found.Shift.Plus)}
	for line, image := range w.descent.system.imagesOf(sector) {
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
func (m *mapping) visit(key found.Key) (walk.Node, error) {
	place, seen := m.asked.Find(key, key.Hash())
	if seen {
		return *place, nil
	}
	if err := m.tick(); err != nil {
		return walk.Zero, err
	}
	var err error
	*place, err = m.expand(key)
	return *place, err
}

func (m *mapping) expand(key found.Key) (walk.Node, error) {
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
		return walk.Zero, &StuckError{m.sector.List, key, m.class, found.ErrIndex}
	}
	polynomial, err := m.expansion.Product(powers, m.spendOnExpansion)
	if err != nil {
		return walk.Zero, err
	}
	first := len(m.children)
	for i := range polynomial {
		child, err := m.worker.visit(base.Plus(polynomial[i].Shift))
		if err != nil {
			return walk.Zero, err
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
		return walk.Zero, nil
	}
	return m.fragment.Node(m.fragment.Constant(content), m.multiples...), nil
}

// spendOnExpansion lets a long expansion be stopped. Its memory counts until the task's next report, which takes it back.
func (w *worker) spendOnExpansion(bytes int) error {
	const worthALook = 1 << 20
	w.expanding += bytes
	if w.expanding < worthALook {
		return nil
	}
	bytes, w.expanding = w.expanding, 0
	w.bytesReported += bytes
	return cmp.Or(w.ctx.Err(), w.descent.spend(bytes))
}

package walk

import (
	"math/big"
	"slices"
	"unsafe"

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
	// If the images of those lines hold invariants, they are multiplied out in the graph, one power at a time.
	openImages []rational.Vector
	products   map[openProduct]graph.Node
}

// An openProduct is an integral of the representative's frame, times powers of the lines that are expanded.
type openProduct struct {
	base   found.Key
	powers numerator.Powers
}

type move struct{ from, to int }

func (w *foundWorker) newMapping(sector *shape.Sector) *mapping {
	w.asked.Reset(0)
	m := &mapping{foundWorker: w, sector: sector, expansion: numerator.NewExpansion(found.Shift.Plus)}
	var images []rational.Vector
	for line, image := range w.targets.rules.imagesOf(sector) {
		constant := len(image) - 1
		if to := image.First(); image.Terms() == 1 && to != constant && image[to].Equal(rational.Int(1)) {
			m.moves = append(m.moves, move{line, to})
		} else {
			m.expanded, images = append(m.expanded, line), append(images, image)
		}
	}
	if slices.ContainsFunc(slices.Concat(images...), rational.Number.IsSymbolic) {
		m.openImages, m.products = images, map[openProduct]graph.Node{}
		return m
	}
	for _, image := range images {
		m.addFactor(image)
	}
	return m
}

func (m *mapping) addFactor(image rational.Vector) {
	content := image.Content()
	var factor []numerator.Monomial[found.Shift]
	for to, c := range image {
		if c.IsZero() {
			continue
		}
		term := numerator.Monomial[found.Shift]{Small: 1}
		if to != len(image)-1 {
			term.Shift = found.ShiftOf(to, -1)
		}
		if small, fits := c.Quo(content).Int64(); fits {
			term.Small = small
		} else {
			term.Large = c.Quo(content).Rat().Num()
		}
		factor = append(factor, term)
	}
	m.contents = append(m.contents, content)
	m.expansion.Add(factor)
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
	for k, line := range m.expanded {
		powers[k] = uint16(-key.At(line))
		degree -= key.At(line)
	}
	if degree > found.MaxIndex {
		return graph.Zero, &StuckError{m.sector.List, key, found.ErrIndex}
	}
	if m.openImages != nil {
		return m.visitOpen(openProduct{base, powers})
	}
	content := rational.Int(1)
	for k, own := range m.contents {
		if powers[k] != 0 {
			content = content.Mul(own.Pow(int(powers[k])))
		}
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

// visitOpen returns the node of a product, by writing out one power of one line.
func (m *mapping) visitOpen(p openProduct) (graph.Node, error) {
	k := slices.IndexFunc(p.powers[:], func(power uint16) bool { return power > 0 })
	if k < 0 {
		return m.foundWorker.visit(p.base)
	}
	if node, seen := m.products[p]; seen {
		return node, nil
	}
	if err := m.spendOnExpansion(int(unsafe.Sizeof(p))); err != nil {
		return graph.Zero, err
	}
	var terms []found.Multiple
	for to, c := range m.openImages[k] {
		if c.IsZero() {
			continue
		}
		lower := p
		lower.powers[k]--
		if to != len(m.openImages[k])-1 {
			lower.base = p.base.Plus(found.ShiftOf(to, -1))
		}
		child, err := m.visitOpen(lower)
		if err != nil {
			return graph.Zero, err
		}
		times, isWhole := c.Int64()
		if !isWhole {
			times, child = 1, m.scaled(c, child)
		}
		if child != graph.Zero {
			terms = append(terms, found.Multiple{A: times, X: child})
		}
	}
	m.products[p] = m.node(graph.One, terms...)
	return m.products[p], nil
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

package custom

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/numerator"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// Expand implements catalog.Family.
func (f *Family) Expand(whole, halves *feynman.Indices, spend rules.Spender) ([]rules.Multiple, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	s, err := f.sectorOf(whole, halves)
	if err != nil || len(s.mapped) == 0 {
		return nil, err
	}
	start, powers := s.normalise(whole)
	var multiples []rules.Multiple
	for fractions := []fraction{start}; len(fractions) > 0; {
		var next collector
		for _, m := range fractions {
			switch p := s.pieces[m.present()]; {
			case p.weights != nil:
				err = p.split(m, &next, spend)
			case p.family != nil:
				multiples, err = p.appendMapped(multiples, m, powers, spend)
			}
			if err != nil {
				return nil, err
			}
		}
		fractions = next.sum()
	}
	return multiples, nil
}

// normalise splits an integral into a multiple of the sector's propagators, by slot, and a numerator.
func (s *sector) normalise(indices *feynman.Indices) (denominator fraction, powers numerator.Powers) {
	denominator.coefficient = rational.Int(1)
	for i, u := range s.lines {
		n := int(indices[i])
		if n <= 0 {
			powers[i] = uint16(-n)
			continue
		}
		if u.slot >= 0 {
			denominator.indices[u.slot] += indices[i]
		}
		denominator.coefficient = denominator.coefficient.Mul(u.factor.Pow(-n))
	}
	return denominator, powers
}

func (m *fraction) present() lines.Mask {
	var present lines.Mask
	for slot, n := range m.indices {
		if n > 0 {
			present |= 1 << slot
		}
	}
	return present
}

// split takes one step of partial fractions. It lowers the same lines until one of them is gone.
func (p *piece) split(m fraction, into *collector, spend rules.Spender) error {
	if p.raised >= 0 {
		m.indices[p.raised]++
	}
	for slot, weight := range p.weights {
		if weight.IsZero() {
			continue
		}
		lowered := fraction{m.indices, m.coefficient.Mul(weight)}
		lowered.indices[slot]--
		if err := into.add(lowered, spend); err != nil {
			return err
		}
	}
	return nil
}

// appendMapped appends the terms of m times a numerator, in the piece's family.
func (p *piece) appendMapped(multiples []rules.Multiple, m fraction, powers numerator.Powers, spend rules.Spender) ([]rules.Multiple, error) {
	terms, err := p.numerators.Product(powers, spend)
	common := m.coefficient
	for i, content := range p.contents {
		if powers[i] != 0 {
			common = common.Mul(content.Pow(int(powers[i])))
		}
	}
	multiples = slices.Grow(multiples, len(terms))
	for _, term := range terms {
		integral := rules.Integral{Family: p.family, Whole: term.Shift}
		for slot := range p.present.All() {
			integral.Whole[p.targets[slot]] += m.indices[slot]
		}
		coefficient := rational.Int(term.Small)
		if term.Large != nil {
			coefficient = rational.FromRat(new(big.Rat).SetInt(term.Large))
		}
		multiples = append(multiples, rules.Multiple{Coefficient: coefficient.Mul(common), Integral: integral})
	}
	return multiples, err
}

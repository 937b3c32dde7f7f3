package custom

import (
	"errors"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Mapping is the change of loop momenta that turns some lines of a user's family into lines of a built-in one.
type Mapping struct {
	Family *rules.Family
	// Routing has each of the user's loop momenta in those of the built-in family.
	Routing lines.Routing
	// Targets has the built-in line, from 0, that each of the user's lines becomes a multiple of, or −1.
	Targets []int
	// Unit is −2ω, by which the momenta are multiplied. It is the zero value if that is 1.
	Unit feynman.Base
	// A line with a target is Factors[i]·Unit^Weights[i] times it.
	Factors []*big.Rat
	Weights []int
	// Partial is set if partial fractions have removed a line.
	Partial bool
}

// Mappings returns how the sector with the given lines is mapped: in one piece, in several after
// partial fractions, or in none if it is scaleless.
func (f *Family) Mappings(present lines.Mask) ([]Mapping, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	var indices feynman.Indices
	for i := range present.All() {
		indices[i] = 1
	}
	s, err := f.sectorOf(&indices, new(feynman.Indices))
	if errors.Is(err, errNoDiagram) {
		return nil, f.sectors[present].diagnose()
	} else if err != nil {
		return nil, err
	}
	var mappings []Mapping
	for _, p := range s.mapped {
		m := Mapping{Family: p.family, Routing: p.routing, Weights: make([]int, len(s.lines))}
		m.Partial = p.present.Count() < len(s.propagators.Lines)
		for i, l := range s.lines {
			m.Targets = append(m.Targets, -1)
			m.Factors = append(m.Factors, l.factor.Rat())
			if !s.energy.isOne() {
				m.Unit, m.Weights[i] = s.energy.base(), l.weight
			}
			if present.Has(i) && l.slot >= 0 && p.present.Has(l.slot) {
				m.Targets[i] = p.targets[l.slot]
			}
		}
		mappings = append(mappings, m)
	}
	return mappings, nil
}

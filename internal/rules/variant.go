package rules

import (
	"strings"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A variantID is what the rules of a family leave unchanged: the multiples of d/2 in the indices,
// and the Γ functions that the loops integrated earlier have left as a factor.
type variantID struct {
	family   *Family
	halves   Indices
	cofactor cofactor
}

// A variant is a family's strategy, spelt out for one variantID.
type variant struct {
	variantID
	derivation *Derivation
	symmetries []lines.Permutation // those that keep halves, but for the identity
	candidates []candidate
	guards     []pattern // of the candidates, packed for the search
	lifts      Indices   // added to an index before guards look at it
	nonInteger lines.Mask
	scratch    Indices
	regions    []Region // by sector; 0 until it is asked for
}

// A candidate is one image of a rule.
type candidate struct {
	rule     *Rule
	symmetry lines.Permutation
	guard    pattern
	lowers   lines.Mask
	rival    bool   // competes with the candidate before it
	action   action // nil until the rule first fires
}

// A numbering gives variants their numbers, for an interpreter and its forks.
type numbering struct {
	mutex   sync.Mutex
	numbers map[variantID]int
	ids     []variantID
}

// origin returns the key of a variant's integral with all indices 0.
func (n *numbering) origin(id variantID) Key {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	number, known := n.numbers[id]
	if !known {
		number = len(n.ids)
		n.numbers[id] = number
		n.ids = append(n.ids, id)
	}
	return origin(number)
}

func (n *numbering) id(number int) variantID {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	return n.ids[number]
}

func (in *Interpreter) variant(key Key) *variant { return in.variantAt(key.variant()) }

func (in *Interpreter) variantAt(number int) *variant {
	if number < len(in.variants) && in.variants[number] != nil {
		return in.variants[number]
	}
	return in.newVariant(number)
}

func (in *Interpreter) newVariant(number int) *variant {
	id := in.numbering.id(number)
	derivation := in.derivations[id.family]
	if derivation == nil {
		derivation = id.family.Derive()
		in.derivations[id.family] = derivation
	}
	v := &variant{variantID: id, derivation: derivation, regions: make([]Region, len(derivation.scaleless))}
	for i, halves := range id.halves {
		if halves != 0 {
			v.nonInteger |= 1 << i
			v.lifts[i] = maxGrowth // to guards and sectors, a non-integer index is like a large one
		}
	}
	for _, p := range derivation.Symmetries[1:] {
		if Permuted(&id.halves, &p) == id.halves {
			v.symmetries = append(v.symmetries, p)
		}
	}
	if strategy, turn, ok := derivation.StrategyFor(id.halves); ok {
		v.adopt(strategy, turn)
	}
	for len(in.variants) <= number {
		in.variants = append(in.variants, nil)
	}
	in.variants[number] = v
	return v
}

// StrategyFor returns the strategy for the given multiples of d/2, and the symmetry that turns it to fit them.
func (d *Derivation) StrategyFor(halves Indices) (*Strategy, lines.Permutation, bool) {
	if d.Formula != "" {
		return &d.Strategies[0], d.Symmetries[0], true
	}
	for i := range d.Strategies {
		own := d.Anchor(&d.Strategies[i]).Halves
		for _, p := range d.Symmetries {
			if Permuted(&own, &p) == halves {
				return &d.Strategies[i], p, true
			}
		}
	}
	return nil, lines.Permutation{}, false
}

// Anchor returns the integral that has the strategy's non-integer index, and all others 0.
func (f *Family) Anchor(s *Strategy) Integral {
	anchor := Integral{Family: f}
	if name, value, ok := strings.Cut(s.NonInteger, "="); ok {
		i, index := f.position(name), f.linear(value).constant
		anchor.Whole[i] = integer.Narrow[int16](index.Whole)
		anchor.Halves[i] = integer.Narrow[int16](index.Halves)
	}
	return anchor
}

// adopt lists the images of the strategy's rules.
//
// A recurrence ends only if it is used the right way round, so it has images only under the symmetries
// that keep the non-integer index in place. A boundary value holds in every image.
func (v *variant) adopt(strategy *Strategy, turn lines.Permutation) {
	anchor := v.family.Anchor(strategy)
	for r := range strategy.Rules {
		rule := &strategy.Rules[r]
		guard := v.family.guard(rule.Guard)
		first := len(v.candidates)
		if strings.Contains(rule.Guard, "basis") {
			v.compareWithBasis(Permuted(&anchor.Whole, &turn))
		}
		for _, p := range v.derivation.Symmetries {
			if rule.Solve != "" && Permuted(&anchor.Halves, &p) != v.halves {
				continue
			}
			c := candidate{rule: rule, symmetry: p, guard: guard.permuted(p)}
			if rule.Lowers != "" {
				c.rival = rule.Rival || len(v.candidates) > first
				for i, times := range v.family.linear(rule.Lowers).indices {
					if times != 0 {
						c.lowers |= 1 << p[i]
					}
				}
			}
			v.candidates = append(v.candidates, c)
			v.guards = append(v.guards, c.guard)
		}
	}
}

// compareWithBasis makes the non-integer index look like 1 to guards where it has the basis integral's value.
func (v *variant) compareWithBasis(whole Indices) {
	for i := range v.nonInteger.All() {
		v.lifts[i] = int16(integer.Narrow[int8](1 - int(whole[i])))
	}
}

// classify returns the ranges of the indices, and the sum of their sizes.
func (v *variant) classify(n *Indices) (ranges pattern, size int) {
	for i := len(v.family.Lines) - 1; i >= 0; i-- {
		ranges = ranges<<rangeBits | rangeOf(int(n[i]+v.lifts[i]))
		index := int(n[i])
		size += max(index, -index)
	}
	return ranges, size
}

// choose returns the first candidate whose guard holds, or the best of its rivals.
func (v *variant) choose(ranges pattern, n *Indices) *candidate {
	for i, guard := range v.guards {
		if ranges&guard != 0 {
			continue
		}
		best := &v.candidates[i]
		for i++; i < len(v.candidates) && v.candidates[i].rival; i++ {
			if c := &v.candidates[i]; ranges&c.guard == 0 && c.distance(n) < best.distance(n) {
				best = c
			}
		}
		return best
	}
	return nil
}

func (c *candidate) distance(n *Indices) int {
	sum := 0
	for i := range c.lowers.All() {
		sum += int(max(n[i], -n[i]))
	}
	return sum
}

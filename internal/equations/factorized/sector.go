package factorized

import (
	"cmp"
	"slices"
)

// A sector has some masters, and the integrals that are tried beside them.
type sector struct {
	corner  integral
	masters []integral
	// excess bounds that of the samples, and is above that of the masters.
	excess  int
	samples []integral // the simplest first
	// table has each sample's coefficients of the sector's own masters.
	table   table
	isMixed bool
}

func (in integral) corner() integral {
	for i, n := range in.whole {
		in.whole[i] = min(max(n, 0), 1)
	}
	return in
}

// excess counts the dots, and the powers of numerators.
func (in integral) excess() (excess int) {
	for _, n := range in.whole {
		excess += int(max(n-1, -n))
	}
	return excess
}

// neighbours returns the integrals of a corner's sector up to an excess, in a family with so many lines.
// Those with a lower excess come first, and then those with more dots.
func (in integral) neighbours(count, excess int) []integral {
	all := []integral{in}
	for line := range count {
		for _, next := range slices.Clone(all) {
			for next.excess() < excess {
				next.whole[line] += 2*in.whole[line] - 1
				all = append(all, next)
			}
		}
	}
	weight := func(in integral) (sum int) {
		for _, n := range in.whole {
			sum += int(n)
		}
		return sum
	}
	slices.SortStableFunc(all, func(a, b integral) int { return cmp.Or(a.excess()-b.excess(), weight(b)-weight(a)) })
	return all
}

func (s *sector) adopt(masters []integral) {
	s.masters = masters
	for _, master := range masters {
		s.excess = max(s.excess, master.excess()+1)
	}
}

// improve takes masters that suit all the samples, or else more samples. It reports whether it could.
// It cannot if the mixed factors come only from higher sectors.
func (s *sector) improve() bool {
	if !s.table.isMixed() {
		return false
	}
	candidates := len(s.samples)
	if i := slices.IndexFunc(s.samples, func(in integral) bool { return in.excess() > mostExcess }); i >= 0 {
		candidates = i
	}
	var start []int
	for _, master := range s.masters {
		start = append(start, slices.Index(s.samples, master))
	}
	chosen, isFound := s.table.goodBasis(start, candidates)
	if !isFound {
		canWiden := s.excess < mostExcess
		s.excess = max(s.excess, mostExcess)
		return canWiden
	}
	var masters []integral
	for _, row := range chosen {
		masters = append(masters, s.samples[row])
	}
	s.adopt(masters)
	return true
}

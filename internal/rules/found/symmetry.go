package found

import "github.com/grinder-ff/grinder-ff/internal/geometry/shape"

// Simplest returns the simplest image of an integral under the symmetries of the sector, which are given as orders of
// its lines that correspond. They hold only without numerators, so any other integral is its own image.
// So is one with a single dot, whose images are compared in the search for relations among the masters.
func (s *Sector) Simplest(n Key, orders []shape.Order) Key {
	if len(orders) == 1 {
		return n
	}
	d := s.depths(n)
	numerators := len(s.order) - len(orders[0])
	if d.sum(s.order[:numerators]) > 0 || d.sum(s.order[numerators:]) < 2 {
		return n
	}
	simplest := d
	for _, order := range orders[1:] {
		var image depths
		for place, line := range order {
			image[line] = d[orders[0][place]]
		}
		if s.isSimpler(&image, &simplest) {
			simplest = image
		}
	}
	if simplest == d {
		return n
	}
	return s.key(&simplest)
}

// isSimpler compares, as their ranks would, two integrals with equally many dots and no numerators.
func (s *Sector) isSimpler(d, other *depths) bool {
	for _, line := range s.order {
		if d[line] != other[line] {
			return d[line] > other[line]
		}
	}
	return false
}

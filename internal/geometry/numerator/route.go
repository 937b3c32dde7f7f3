package numerator

import (
	"math"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Search looks for a change of loop momenta that turns some denominators into those of a family.
type Search struct {
	Denominators []lines.Line
	Onto         lines.Set
	// Enough is the number of terms that ends the search at once.
	Enough int
	// Patience is the most routings to try, or 0 for all.
	Patience int
}

// Route returns the first routing that leaves the fewest terms, with what express made of it.
// Express writes the numerators in the span of the family's lines, and counts their terms.
func Route[Images any](s Search, express func(*lines.Routing, *lines.Span) (Images, int)) (best lines.Routing, images Images, found bool) {
	span := s.Onto.Span(lines.FirstLines(len(s.Onto.Lines)))
	fewest, tried := math.MaxInt, 0
	for routing := range lines.Routings(s.Onto.Loops, s.Denominators, s.Onto.Denominators()) {
		candidate, terms := express(&routing, span)
		if terms < fewest {
			best, images, fewest = routing, candidate, terms
		}
		tried++
		if tried == s.Patience || terms <= s.Enough {
			break
		}
	}
	return best, images, tried > 0
}

package termmap

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// The lines of a master that is named by them are written as q.q − m², or else in the normal form of their kind.
// Their routing follows from the canonical orders: the first squares that are independent become the loop momenta.
// Of all orders and signs, the shortest text counts.

// factor returns the number by which a line differs from the way that it is written. The written line is rest times
// its normal form, and rest is ±1 unless the user has multiplied the line by symbols that cannot be taken out.
func (s *exactSector) factor(line int) (factor, rest rational.Number) {
	whole := s.Multiple(line)
	switch {
	case whole.IsSymbolic() && (!s.isOpen || !whole.HasOneSign()):
		rest = whole
	case s.List.Propagators[line].Momentum != nil:
		rest = rational.Int(-1)
	default:
		rest = rational.Int(1)
	}
	return whole.Quo(rest), rest
}

// written returns one of the orders, and the text of each line in it.
func (s *exactSector) written(orders []shape.Order, mayReroute bool) (best shape.Order, bestTexts []string) {
	shortest := ""
	offer := func(order shape.Order, routing shape.Routing, names []string) {
		texts := make([]string, len(order))
		for place, line := range order {
			texts[place] = s.lineText(line, routing, names)
		}
		if text := strings.Join(texts, ";"); best == nil || cmp.Or(len(text)-len(shortest), cmp.Compare(shortest, text)) < 0 {
			best, bestTexts, shortest = order, texts, text
		}
	}
	space := s.List.Space
	for i := 0; mayReroute && i < len(orders); i++ {
		for routing := range s.routings(orders[i]) {
			offer(orders[i], routing, slices.Concat(s.firstLoops, s.vectors[space.Loops:]))
		}
	}
	if best == nil {
		for _, order := range orders {
			offer(order, unchanged(space), s.vectors)
		}
	}
	return best, bestTexts
}

func unchanged(space *shape.Space) (routing shape.Routing) {
	for i := range space.Vectors() {
		routing = append(routing, rational.Unit(space.Vectors(), i))
	}
	return routing
}

// routings yields the changes that turn the momenta of the first independent squares into the loop momenta, up to signs.
// There are none if the squares are too few, or if the Jacobian would not be 1.
func (s *exactSector) routings(order shape.Order) iter.Seq[shape.Routing] {
	return func(yield func(shape.Routing) bool) {
		space := s.List.Space
		var chosen []rational.Vector
		span := rational.NewSpan(space.Loops)
		for _, line := range order {
			if q := s.List.Propagators[line].Momentum; q != nil && !hasFraction(q[:space.Loops]) && span.Add(q) {
				chosen = append(chosen, q)
			}
		}
		for turned := range lines.Mask(1) << space.Loops {
			routing := unchanged(space)
			for loop := range space.Loops {
				weights, isSpanned := span.Express(rational.Unit(space.Loops, loop))
				if !isSpanned || hasFraction(weights) {
					return
				}
				routing[loop] = make(rational.Vector, space.Vectors())
				for k, weight := range weights {
					routing[loop][space.Loops:].AddMultiple(weight.Neg(), chosen[k][space.Loops:])
					if routing[loop][k] = weight; turned.Has(k) {
						routing[loop][k] = weight.Neg()
					}
				}
			}
			if !yield(routing) {
				return
			}
		}
	}
}

func hasFraction(v rational.Vector) bool {
	return slices.ContainsFunc(v, func(x rational.Number) bool {
		_, isInteger := x.Int64()
		return !isInteger
	})
}

// lineText writes a line after a change of momenta.
func (s *exactSector) lineText(line int, routing shape.Routing, names []string) string {
	space, p := s.List.Space, s.List.Propagators[line]
	_, rest := s.factor(line)
	if p.Momentum == nil {
		return expandedText(space, space.Reroute(p.Line, routing).Times(rest), names)
	}
	mass := slices.Clone(p.Line)
	space.AddDot(mass, rational.Int(1), p.Momentum, p.Momentum)
	q := make(rational.Vector, space.Vectors())
	for i, weight := range p.Momentum {
		q.AddMultiple(weight, routing[i])
	}
	if !p.Kind.IsCut() { // The sign of a cut momentum tells the direction of its energy.
		q = q.Times(rational.Int(int64(q[q.First()].Sign())))
	}
	var momentum sumText
	for i, weight := range q {
		momentum.add(weight, names[i])
	}
	vector := strings.ReplaceAll(string(momentum), " ", "")
	if !slices.Contains(names, vector) {
		vector = "(" + vector + ")"
	}
	var text sumText
	text.add(rest.Neg(), vector+"."+vector)
	text.add(rest.Mul(mass[space.Products()]), "")
	return string(text)
}

// expandedText writes a line term by term, with its constant first.
func expandedText(space *shape.Space, line shape.Line, names []string) string {
	var text sumText
	text.add(line[space.Products()], "")
	for a := range space.Loops {
		gradient := space.Gradient(line, a)
		gradient[a] = gradient[a].Quo(rational.Int(2))
		for b := a; b < len(gradient); b++ {
			text.add(gradient[b], names[a]+"."+names[b])
		}
	}
	return string(text)
}

type sumText string

// add appends coefficient·name. An empty name stands for 1.
func (t *sumText) add(coefficient rational.Number, name string) {
	word := coefficient.String()
	switch {
	case coefficient.IsZero():
		return
	case name == "":
	case word == "1" || word == "-1":
		word = strings.TrimSuffix(word, "1") + name
	case strings.ContainsAny(word[1:], "+-"):
		word = "(" + word + ")*" + name
	default:
		word += "*" + name
	}
	switch size, isNegative := strings.CutPrefix(word, "-"); {
	case *t == "":
		*t = sumText(word)
	case isNegative:
		*t += sumText(" - " + size)
	default:
		*t += sumText(" + " + word)
	}
}

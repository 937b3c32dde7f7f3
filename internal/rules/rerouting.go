package rules

import (
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/numerator"
)

// A Rerouting writes the integrals of a list of lines in a family, after a change of loop momenta.
// Some lines become lines of the family. The others, which stand in the numerator, become polynomials in them.
type Rerouting struct {
	Routing lines.Routing
	// Images has each line of the list in the lines of the family.
	Images []lines.Combination
}

// Reroute finds the change of loop momenta that turns the lines in present into denominators of the family
// and leaves the others with the fewest terms.
func Reroute(from []lines.Line, present lines.Mask, onto *Family) (best Rerouting, found bool) {
	var denominators []lines.Line
	for i := range present.All() {
		denominators = append(denominators, from[i])
	}
	search := numerator.Search{Denominators: denominators, Onto: onto.Set, Enough: len(from)}
	best.Routing, best.Images, found = numerator.Route(search, func(routing *lines.Routing, span *lines.Span) ([]lines.Combination, int) {
		images := make([]lines.Combination, len(from))
		terms := 0
		for i, l := range from {
			images[i] = onto.express(routing.Line(l), span)
			terms += images[i].Terms()
		}
		return images, terms
	})
	return best, found
}

// express writes a line in those of the family, which make up the span.
func (f *Family) express(l lines.Line, span *lines.Span) lines.Combination {
	if to := lines.Find(f.Lines, l); to >= 0 {
		var single lines.Combination
		single.Lines[to] = 1
		return single
	}
	image, ok := span.Express(l.Form())
	if !ok {
		panic(fmt.Sprintf("rules: the lines of %s do not span the scalar products", f.ID))
	}
	return image
}

// shiftsOf returns a combination of lines as the shifts that it gives to an integral in whose numerator it stands.
func shiftsOf(c lines.Combination) []numerator.Monomial[Key] {
	var terms []numerator.Monomial[Key]
	if c.Constant != 0 {
		terms = append(terms, numerator.Monomial[Key]{Small: int64(c.Constant)})
	}
	for i, times := range c.Lines {
		if times != 0 {
			var lowered Indices
			lowered[i] = -1
			terms = append(terms, numerator.Monomial[Key]{Shift: offset(&lowered), Small: int64(times)})
		}
	}
	return terms
}

// A rerouted is the action of a rule that leads to another family.
type rerouted struct {
	origin     Key
	moves      []move
	expanded   []int // the lines that become polynomials
	numerators *numerator.Expansion[Key]
	spend      Spender
}

// A move carries an index from a line to a line.
type move struct{ from, to int }

func (in *Interpreter) newRerouting(v *variant, rule *Rule, guard pattern) *rerouted {
	onto := in.ruleSet.Family(rule.Become)
	present, _ := v.family.denominatorsUnder(guard, one|many)
	rerouting, ok := Reroute(v.family.Lines, present, onto)
	if !ok {
		panic(fmt.Sprintf("rules: %s with %s is not %s", v.family.ID, rule.Guard, onto.ID))
	}
	r := &rerouted{numerators: numerator.NewExpansion(Key.plus), spend: in.spend}
	target := variantID{family: onto, cofactor: v.cofactor}
	for i, image := range rerouting.Images {
		if to, ok := image.SingleLine(); ok {
			r.moves = append(r.moves, move{i, to})
			target.halves[to] = integer.Narrow[int16](int(target.halves[to]) + int(v.halves[i]))
		} else if guard.admits(i, negative) {
			r.expanded = append(r.expanded, i)
			r.numerators.Add(shiftsOf(image))
		}
	}
	r.origin = in.numbering.origin(target)
	return r
}

func (r *rerouted) apply(_ Key, n *Indices, step *Step) error {
	var moved Indices
	for _, m := range r.moves {
		moved[m.to] += n[m.from]
	}
	var powers numerator.Powers
	for k, i := range r.expanded {
		powers[k] = uint16(-n[i])
	}
	base := r.origin.plus(offset(&moved))
	polynomial, err := r.numerators.Product(powers, r.spend)
	for _, t := range polynomial {
		step.Terms = append(step.Terms, StepTerm{Key: base.plus(t.Shift), Coefficient: [3]int64{t.Small}, Large: t.Large})
	}
	return err
}

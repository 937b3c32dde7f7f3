package verifier

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/ibp"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// printedLaws reads the family's rows of RuleSet.Printed.
func printedLaws(ruleSet *rules.RuleSet, family *rules.Family) []law {
	var laws []law
	for row := range strings.Lines(ruleSet.Printed) {
		fields := strings.Split(row, "|")
		for i := range fields {
			fields[i] = strings.TrimSpace(fields[i])
		}
		if fields[0] == "" || fields[0][0] == '#' || ruleSet.Family(fields[2]) != family {
			continue
		}
		switch kind, label, rest := fields[0], fields[1], fields[3:]; kind {
		case "identity":
			fixed, state := fixedIndices(family, rest[0]), operatorLaw(family.Operator(rest[1]))
			laws = append(laws, law{"printed", "printed-" + label, func(c *check, at *site) bool { return fixed.hold(at) && state(c, at) }})
		case "same":
			laws = append(laws, law{"identifications", label, newIdentification(ruleSet, family, rest, false).state})
		case "mirror":
			laws = append(laws, law{"symmetries", label, newIdentification(ruleSet, family, rest, true).state})
		case "basis":
			laws = append(laws, law{"printed", label, basisLaw(ruleSet.Master(label), family, fixedIndices(family, rest[0]))})
		default:
			panic("verify: unknown kind of printed relation: " + kind)
		}
	}
	return laws
}

// conditions gives some lines an integer index.
type conditions struct {
	lines  lines.Mask
	values rules.Indices
}

// fixedIndices reads conditions such as "n1=1 n0=0".
func fixedIndices(family *rules.Family, text string) (fixed conditions) {
	for word := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(word, "=")
		i := family.Line(name)
		fixed.lines, fixed.values[i] = fixed.lines|1<<i, int16(family.Sign(i)*notation.Int(value))
	}
	return fixed
}

func (c *conditions) hold(at *site) bool {
	for i := range c.lines.All() {
		if at.Halves[i] != 0 || at.Whole[i] != c.values[i] {
			return false
		}
	}
	return true
}

// basisLaw fixes the normalisation of a master, which no homogeneous identity can.
// The one index that may be left open is the non-integer index of a strategy.
func basisLaw(master feynman.Master, family *rules.Family, fixed conditions) func(*check, *site) bool {
	var definition rules.Integral
	for i := range family.Strategies {
		anchor, integers := family.Anchor(&family.Strategies[i]), lines.FirstLines(len(family.Lines))
		for i, halves := range anchor.Halves {
			if halves != 0 {
				integers &^= 1 << i
			} else {
				anchor.Whole[i] = fixed.values[i]
			}
		}
		if integers == fixed.lines {
			definition = anchor
		}
	}
	if definition.Family == nil {
		panic("verify: no strategy has the indices of a basis integral of " + family.ID)
	}
	return func(c *check, at *site) bool {
		c.Integrals = append(c.Integrals, relation.IntegralTerm{Coefficient: integer(1), Integral: definition})
		c.Masters = append(c.Masters, relation.MasterTerm{Coefficient: integer(-1), Master: master})
		return at.Integral == definition
	}
}

// An identification equates integrals of two families, or mirror images in one.
type identification struct {
	onto     *rules.Family
	targets  map[int]int          // where the index of a line goes
	factors  map[int]ibp.Identity // what a line in the numerator becomes
	unmerged bool
}

func newIdentification(ruleSet *rules.RuleSet, from *rules.Family, fields []string, unmerged bool) *identification {
	name, indices, _ := strings.Cut(strings.TrimSuffix(fields[0], ")"), "(")
	id := &identification{ruleSet.Family(name), map[int]int{}, map[int]ibp.Identity{}, unmerged}
	for to, index := range strings.Split(indices, ",") {
		if index != "0" {
			id.targets[from.Line(index)] = to
		}
	}
	for _, field := range fields[1:] {
		index, operator, _ := strings.Cut(field, ":")
		id.factors[from.Line(index)] = id.onto.Operator(operator)
	}
	return id
}

func (id *identification) state(c *check, at *site) bool {
	image := rules.Integral{Family: id.onto}
	var operators []ibp.Identity
	for i, n := range at.Whole[:len(at.Family.Lines)] {
		switch to, moves := id.targets[i]; {
		case moves:
			image.Whole[to], image.Halves[to] = n, at.Halves[i]
		case at.Halves[i] != 0 || n > 0 || n < 0 && id.factors[i] == nil:
			return false
		default:
			operators = append(operators, slices.Repeat([]ibp.Identity{id.factors[i]}, int(-n))...)
		}
	}
	terms := []relation.IntegralTerm{{Coefficient: integer(-1), Integral: image}}
	for _, operator := range operators {
		terms = multiplied(terms, operator)
	}
	c.Integrals = append(c.Integrals, relation.IntegralTerm{Coefficient: integer(1), Integral: at.Integral})
	if id.unmerged {
		c.unmerged = append(c.unmerged, terms...)
	} else {
		c.Integrals = append(c.Integrals, terms...)
	}
	return true
}

// multiplied applies an operator with constant coefficients to a sum of integrals.
func multiplied(terms []relation.IntegralTerm, operator ibp.Identity) []relation.IntegralTerm {
	var product []relation.IntegralTerm
	position := map[rules.Indices]int{}
	for _, o := range operator {
		times := integer(o.Coefficient[0].Coefficient)
		for _, t := range terms {
			shift(&t.Integral.Whole, &o.Shift)
			t.Coefficient.Mul(&t.Coefficient, &times)
			if i, seen := position[t.Integral.Whole]; seen {
				product[i].Coefficient.Add(&product[i].Coefficient, &t.Coefficient)
			} else {
				position[t.Integral.Whole], product = len(product), append(product, t)
			}
		}
	}
	return product
}

// Package ruletable prints a family's identities and rules in the paper's operator notation.
//
// A table is composed once, with its formulas in the notation that rules.Family.Operator reads,
// and between dollar signs where they stand in a sentence. Each format only sets that text.
package ruletable

import (
	"fmt"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/ibp"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Table is all that is printed about one family.
type Table struct{ sections []section }

type section struct {
	title   string
	remarks []string
	entries []entry
}

// An entry is an identity or a rule.
type entry struct {
	tag, heading string
	formula      string
	remarks      []string
}

// Of derives the table of one of the rule set's families.
func Of(ruleSet *rules.RuleSet, family *rules.Family) *Table {
	c := composer{ruleSet, family.Derive()}
	sections := []section{c.introduction()}
	if len(family.Identities) > 0 {
		sections = append(sections, c.identities())
	}
	for i := range family.Strategies {
		sections = append(sections, c.strategy(&family.Strategies[i]))
	}
	return &Table{sections}
}

type composer struct {
	ruleSet *rules.RuleSet
	*rules.Derivation
}

func (c composer) introduction() section {
	remarks := []string{
		"Numbers in parentheses are equations of A. G. Grozin, JHEP 03 (2000) 013, hep-ph/0002266.",
		"Scaleless integrals are 0. To any other, the first rule whose conditions hold applies.",
	}
	if c.Formula == "" {
		remarks = append(remarks, "The operator $1+$ raises $n1$ by one, and $1-$ lowers it. Coefficients take the unshifted indices.")
	}
	for _, symmetry := range c.Symmetries[1:] {
		generic, image := c.Generic(), c.Generic()
		for i := range c.Lines {
			image.Indices[symmetry[i]] = generic.Indices[i]
		}
		remarks = append(remarks, fmt.Sprintf("Each rule also stands for its image under $%s = %s$.", integral(generic), integral(image)))
	}
	return section{title: fmt.Sprintf("The family $%s$, %s", integral(c.Generic()), place(c.Source)), remarks: remarks}
}

func (c composer) identities() section {
	s := section{title: "Identities"}
	for _, recipe := range c.Identities {
		s.entries = append(s.entries, entry{
			tag:     recipe.Label,
			heading: citation(recipe.Source) + ", from `" + recipe.Text + "`",
			formula: c.applied(c.Identity(recipe.Label)) + " = 0",
		})
	}
	return s
}

func (c composer) strategy(strategy *rules.Strategy) section {
	s := section{title: "Rules for integer indices"}
	if c.Formula != "" {
		s.title = "Rule for any indices"
	}
	index, value, nonInteger := strings.Cut(strategy.NonInteger, "=")
	if nonInteger {
		s.title = fmt.Sprintf("Rules for $%s = %s$ plus an integer", index, value)
		s.remarks = []string{
			fmt.Sprintf("In a comparison with an integer, $%s$ counts as greater than 1.", index),
			fmt.Sprintf("A recurrence has only those images that keep $%s$ in its place.", index),
		}
	}
	for i := range strategy.Rules {
		rule := &strategy.Rules[i]
		e := c.rule(rule)
		e.tag = fmt.Sprint(i+1, ".")
		e.heading = conditions(rule.Guard, value, i == 0) + ": " + e.heading
		if rule.Lowers != "" {
			e.remarks = c.competition(strategy.Rules, i)
		}
		s.entries = append(s.entries, e)
	}
	return s
}

// conditions spells out a guard, in which "basis" stands for the given value.
func conditions(guard, basis string, first bool) string {
	var list []string
	for word := range strings.FieldsSeq(guard) {
		start := strings.IndexAny(word, "<>=!")
		end := strings.LastIndexAny(word, "<>=") + 1
		bound := strings.Replace(word[end:], "basis", basis, 1)
		list = append(list, fmt.Sprintf("$%s %s %s$", word[:start], word[start:end], bound))
	}
	switch {
	case len(list) > 0:
		return "If " + strings.Join(list, " and ")
	case first:
		return "Always"
	default:
		return "Otherwise"
	}
}

// competition tells how the rule at a position is chosen among its images and its rivals.
func (c composer) competition(list []rules.Rule, position int) []string {
	first, last := position, position
	for list[first].Rival {
		first--
	}
	for last+1 < len(list) && list[last+1].Rival {
		last++
	}
	size := "$|" + strings.ReplaceAll(list[position].Lowers, "+", "| + |") + "|$"
	if first < last {
		return []string{fmt.Sprintf("It takes %s towards 0. Of rules %d to %d and their images, the one nearest to its goal is used.", size, first+1, last+1)}
	}
	return []string{fmt.Sprintf("It takes %s towards 0. Of its images, the one nearest to that goal is used.", size)}
}

func (c composer) rule(rule *rules.Rule) entry {
	source, mirrored := c.SourceOf(rule)
	name := rule.Label + ", " + citation(source)
	if mirrored {
		name = rule.Label + ", the mirror image of " + citation(source)
	}
	switch {
	case rule.Solve == "1":
		return entry{heading: name + ", solved for its unshifted term", formula: c.recurrence(rule)}
	case rule.Solve != "":
		return entry{heading: name + ", solved for $" + rule.Solve + "$", formula: c.recurrence(rule)}
	case rule.Become != "":
		return entry{heading: name + ", a change of loop momenta", formula: equality(c.ruleSet.Equality(c.Family, rule))}
	case rule.Inner != "" && rule.OuterLine == 0:
		return entry{heading: name + ", a product", formula: equality(c.ruleSet.Equality(c.Family, rule))}
	case rule.Inner != "":
		return entry{heading: name + ", an insertion", formula: equality(c.ruleSet.Equality(c.Family, rule))}
	case rule.Basis != "":
		definition := c.ruleSet.Basis[c.ruleSet.BasisPosition(rule.Basis)].Definition
		factors := strings.NewReplacer(" ", "", ")*", ") ").Replace(definition)
		return entry{heading: name + ", a basis integral", formula: rule.Basis + " = " + factors}
	default:
		gammas := strings.NewReplacer("/Γ", "/ Gamma", "Γ", "Gamma").Replace(c.Formula)
		return entry{heading: name, formula: integral(c.Generic()) + " = " + gammas}
	}
}

// recurrence has the unknown on the left, and the shifted integrals on the right.
func (c composer) recurrence(rule *rules.Rule) string {
	var unknown, known ibp.Identity
	for _, t := range c.Recurrence(rule) {
		if t.Shift == (ibp.Shift{}) {
			unknown = append(unknown, t)
		} else {
			known = append(known, t)
		}
	}
	minus := ibp.Constant(-1)
	if strings.HasPrefix(operator(c.Family, unknown), "-") {
		unknown = unknown.Times(minus)
	} else {
		known = known.Times(minus)
	}
	return c.applied(unknown) + " = " + c.applied(known)
}

// applied writes an operator with the integral that it acts on.
func (c composer) applied(sum ibp.Identity) string {
	text := operator(c.Family, sum)
	if text == "1" {
		return c.Name
	}
	return "[ " + text + " ] " + c.Name
}

func place(source rules.Source) string {
	switch {
	case source.Equation != "":
		return "(" + source.Equation + ")"
	case source.Section != "":
		return "section " + source.Section
	default:
		return "not in the paper"
	}
}

// citation follows a label.
func citation(source rules.Source) string {
	if source.OwnLabel {
		return place(source) + " (our label)"
	}
	return place(source)
}

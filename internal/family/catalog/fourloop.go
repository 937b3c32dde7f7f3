package catalog

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A fourLoop family is built in, but the paper has no rules for it.
type fourLoop struct{ builtin }

func (f *fourLoop) Covered(_, _ *feynman.Indices) bool { return false }

func (f *fourLoop) Expand(_, _ *feynman.Indices, _ rules.Spender) ([]rules.Multiple, error) {
	return nil, fmt.Errorf("the paper has no rules for %s", f.Name())
}

func (c *Catalog) newFourLoops() []*fourLoop {
	var list []*fourLoop
	for _, family := range c.ruleSet.FourLoopFamilies() {
		list = append(list, &fourLoop{builtin{c.ruleSet, family, c.Energy}})
	}
	return list
}

// IsFourLoop reports whether a four-loop family has that name. Such a name is free to be a symbol or a label too.
func (c *Catalog) IsFourLoop(name string) bool { return c.fourLoopFamily(name) != nil }

func (c *Catalog) fourLoopFamily(name string) *fourLoop {
	list := c.fourLoops()
	if i := slices.IndexFunc(list, func(f *fourLoop) bool { return f.Name() == name }); i >= 0 {
		return list[i]
	}
	return nil
}

// FourLoops returns the group of the built-in four-loop families. They are all in it, whatever the user's are named.
func (c *Catalog) FourLoops() (*Group, error) { return c.Group(c.fourLoops()[0]) }

// WithLines returns an integral of any built-in family together with that family's lines. Unlike with [InRuleSet],
// the rule set may have no rules for it.
func WithLines(integral Integral) (rules.Integral, bool) {
	if family, ok := integral.Family.(*fourLoop); ok {
		integral.Family = &family.builtin
	}
	return InRuleSet(integral)
}

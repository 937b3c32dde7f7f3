package catalog

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// An unruled family is built in, and its rule set has no rules for it. Those are the four-loop ones.
type unruled struct{ builtin }

func (f *unruled) Covered(_, _ *feynman.Indices) bool { return false }

func (f *unruled) Expand(_, _ *feynman.Indices, _ rules.Spender) ([]rules.Multiple, error) {
	return nil, fmt.Errorf("the paper has no rules for %s", f.Name())
}

func (c *Catalog) newUnruled() []*unruled {
	var list []*unruled
	for _, family := range c.ruleSet.UnruledFamilies() {
		list = append(list, &unruled{builtin{c.ruleSet, family, c.Energy}})
	}
	return list
}

// IsUnruled reports whether a four-loop family has that name. Such a name is free to be a symbol or a label too.
func (c *Catalog) IsUnruled(name string) bool { return c.unruledFamily(name) != nil }

func (c *Catalog) unruledFamily(name string) *unruled {
	list := c.unruled()
	if i := slices.IndexFunc(list, func(f *unruled) bool { return f.Name() == name }); i >= 0 {
		return list[i]
	}
	return nil
}

// FourLoops returns the group of the built-in four-loop families. They are all in it, whatever the user's are named.
func (c *Catalog) FourLoops() (*Group, error) { return c.Group(c.unruled()[0]) }

func (c *Catalog) unruledGroup() *Group {
	group := &Group{}
	for _, member := range c.unruled() {
		group.Members = append(group.Members, member)
		group.Shapes = append(group.Shapes, shape.OfSet(member.data.Set))
	}
	group.Preferred = c.preferredIn(group)
	return group
}

// WithLines returns an integral of any built-in family together with that family's lines. Unlike with [InRuleSet],
// the rule set may have no rules for it.
func WithLines(integral Integral) (rules.Integral, bool) {
	if family, ok := integral.Family.(*unruled); ok {
		integral.Family = &family.builtin
	}
	return InRuleSet(integral)
}

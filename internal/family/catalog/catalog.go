// Package catalog is the set of families that one job may name: those of a rule set, and the user's own.
package catalog

import (
	"fmt"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Catalog knows the families that input may name.
type Catalog struct {
	ruleSet   *rules.RuleSet
	builtin   map[*rules.Family]*builtin
	fourLoops func() []*fourLoop
	own       *custom.Set
	byName    map[string]*custom.Family
	byNumber  map[int]*custom.Family
	completed map[completion]*custom.Family

	isOpen    bool
	added     []string // invariants
	values    Values
	notation  Notation
	preferred []Integral
	renaming  Renaming
	// beforeRenaming maps each integral that the renaming has returned to the first that it was given for it.
	beforeRenaming sync.Map
	grouping       sync.Mutex
	groups         map[Family]*Group
}

// New returns the catalog of a rule set's families and of the user's own, whose names must differ.
// One of the user's takes the place of all built-in families of its name.
func New(ruleSet *rules.RuleSet, definitions ...custom.Definition) *Catalog {
	return NewWithValues(ruleSet, nil, definitions...)
}

// NewWithValues is New for definitions that were read with values for some invariants.
func NewWithValues(ruleSet *rules.RuleSet, values Values, definitions ...custom.Definition) *Catalog {
	c := &Catalog{ruleSet: ruleSet, values: values, builtin: map[*rules.Family]*builtin{}, byName: map[string]*custom.Family{}}
	c.own = custom.NewSet(ruleSet, c.restoredSymbol)
	c.Add(c.Define(definitions...))
	c.byNumber = numbered(c.Own())
	c.fourLoops = sync.OnceValue(c.newFourLoops)
	for _, family := range ruleSet.Families {
		c.builtin[family] = &builtin{ruleSet, family, c.Energy}
	}
	return c
}

// Define returns families that suit the user's others. Input can name them once they are added.
func (c *Catalog) Define(definitions ...custom.Definition) []*custom.Family {
	return c.own.Define(definitions...)
}

// Add adds families from Define, with new names, to the user's. No reduction may be running.
func (c *Catalog) Add(families []*custom.Family) {
	c.own.Add(families)
	for _, family := range families {
		c.byName[family.Name()] = family
	}
	c.groups = map[Family]*Group{}
}

// Values are those that the user has given to invariants.
type Values map[string]*Value

// A Value is a number, or a function of symbols that have no value. The signs of those symbols mean nothing.
type Value struct {
	rational.Number
	// IsInOthers tells that the user has written another value in terms of this one.
	IsInOthers bool
}

// Values returns those that the user's families were read with.
func (c *Catalog) Values() Values { return c.values }

// Value returns the value of an invariant, or nil if it is open.
func (c *Catalog) Value(name string) *Value { return c.values[name] }

// RuleSet returns the built-in families, their rules and the basis.
func (c *Catalog) RuleSet() *rules.RuleSet { return c.ruleSet }

// Own returns the user's families, in the order of their definitions.
func (c *Catalog) Own() []*custom.Family { return c.own.Families() }

// OwnFamily returns the user's family of that name, or nil.
func (c *Catalog) OwnFamily(name string) *custom.Family { return c.byName[name] }

// IsFamily reports whether one of the user's families or of the paper's has that name. See also [Catalog.IsFourLoop].
func (c *Catalog) IsFamily(name string) bool {
	return c.byName[name] != nil || slices.ContainsFunc(c.ruleSet.Families, func(f *rules.Family) bool { return f.Name == name })
}

// Master returns the basis integral with that name.
func (c *Catalog) Master(name string) (feynman.Master, bool) {
	if c.ruleSet.Rank(name) < 0 {
		return feynman.Master{}, false
	}
	return c.ruleSet.Master(name), true
}

// Integral returns the integral of the named family with the indices whole[i] + halves[i]·d/2.
// Halves may be nil. The error is a *feynman.IndexError, or that of [Family.Check]. Whether non-integer indices
// can be reduced depends on the other factors, and is for [Catalog.CheckProduct] to say.
func (c *Catalog) Integral(name string, whole, halves []int) (Integral, error) {
	if family := c.byName[name]; family != nil {
		return ownIntegral(family, whole, halves)
	}
	plain, err := c.ruleSet.NewIntegral(name, whole)
	if err != nil {
		if len(c.Own()) > 0 && !c.IsFamily(name) && !c.IsFourLoop(name) {
			err = &feynman.IndexError{Position: -1, Cause: fmt.Sprintf("%v, and your own: %s", err, c.ownNames())}
		}
		return Integral{}, err
	}
	integral := c.Builtin(plain)
	family := c.builtin[plain.Family]
	for i, n := range halves {
		if n == 0 {
			continue
		}
		if family == nil {
			return Integral{}, &feynman.IndexError{Position: i, Cause: "the indices of " + name + " are integers"}
		}
		integral.Halves[i] = int16(n)
	}
	if err := c.checkIndices(integral); err != nil {
		if _, isClosed := closedForm(integral); !isClosed {
			return Integral{}, err
		}
	}
	return integral, nil
}

// Builtin returns one of the rule set's integrals as one of the catalog's.
func (c *Catalog) Builtin(integral rules.Integral) Integral {
	if c.builtin[integral.Family] == nil {
		return Integral{Family: c.fourLoopFamily(integral.Family.Name), Whole: integral.Whole}
	}
	return Integral{Family: c.builtin[integral.Family], Whole: integral.Whole, Halves: integral.Halves}
}

// Package rules is the interpreter of the recursion. A RuleSet states families, the recipes of their
// identities, and rules, as data. An Interpreter derives what follows from them, as it is needed,
// and rewrites one integral at a time.
//
// A mistake in a RuleSet is a programmer's, and panics.
package rules

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A RuleSet is all the data of a recursion.
type RuleSet struct {
	Families []*Family
	// MakeFourLoopFamilies, if set, returns the families with lines and no rules. Most jobs never call it.
	MakeFourLoopFamilies func() []*Family
	// MakeFourLoopBasis returns the basis of those, and Basis is that of the families with rules.
	MakeFourLoopBasis func() []BasisIntegral
	Basis             []BasisIntegral
	// FourLoopPrefix starts each name in MakeFourLoopBasis, so that no other name makes the rule set work that basis out.
	FourLoopPrefix string
	// Printed is relations as their source prints them. Only checks read it; its header gives the notation.
	Printed string

	keepsDivisors bool // see KeepingDivisors
}

// A Family is a list of lines, and the way to reduce its integrals.
type Family struct {
	ID     string // unique in the rule set; rules name families by it
	Name   string // as users write it
	Source Source // of its definition
	lines.Set
	NumeratorLabels []string   // the paper's subscripts, such as "0" and "13"
	Identities      []Recipe   // see Recipe for the notation
	Formula         string     // for a family that is a product of Γ functions, as in "Γ(n1-d/2) /Γ(n1)"
	Strategies      []Strategy // the first is for integer indices

	list *shape.List // made when it is first needed
}

var listMutex sync.Mutex

// Scaleless reports whether every integral vanishes whose positive indices are those of the sector.
func (f *Family) Scaleless(sector lines.Mask) bool {
	listMutex.Lock()
	if f.list == nil {
		whole := shape.OfSet(f.Set)
		whole.List.Scaleless(whole.Tops[0]) // This leaves the polynomial from which those of all sectors follow.
		f.list = whole.List
	}
	listMutex.Unlock()
	return f.list.Scaleless(sector)
}

// A Strategy is the rules for one pattern of non-integer indices. The first rule whose guard holds applies.
// Each rule stands for its images under the family's symmetries too.
type Strategy struct {
	// NonInteger is empty, or names the one non-integer index and a value of it, as in "n5=2-d/2".
	// Guards compare that index with this value, as in "n5>basis".
	NonInteger string
	// Insertion is the basis integral whose insertion gives such an index.
	Insertion string
	Rules     []Rule
}

// A Rule says what to do with the integrals that pass its guard. One of Solve, Become, Inner and Basis is set.
type Rule struct {
	Label  string // with Solve, the label of an identity, primed for its mirror image
	Guard  string // conditions such as "n0>0 n4!=1"
	Source Source // with Solve, the identity has it instead

	Solve string // the term to solve for, as in "4+ 0+"; "1" is the unshifted term
	// Lowers is the sum of the sizes of some indices, as in "n2+n4+n5", which the rule takes towards 0. It makes the
	// rule compete with its images, and with the rule before it if Rival is set. The smallest sum wins, then the first rule.
	// So the recursion keeps to the goal that is nearest, and mirror images don't undo each other's work.
	Lowers string
	Rival  bool

	Become string // the family that a change of loop momenta leads to

	Inner, Outer string // the families of a propagator insertion and of the diagram around it
	OuterLine    int    // the line of Outer that holds the insertion, from 1; 0 for a plain product

	Basis string // the basis integral that this is, up to its Γ functions
}

// Describe tells the rule from the others with its label.
func (r *Rule) Describe() string {
	switch {
	case r.Solve != "":
		return fmt.Sprintf("%s: solve for %s", r.Guard, r.Solve)
	case r.Become != "":
		return fmt.Sprintf("%s: is %s", r.Guard, r.Become)
	case r.Basis != "":
		return fmt.Sprintf("%s: is %s", r.Guard, r.Basis)
	case r.Inner == "":
		return "Γ functions"
	case r.OuterLine == 0:
		return fmt.Sprintf("%s: is %s times %s", r.Guard, r.Inner, r.Outer)
	default:
		return fmt.Sprintf("%s: is %s in line %d of %s", r.Guard, r.Inner, r.OuterLine, r.Outer)
	}
}

// A BasisIntegral is a product of Γ functions, times an integral that no rule reduces if it is Irreducible.
type BasisIntegral struct {
	Name, Definition string
	Loops            int
	Gammas           gamma.Product
	Irreducible      bool
	Core             Core // of one that is Irreducible
	Massless         bool
	// Insertion marks the one that stands for any propagator insertion with its loops and kind of line.
	Insertion bool
	// Diagram is the integral that pictures show for it. They are equal or, if Proportional is set,
	// differ by a rational function of d.
	Diagram      string
	Proportional bool
	// Formula, if set, writes a Definition that is an integral in those with fewer loops.
	Formula string
}

// Family returns the family with the given ID.
func (b *RuleSet) Family(id string) *Family {
	i := slices.IndexFunc(b.Families, func(f *Family) bool { return f.ID == id })
	if i < 0 {
		panic("rules: no family " + id)
	}
	return b.Families[i]
}

// FourLoopFamilies returns the families without rules, which are not among Families.
func (b *RuleSet) FourLoopFamilies() []*Family {
	if b.MakeFourLoopFamilies == nil {
		return nil
	}
	return b.MakeFourLoopFamilies()
}

// allFamilies yields the families with rules, and then those without.
func (b *RuleSet) allFamilies(yield func(*Family) bool) {
	for _, f := range b.Families {
		if !yield(f) {
			return
		}
	}
	slices.Values(b.FourLoopFamilies())(yield)
}

// BasisPosition returns the position of a name in Basis, or −1. See also [RuleSet.Rank].
func (b *RuleSet) BasisPosition(name string) int {
	for i := range b.Basis {
		if b.Basis[i].Name == name {
			return i
		}
	}
	return -1
}

// IndexName returns the paper's name for the index of line i, such as "n4" or "n13".
func (f *Family) IndexName(i int) string {
	if first := len(f.Denominators()); i >= first {
		return "n" + f.NumeratorLabels[i-first]
	}
	return fmt.Sprint("n", i+1)
}

// Sign is the exponent of 1/Dᵢ for a unit of the paper's index: −1 for a numerator, else 1.
func (f *Family) Sign(i int) int {
	if i >= len(f.Denominators()) {
		return -1
	}
	return 1
}

// position returns the line with the given label, which may start with "n".
func (f *Family) position(label string) int {
	label = strings.TrimPrefix(label, "n")
	if i := slices.Index(f.NumeratorLabels, label); i >= 0 {
		return len(f.Denominators()) + i
	}
	i, ok := f.denominator(label)
	if !ok {
		panic(fmt.Sprintf("rules: %s has no line %q", f.ID, label))
	}
	return i
}

// ScaleWeight returns what a unit of the paper's index of line i adds to the power of the family's scale.
// The paper divides whatever is linear in v by ω, so those lines add nothing.
func (f *Family) ScaleWeight(i int) int {
	if l := f.Lines[i]; l.Kind == lines.KindHeavy || l.Other[0] != 0 {
		return 0
	}
	return -f.Sign(i) * f.Weight(i)
}

package output

import (
	"fmt"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
)

// This file says which factors a system cannot hold. A cause goes on from "the format X", and is empty if there is none.

const mayNotCommute = "would reorder functions that may not commute; if they do commute, write them with square brackets"

// checkFactors returns a *NameError for the first such factor.
func (v *inventory) checkFactors() error {
	refuse := func(text, cause string) error {
		return &NameError{fmt.Sprintf("%.80s", text), fmt.Sprintf("the format %s %s", v.format.name, cause)}
	}
	c := &v.users.carried
	if c.ordered != "" && !v.syntax.keepsOrder {
		return refuse(c.ordered, mayNotCommute)
	}
	for _, name := range c.special.sorted() {
		if !v.canSpell(name, symbolRole) {
			return refuse(name, "has no such name; rename it in the input")
		}
	}
	for _, text := range slices.Sorted(maps.Keys(c.nodes)) {
		if cause := v.whyNot(c.nodes[text], nil); cause != "" {
			return refuse(text, cause)
		}
	}
	return nil
}

// whyNot looks at a node, and then at all within it.
func (v *inventory) whyNot(n, parent *amplitude.Node) (cause string) {
	isOrdered := func(part *amplitude.Node) bool { return part.Ordered }
	switch {
	case n.Kind == amplitude.SymbolNode && !v.isLiteral(n.Text, parent):
		cause = v.whyNotWord(n.Text, parent)
	case n.Kind == amplitude.CallNode:
		cause = v.whyNotCall(n)
	case n.Kind == amplitude.DotNode:
		cause = v.whyNotDot(n)
	case n.Kind == amplitude.ListNode && v.syntax.list == (pair{}):
		cause = "has no such lists in arguments"
	case n.Kind == amplitude.ProductNode && !v.syntax.keepsOrder:
		if first := slices.IndexFunc(n.Parts, isOrdered); slices.ContainsFunc(n.Parts[first+1:], isOrdered) {
			cause = mayNotCommute
		}
	}
	for i := 0; i < len(n.Parts) && cause == ""; i++ {
		cause = v.whyNot(n.Parts[i], n)
	}
	return cause
}

func (v *inventory) whyNotWord(name string, parent *amplitude.Node) string {
	// Mathematica reserves C and D, but they are mere labels in Subscript[C,F] and Momentum[p,D - 4].
	isLabel := v.syntax == mathematicaFactors && (len(name) == 1 && parent.Square || name == v.format.notation.Dimension)
	switch {
	case amplitude.IsOption(name) || amplitude.IsString(name):
		return "has no strings or options in arguments; write a symbol in place of this function"
	case !isLabel && !v.canSpell(name, symbolRole):
		return "has reserved the name " + name + ", or cannot spell it"
	}
	return ""
}

func (v *inventory) whyNotCall(n *amplitude.Node) string {
	switch known := n.Function(); {
	case known != amplitude.UnknownFunction:
		if head := v.syntax.function(known); !v.isForm() && (v.users.symbols[head] || v.users.isTarget[head]) {
			return "calls this function " + head + ", which is a name of yours; rename that"
		}
	case v.isBuiltIn(n.Text):
	case v.syntax.hasNoFunctions:
		return "cannot declare a function; write a symbol in its place"
	case !v.canSpell(n.Text, familyRole) || amplitude.IsPi(n.Text):
		return "has reserved the name " + n.Text + ", or cannot spell it"
	case v.format.name == "fricas" && len(n.Parts) > fricasMostArguments, len(n.Parts) == 0 && v.syntax.dot == "":
		return "has no functions with that number of arguments"
	}
	return ""
}

func (v *inventory) whyNotDot(n *amplitude.Node) string {
	isCall := func(part *amplitude.Node) bool { return part.Kind == amplitude.CallNode }
	isNoName := func(part *amplitude.Node) bool { return part.Kind != amplitude.SymbolNode }
	isNoPlainName := func(part *amplitude.Node) bool { return isNoName(part) || !alphanumeric(romanized(part.Text)) }
	switch {
	case v.syntax.dot != "" && !v.isForm(): // Its '.' takes anything.
	case len(n.Parts) > 2 || n.Holds(isCall):
		return "has no such product with '.'; write it as a function or a symbol, or choose the format mathematica"
	case v.isForm() && slices.ContainsFunc(n.Parts, isNoName), v.syntax.hasNoFunctions && slices.ContainsFunc(n.Parts, isNoPlainName):
		return "has no such product with '.'; multiply it out into products of two names in letters and digits"
	}
	return ""
}

func (v *inventory) canSpell(name string, as role) bool {
	switch {
	case v.format.isPlain(name):
	case name == amplitude.ImaginaryUnit || name == amplitude.EulerGamma || amplitude.IsPi(name):
		return as == symbolRole
	case amplitude.IsBracketed(name):
		return v.isForm()
	case hasGreek(name):
		return alphanumeric(romanized(name)) || v.syntax.greek == nil && withUnderscores(romanized(name))
	}
	_, ok := v.format.system.spell(name, as)
	return ok
}

func romanized(name string) string {
	return notation.ReplaceGreek(name, func(g notation.Greek) string { return g.Latex })
}

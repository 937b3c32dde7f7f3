package output

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// carried is what the factors of some statements hold, beside plain symbols.
type carried struct {
	nodes   map[string]*amplitude.Node // by their text
	special wordSet                    // symbols that each system spells in its own way
	// ordered is the text of some product whose factors may not commute.
	ordered string
}

func isSpecial(symbol string) bool {
	isConstant := symbol == amplitude.ImaginaryUnit || symbol == amplitude.EulerGamma || amplitude.IsPi(symbol)
	return isConstant || amplitude.IsBracketed(symbol) || hasGreek(symbol)
}

func hasGreek(name string) bool {
	return strings.ContainsFunc(name, func(r rune) bool { return r == '\\' || r > '~' })
}

// addSymbol adds a symbol to a set of plain ones, unless it is special.
func (c *carried) addSymbol(plain wordSet, symbol string) {
	if plain[symbol] {
		return
	}
	if !isSpecial(symbol) {
		plain[symbol] = true
		return
	}
	if c.special == nil {
		c.special = wordSet{}
	}
	c.special[symbol] = true
}

func (u *userNames) addMonomial(m amplitude.Monomial) {
	c := &u.carried
	if _, ordered := m.Split(); len(ordered) > 1 && c.ordered == "" {
		c.ordered = ordered.String()
	}
	for _, p := range m {
		if p.Node == nil {
			c.addSymbol(u.symbols, p.Symbol)
			continue
		}
		if c.nodes == nil {
			c.nodes = map[string]*amplitude.Node{}
		}
		if c.nodes[p.Symbol] == nil {
			c.nodes[p.Symbol] = p.Node
			u.addFreeSymbols(p.Node)
		}
	}
}

// addSeries adds the factors that an expansion has made, such as logarithms.
func (u *userNames) addSeries(table *series.Table) {
	for _, result := range table.Results {
		for _, term := range result.Terms {
			u.addFactor(term.Factor)
		}
	}
}

// mentions reports whether a symbol stands anywhere within a factor.
func (c *carried) mentions(symbol string) bool {
	for _, node := range c.nodes {
		if node.Holds(func(n *amplitude.Node) bool { return n.Text == symbol }) {
			return true
		}
	}
	return false
}

// calls reports whether some factor holds one of the known functions.
func (c *carried) calls(functions ...amplitude.Function) bool {
	for _, node := range c.nodes {
		if node.Holds(func(n *amplitude.Node) bool { return slices.Contains(functions, n.Function()) }) {
			return true
		}
	}
	return false
}

// addFreeSymbols adds the names that are surely symbols: those outside all functions and scalar products.
func (u *userNames) addFreeSymbols(n *amplitude.Node) {
	if n.Kind == amplitude.SymbolNode {
		u.carried.addSymbol(u.symbols, n.Text)
	}
	if n.Kind == amplitude.DotNode || n.Kind == amplitude.CallNode && n.Function() == amplitude.UnknownFunction {
		return
	}
	for _, part := range n.Parts {
		u.addFreeSymbols(part)
	}
}

// An inventory is the names within factors, once a system is known to hold them all.
type inventory struct {
	format *Format
	syntax *factorSyntax
	users  *userNames
	words  wordSet // all names but those of functions
	// heads has the functions, and whether each may not commute.
	heads            map[string]bool
	vectors, indices wordSet // for FORM
	lorentz          wordSet // the indices of γ matrices
	operands         wordSet // the names that are not always a whole argument
	// loneArguments has each function of one name, with that name: in FORM it is an index if the function is a vector.
	loneArguments map[[2]string]bool
	hasPower      bool
	hasProduct    bool // of two vectors
}

// takeInventory returns a *NameError for the first factor that the format's system cannot hold.
func (u *userNames) takeInventory(f *Format) (*inventory, error) {
	v := &inventory{
		format: f, syntax: factorSyntaxes[f.name], users: u, words: wordSet{}, heads: map[string]bool{},
		vectors: wordSet{}, indices: wordSet{}, lorentz: wordSet{}, operands: wordSet{}, loneArguments: map[[2]string]bool{},
	}
	if u.carried.ordered != "" && !v.syntax.keepsOrder {
		return nil, v.refuse(u.carried.ordered, mayNotCommute)
	}
	for _, name := range u.carried.special.sorted() {
		v.words[name] = true
		if !v.canSpell(name, symbolRole) {
			return nil, v.refuse(name, "has no such name; rename it in the input")
		}
	}
	for _, text := range slices.Sorted(maps.Keys(u.carried.nodes)) {
		if cause := v.add(u.carried.nodes[text], nil); cause != "" {
			return nil, v.refuse(text, cause)
		}
	}
	for call := range v.loneArguments {
		if v.vectors[call[0]] {
			v.indices[call[1]] = true
		}
	}
	return v, v.checkRoles()
}

const mayNotCommute = "would reorder functions that may not commute; if they do commute, write them with square brackets"

func (v *inventory) refuse(text, cause string) error {
	return &NameError{fmt.Sprintf("%.80s", text), fmt.Sprintf("the format %s %s", v.format.name, cause)}
}

func (v *inventory) isForm() bool { return v.syntax == formFactors }

// add takes in a node and all within it, and returns the cause if the system cannot hold them.
func (v *inventory) add(n, parent *amplitude.Node) (cause string) {
	isOrdered := func(part *amplitude.Node) bool { return part.Ordered }
	switch n.Kind {
	case amplitude.SymbolNode:
		cause = v.addWord(n.Text, parent)
	case amplitude.CallNode:
		cause = v.addCall(n)
	case amplitude.DotNode:
		cause = v.addDot(n)
	case amplitude.ListNode:
		if v.syntax.list == (pair{}) {
			cause = "has no such lists in arguments"
		}
	case amplitude.ProductNode:
		if first := slices.IndexFunc(n.Parts, isOrdered); !v.syntax.keepsOrder && slices.ContainsFunc(n.Parts[first+1:], isOrdered) {
			cause = mayNotCommute
		}
	case amplitude.PowerNode:
		v.hasPower = v.hasPower || !n.Parts[1].IsInteger()
	default:
	}
	for i := 0; i < len(n.Parts) && cause == ""; i++ {
		cause = v.add(n.Parts[i], n)
	}
	return cause
}

func (v *inventory) addWord(name string, parent *amplitude.Node) (cause string) {
	isInFormFunction := v.isForm() && parent.Kind == amplitude.CallNode && listed(formTensors, parent.Text)
	switch {
	case isInFormFunction && listed("5_ 6_ 7_", name), v.isForm() && amplitude.IsDummyIndex(name):
		return ""
	case v.syntax == mathematicaFactors && (amplitude.IsOption(name) || amplitude.IsString(name)):
		return ""
	case amplitude.IsOption(name) || amplitude.IsString(name):
		return "has no strings or options in arguments; write a symbol in place of this function"
	case v.syntax == mathematicaFactors && len(name) == 1 && parent.Square:
		// It came from Mathematica, as C does in Subscript[C,F].
	case v.syntax == mathematicaFactors && name == v.format.notation.Dimension:
		// It is a label, as in Momentum[p,D - 4].
	case !v.canSpell(name, symbolRole):
		return "has reserved the name " + name + ", or cannot spell it"
	}
	v.words[name] = true
	if parent.Kind != amplitude.CallNode {
		v.operands[name] = true
	}
	switch {
	case parent.Kind == amplitude.DotNode && v.syntax.dot != "":
		v.vectors[name] = true
	case isInFormFunction:
		v.indices[name] = true
		v.lorentz[name] = v.lorentz[name] || parent.Text == "g_" && parent.Parts[0].Text != name
	case parent.Kind == amplitude.CallNode && len(parent.Parts) == 1:
		v.loneArguments[[2]string{parent.Text, name}] = true
	}
	return ""
}

func (v *inventory) addCall(n *amplitude.Node) (cause string) {
	known := n.Function()
	switch {
	case known != amplitude.UnknownFunction && v.isForm():
		v.heads[formHead(n)] = false
	case known != amplitude.UnknownFunction:
		if head := v.syntax.function(known); v.users.symbols[head] || v.users.isTarget[head] {
			return "calls this function " + head + ", which is a name of yours; rename that"
		}
	case v.isBuiltIn(n.Text):
	case v.syntax.hasNoFunctions:
		return "cannot declare a function; write a symbol in its place"
	case !v.canSpell(n.Text, familyRole) || amplitude.IsPi(n.Text):
		return "has reserved the name " + n.Text + ", or cannot spell it"
	case v.format.name == "fricas" && len(n.Parts) > fricasMostArguments, len(n.Parts) == 0 && v.syntax.dot == "":
		return "has no functions with that number of arguments"
	default:
		v.heads[n.Text] = v.heads[n.Text] || n.Ordered
	}
	return ""
}

func (v *inventory) isBuiltIn(head string) bool {
	if v.syntax == mathematicaFactors {
		return listed(harmlessInMathematica, head) || listed(feynCalcFunctions, head) || inCapitals(head)
	}
	return v.isForm() && listed(formTensors, head)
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

// checkRoles refuses a name that would have to be declared as two things.
func (v *inventory) checkRoles() error {
	u := v.users
	isSymbol := func(name string) bool { return u.symbols[name] || u.bases[name] || u.carried.special[name] }
	for _, name := range slices.Concat(u.targets, u.families.sorted()) {
		if _, isHead := v.heads[name]; isHead || v.words[name] {
			return &NameError{name, "it stands in a factor, and also names a statement or a family; rename one"}
		}
	}
	if v.syntax.greek != nil {
		return nil // Nothing is declared.
	}
	for _, name := range slices.Sorted(maps.Keys(v.heads)) {
		if isComponent := v.isForm() && v.vectors[name]; isSymbol(name) || v.words[name] && !isComponent {
			return &NameError{name, "it is both a function and a symbol; if a product is meant, write it with '*'"}
		}
	}
	for _, name := range v.vectors.sorted() {
		if isSymbol(name) {
			return &NameError{name, "it is both a vector and a symbol; rename one"}
		}
	}
	return nil
}

package output

import (
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// An inventory is the names within factors, by the roles for which a system may have to declare them.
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
	// loneArguments has each function of one name, with that name.
	loneArguments map[[2]string]bool
	hasPower      bool // with an exponent that is no integer
	hasProduct    bool // of two vectors
}

// takeInventory returns a *NameError if the format's system cannot hold a factor, or needs a name in two roles.
func (u *userNames) takeInventory(f *Format) (*inventory, error) {
	v := &inventory{
		format: f, syntax: factorSyntaxes[f.name], users: u, words: wordSet{}, heads: map[string]bool{},
		vectors: wordSet{}, indices: wordSet{}, lorentz: wordSet{}, operands: wordSet{}, loneArguments: map[[2]string]bool{},
	}
	if err := v.checkFactors(); err != nil {
		return nil, err
	}
	maps.Copy(v.words, u.carried.special)
	for _, text := range slices.Sorted(maps.Keys(u.carried.nodes)) {
		v.add(u.carried.nodes[text], nil)
	}
	for call := range v.loneArguments {
		if function, argument := call[0], call[1]; v.vectors[function] {
			v.indices[argument] = true // In FORM, p(mu) is a component.
		}
	}
	return v, v.checkRoles()
}

func (v *inventory) isForm() bool { return v.syntax == formFactors }

// add takes in a node and all within it.
func (v *inventory) add(n, parent *amplitude.Node) {
	switch {
	case n.Kind == amplitude.SymbolNode && !v.isLiteral(n.Text, parent):
		v.addWord(n.Text, parent)
	case n.Kind == amplitude.CallNode && n.Function() == amplitude.UnknownFunction && !v.isBuiltIn(n.Text):
		v.heads[n.Text] = v.heads[n.Text] || n.Ordered
	case n.Kind == amplitude.CallNode && n.Function() != amplitude.UnknownFunction && v.isForm(): // It has no Γ or ζ of its own.
		v.heads[formHead(n)] = false
	case n.Kind == amplitude.PowerNode && !n.Parts[1].IsInteger():
		v.hasPower = true
	case n.Kind == amplitude.DotNode:
		v.hasProduct = true
	}
	for _, part := range n.Parts {
		v.add(part, n)
	}
}

// addWord tells a name's role by where it stands.
func (v *inventory) addWord(name string, parent *amplitude.Node) {
	v.words[name] = true
	if parent.Kind != amplitude.CallNode {
		v.operands[name] = true
	}
	switch {
	case parent.Kind == amplitude.DotNode && v.syntax.dot != "": // p.q
		v.vectors[name] = true
	case v.isFormTensor(parent): // d_(mu,nu), or g_(line,mu)
		v.indices[name] = true
		v.lorentz[name] = v.lorentz[name] || parent.Text == "g_" && parent.Parts[0].Text != name
	case parent.Kind == amplitude.CallNode && len(parent.Parts) == 1: // p(mu) or f(x)
		v.loneArguments[[2]string{parent.Text, name}] = true
	}
}

// isLiteral reports whether a word is the system's own, which is written as it is and never declared.
func (v *inventory) isLiteral(word string, parent *amplitude.Node) bool {
	if v.isForm() {
		return amplitude.IsDummyIndex(word) || v.isFormTensor(parent) && listed("5_ 6_ 7_", word)
	}
	return v.syntax == mathematicaFactors && (amplitude.IsOption(word) || amplitude.IsString(word))
}

func (v *inventory) isFormTensor(n *amplitude.Node) bool {
	return v.isForm() && n.Kind == amplitude.CallNode && listed(formTensors, n.Text)
}

func (v *inventory) isBuiltIn(head string) bool {
	if v.syntax == mathematicaFactors {
		return listed(harmlessInMathematica, head) || listed(feynCalcFunctions, head) || inCapitals(head)
	}
	return v.isForm() && listed(formTensors, head)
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

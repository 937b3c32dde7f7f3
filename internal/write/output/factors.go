package output

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
)

// A factorSyntax is how a system writes the factors that are carried along.
type factorSyntax struct {
	imaginary string
	// known spells Γ, ζ, exp, log and the square root.
	known [amplitude.SqrtFunction]string
	dot   string // empty if the system has no operator for a scalar product
	list  pair   // empty if it has no lists in arguments
	// keepsOrder tells that its products need not commute.
	keepsOrder bool
	// hasNoFunctions tells that a file cannot declare one.
	hasNoFunctions bool
	// greek spells a letter. The default is its name, within a name of ours.
	greek func(notation.Greek) string
}

var (
	formFactors = &factorSyntax{
		imaginary: "i_", known: [...]string{"Gamma", "zeta", "exp", "log", "sqrt"}, dot: ".", keepsOrder: true,
	}
	mathematicaFactors = &factorSyntax{
		imaginary: "I", known: [...]string{"Gamma", "Zeta", "Exp", "Log", "Sqrt"}, dot: " . ", list: pair{"{", "}"},
		greek: func(g notation.Greek) string { return `\[` + g.Mathematica + "]" },
	}
	latexFactors = &factorSyntax{
		imaginary: `\mathrm{i}`, known: [...]string{`\Gamma`, `\zeta`, `\exp`, `\ln`, `\mathrm{sqrt}`}, dot: `\cdot `,
		list: pair{`\{`, `\}`}, keepsOrder: true,
		greek: func(g notation.Greek) string { return `{\` + g.Latex + "}" },
	}
	factorSyntaxes = map[string]*factorSyntax{
		"form": formFactors, "form-table": formFactors, "kira2form": formFactors,
		"mathematica": mathematicaFactors, "kira2math": mathematicaFactors, "latex": latexFactors,
		"reduce": {imaginary: "i", known: [...]string{"gamma", "zeta", "exp", "log", "sqrt"}},
		"maxima": {imaginary: "%i", known: [...]string{"gamma", "zeta", "exp", "log", "sqrt"}},
		"fricas": {imaginary: "sqrt(-1::Expression(Integer))", known: [...]string{"Gamma", "riemannZeta", "exp", "log", "sqrt"}},
		"sympy":  {imaginary: "sympy.I", known: [...]string{"sympy.gamma", "sympy.zeta", "sympy.exp", "sympy.log", "sympy.sqrt"}},
		"ginac":  {imaginary: "I", known: [...]string{"tgamma", "zeta", "exp", "log", "sqrt"}, hasNoFunctions: true},
	}
)

func (x *factorSyntax) function(f amplitude.Function) string { return x.known[f-1] }

// harmlessInMathematica lists built-in functions that only stand for a value or a name, and so may be written back.
const harmlessInMathematica = `Subscript Superscript Overscript OverBar OverHat OverTilde Conjugate Re Im Abs Sign Tr
	Sin Cos Tan Cot Sinh Cosh Tanh Coth ArcSin ArcCos ArcTan ArcSinh ArcCosh ArcTanh Log Zeta Gamma PolyLog PolyGamma Beta
	Binomial Factorial Pochhammer HarmonicNumber Hypergeometric2F1 HypergeometricPFQ KroneckerDelta`

// feynCalcFunctions must be written without a context, which would make them other functions. So must those in
// capitals, such as SPD. Any other name that may be built in gets one, so that loading a file runs no command.
const feynCalcFunctions = `CartesianIndex CartesianMomentum CartesianPair ChiralityProjector DiracChain DiracGamma DiracIndex
	DiracIndexDelta DiracSigma DiracSlash DiracTrace Eps ExplicitDiracIndex ExplicitLorentzIndex ExplicitSUNFIndex
	ExplicitSUNIndex FeynAmpDenominator FourVector LeviCivita LorentzIndex MetricTensor Momentum Pair PauliSigma Polarization
	PolarizationVector PropagatorDenominator ScalarProduct Spinor SpinorU SpinorUBar SpinorUBarD SpinorUD SpinorV SpinorVBar
	SpinorVBarD SpinorVD StandardPropagatorDenominator SUNDelta SUNFDelta SUNFIndex SUNIndex SUNTrace TemporalMomentum TemporalPair`

var inCapitals = matcher(`^[A-Z][A-Z0-9]+$`)

// nameFactors chooses the names within factors, and lists those that the system's frame declares.
func (s *script) nameFactors(v *inventory) {
	s.factors = v
	heads := slices.Sorted(maps.Keys(v.heads))
	for _, name := range slices.Concat(v.words.sorted(), heads) {
		s.names.taken[name] = s.names.taken[name] || !isSpecial(name)
	}
	for _, name := range v.words.sorted() {
		if _, done := s.spelt[name]; !done {
			s.nameWord(name)
		}
	}
	s.functions = map[string]string{}
	for _, name := range heads {
		s.functions[name], _ = s.spellName(name, familyRole)
	}
	s.nameProducts()
}

func (s *script) nameWord(name string) {
	v := s.factors
	switch {
	case name == amplitude.ImaginaryUnit:
		s.spelt[name] = s.inModule(v.syntax.imaginary)
	case amplitude.IsPi(name) && !s.format.isPlain(name):
		s.spelt[name] = s.inModule(s.numbers.pi)
	case name == amplitude.EulerGamma && s.numbers.eulerGamma != "" && !s.format.isPlain(name):
		s.spelt[name] = s.inModule(s.numbers.eulerGamma)
	default:
		var declared string
		s.spelt[name], declared = s.spellName(name, symbolRole)
		if !v.isForm() || v.users.carried.special[name] {
			s.addSymbol(declared, s.spelt[name])
		}
	}
}

// spellName also returns the name that is declared, which differs where Greek letters are spelt out.
func (s *script) spellName(name string, as role) (spelling, declared string) {
	switch greek := s.factors.syntax.greek; {
	case amplitude.IsBracketed(name):
		return name, name
	case hasGreek(name) && greek != nil:
		return notation.ReplaceGreek(name, greek), name
	case hasGreek(name):
		name = s.names.spelledOut(name)
	case name == amplitude.EulerGamma:
		s.names.own(name)
	}
	spelling, _ = s.spell(name, as)
	return spelling, name
}

// spelledOut returns a free name in ASCII for one with Greek letters.
func (n *namer) spelledOut(name string) string {
	letters := notation.ReplaceGreek(name, func(g notation.Greek) string { return g.Letter })
	if given, ok := n.given[letters]; ok {
		return given
	}
	isFree := func(plain string) bool {
		_, asTarget := n.system.spell(plain, targetRole)
		_, asFunction := n.system.spell(plain, familyRole)
		return asTarget && asFunction && !n.taken[plain] && !listed("gamma zeta Gamma", plain)
	}
	plain := romanized(name)
	for !isFree(plain) {
		plain += renamed
	}
	n.taken[plain], n.given[letters] = true, plain
	n.changes = append(n.changes, fmt.Sprintf("%s is the name %s with Greek letters.", plain, romanized(name)))
	return plain
}

func (s *script) needsSpecialFunctions() bool {
	return s.factors != nil && s.factors.users.carried.calls(amplitude.GammaFunction, amplitude.ZetaFunction)
}

// inModule gives SymPy's own names the module's name in this file.
func (s *script) inModule(spelling string) string {
	if member, ok := strings.CutPrefix(spelling, sympyModule+"."); ok {
		return s.names.own(sympyModule) + "." + member
	}
	return spelling
}

// spellFactors writes each factor once, when the frame has settled all names.
func (s *script) spellFactors() {
	if s.factors.isForm() {
		s.declareFormFactors()
	}
	for _, text := range slices.Sorted(maps.Keys(s.factors.users.carried.nodes)) {
		s.spelt[text] = s.spellNode(s.factors.users.carried.nodes[text])
	}
}

func (s *script) frameOf(n *amplitude.Node) amplitude.Frame {
	syntax := s.factors.syntax
	switch n.Kind {
	case amplitude.NumberNode:
		number, _ := new(big.Rat).SetString(n.Text)
		return amplitude.Frame{Open: s.spellRational(number)}
	case amplitude.SymbolNode:
		return amplitude.Frame{Open: cmp.Or(s.spelt[n.Text], n.Text)}
	case amplitude.DimensionNode:
		return s.variableFrame(dim.D, dim.Exponent{Halves: 2})
	case amplitude.EpsilonNode:
		return s.variableFrame(dim.Eps, dim.Exponent{Whole: 2, Halves: -1})
	case amplitude.CallNode:
		brackets := cmp.Or(s.arguments, roundBrackets)
		return amplitude.Frame{Open: s.spellFunction(n) + brackets.open, Between: ",", Close: brackets.close}
	case amplitude.ListNode:
		return amplitude.Frame{Open: syntax.list.open, Between: ",", Close: syntax.list.close}
	case amplitude.ProductNode:
		return amplitude.Frame{Between: s.times}
	case amplitude.DotNode:
		return s.dotFrame()
	case amplitude.PowerNode:
		if s.factors.isForm() && !n.Parts[1].IsInteger() {
			return amplitude.Frame{Open: s.names.own("pow") + "(", Between: ", ", Close: ")"}
		}
		return amplitude.Frame{Between: s.power.open, Close: s.power.close}
	default:
		return n.Frame()
	}
}

func (s *script) variableFrame(variable dim.Variable, value dim.Exponent) amplitude.Frame {
	if variable == s.in {
		return amplitude.Frame{Open: s.spellLinear(value)}
	}
	return amplitude.Frame{Open: roundBrackets.around(s.spellLinear(value))}
}

func (s *script) spellFunction(call *amplitude.Node) string {
	switch known := call.Function(); {
	case known == amplitude.UnknownFunction:
		return cmp.Or(s.functions[call.Text], call.Text)
	case s.factors.isForm():
		return formHead(call)
	default:
		return s.inModule(s.factors.syntax.function(known))
	}
}

// spellFactor writes one power of a monomial.
func (s *script) spellFactor(p amplitude.SymbolPower) string {
	switch text := s.spelt[p.Symbol]; {
	case p.Node == nil:
		return s.spellPower(p.Symbol, p.Power)
	case s.factors.isForm() && p.Node.Kind == amplitude.GroupNode && p.Power < 0 && !p.IsOrdered():
		return string(s.appendExponent([]byte(s.names.own("den")+text), -p.Power))
	case p.NeedsBrackets() || p.Node.Kind == amplitude.DotNode && !s.factors.isForm() && s.factors.syntax.dot != "":
		return string(s.appendExponent([]byte(roundBrackets.around(text)), p.Power))
	}
	return s.spellPower(p.Symbol, p.Power)
}

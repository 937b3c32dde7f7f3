package output

import (
	_ "embed" // for the reserved names
	"fmt"
	"strings"
)

// reduceReserved has REDUCE's keywords, its reserved variables and its commonest commands and operators.
// Case folding is off, so only lower-case names can clash.
const reduceReserved = `e i t nil pi infinity catalan euler_gamma golden_ratio khinchin negative positive true false
	card_no fort_width high_pow low_pow root_multiplicities assumptions requirements ws input
	abs acos algebraic and antisymmetric append arbcomplex arbint array asin atan begin bye ceiling clear clearrules
	coeff coeffn collect comment conj cons cont cos cosh cot define deg den depend det df difference dilog display do
	each ed editdef else end eq equal erf even exp expr expt factor factorial factorize fexpr first fix floor flagop for
	forall foreach freeof function gcd geq go goto greaterp if impart in index indexrange infix int integer join korder
	lambda lcm lcof length leq lessp let lhs linear lisp list listargp ln load load_package log log10 lterm macro
	mainvar mass mat match matrix max member memq min minus mkid mod mshell neq nero nodepend noncom nonzero nospur not
	num numberp odd of off on operator or order ordp out part pause plus precedence precision procedure product quit
	quotient rank real recip reduct remainder remfac remind repart repeat rest resultant retry return reverse rhs
	round saveas scalar second set setq share showtime shut sign sin sinh smacro solve spur sqrt step structr sub such
	sum symbolic symmetric tan tanh that then third times to tp trace until varname vecdim vector weight when where
	while write wtlevel`

// These are the further names that REDUCE (PSL, revision 6261) has given a meaning, or for which it loads a package.
// The second list clashes only as the name of an operator.
var (
	//go:embed reserved/reduce.txt
	reduceCommands string
	//go:embed reserved/reduce-operators.txt
	reduceOperators string
)

func spellReduce(name string, as role) (string, bool) {
	if name == "t" && as == symbolRole {
		return name, true // It cannot be given a value, but is a variable like any other, as the invariant t must be.
	}
	clashes := listed(reduceReserved, name) || listed(reduceCommands, name) || as == familyRole && listed(reduceOperators, name)
	return name, withUnderscores(name) && !clashes
}

func reduceSystem() *system {
	return &system{
		infix: limited(), comment: pair{"% ", ""}, arguments: roundBrackets,
		numbers: numberSyntax{pi: "pi", eulerGamma: "euler_gamma", zeta: pair{"zeta(", ")"}},
		spell:   spellReduce,
		// With case folding on again, these would be the imaginary unit, a keyword and the γ matrices.
		avoided: "I If G",
		frame: func(s *script) {
			s.preamble, s.ending = "off lower,raise$\n", "end;\n"
			if len(s.constants) > 0 || s.needsSpecialFunctions() {
				s.preamble = "load_package specfn$\n" + s.preamble
			}
			if heads := s.heads(); len(heads) > 0 {
				s.preamble += "operator " + strings.Join(heads, ", ") + "$\n"
			}
			if len(s.rules) > 0 {
				s.notes = append(s.notes, "Load this file before you type an expression x.",
					fmt.Sprintf("Then write y := (x where %s), with the brackets; for a large table, let %[1]s.", s.listName()))
			}
			s.assignment, s.rule = statement{"", " := (", ")$"}, statement{"", " => (", ")"}
			s.ruleList, s.ruleSeparator = pair{s.listName() + " := {\n", "}$\n"}, ","
		},
	}
}

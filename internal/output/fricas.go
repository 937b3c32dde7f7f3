package output

import (
	_ "embed" // for the names of types
	"fmt"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

const fricasKeywords = `add and break by case catch default define do else exquo export finally for free from generate
	goto has if import in inline is isnt iterate leave local macro mod not or pretend quo rem repeat return rule
	then try until where while with yield true false nil NIL`

// fricasCalled has the functions that loading and applying a file calls. A variable of that name would hide them.
const fricasCalled = "cons empty eval operator reverse"

// fricasTypes has the constructors and their abbreviations, which can't be assigned to. A test holds it against the system.
//
//go:embed reserved/fricas.txt
var fricasTypes string

// fricasMostArguments is the most that an operator can be called with, other than as a list.
const fricasMostArguments = 9

func fricasSystem() *system {
	return &system{
		infix: limited(), comment: pair{"-- ", ""}, arguments: roundBrackets, firstLineEnd: " _", lineEnd: " _",
		// The underscore escapes the next character. A quote keeps a symbol from being read as a type or a function.
		spell: func(name string, as role) (string, bool) {
			spelling, ok := strings.ReplaceAll(name, "_", "__"), withUnderscores.MatchString(name) && !listed(fricasKeywords, name)
			if as == symbolRole {
				return "'" + spelling, ok
			}
			return spelling, ok && !listed(fricasCalled, name) && !listed(fricasTypes, name)
		},
		integral: func(s *script, integral amplitude.Integral) string {
			indices := s.indices(integral)
			text := strings.Join(indices, ",")
			if len(indices) > fricasMostArguments {
				text = "[" + text + "]"
			}
			return s.spellHead(integral.Family) + s.arguments.around(text)
		},
		// Each rule is a statement, since the interpreter would compile a whole list as one expression.
		frame: func(s *script) {
			const field = "Expression(Integer)"
			for _, head := range s.heads() {
				s.preamble += fmt.Sprintf("%s := operator('%[1]s);\n", head)
			}
			list := s.listName()
			s.assignment = statement{"", " := (", ")::" + field + ";"}
			s.rule = statement{list + " := cons(", " = (", ")::" + field + ", " + list + ");"}
			s.ruleList = pair{list + " := empty()$List(Equation(" + field + "));\n", list + " := reverse(" + list + ");\n"}
		},
	}
}

package output

import _ "embed" // for the reserved names

// maximaReserved has Maxima's keywords, constants and aliases, and the variables that have a value when it starts.
// A test holds it against the system.
//
//go:embed reserved/maxima.txt
var maximaReserved string

func maximaSystem() *system {
	return &system{
		infix: limited(), comment: pair{"/* ", " */"}, arguments: roundBrackets,
		spell: unless(withUnderscores, maximaReserved),
		frame: func(s *script) {
			s.assignment, s.rule = statement{"", " : (", ")$"}, statement{"", " = (", ")"}
			s.ruleList, s.ruleSeparator = pair{s.listName() + " : [\n", "]$\n"}, ","
		},
	}
}

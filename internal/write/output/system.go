package output

import (
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

// A system is the syntax of another program. Its functions may be nil where a default is named.
type system struct {
	infix
	comment   pair
	arguments pair
	numbers   numberSyntax
	// These stand before a line break inside a statement: the one before its first term, and the others.
	firstLineEnd, lineEnd string

	// isForReading tells that no program applies the rules.
	isForReading bool

	// spell returns how a name is written so that it stays that name, or false if it can't be.
	spell func(name string, as role) (string, bool)
	// avoided lists names that could be spelt, but that we don't use for things of our own.
	avoided string

	// frame sets the script's preamble and what stands around its statements. It may choose names of our own.
	frame func(s *script)

	// arrange lays the file out. The default is a comment, the preamble, the assignments and the list of rules.
	arrange func(s *script) layout

	// refit rewrites a finished statement. The default leaves it as it is.
	refit func(statement string) string

	// head spells the name of a family. The default is that name, if it is free.
	head func(s *script, family catalog.Family) string
	// integral spells the left side of a rule. The default is the head with its arguments.
	integral func(s *script, family catalog.Family, indices []string) string
	// coefficient appends a rational function as a factor of a product. The default is infix, in brackets.
	coefficient coefficientWriter
	// sum appends the terms of a result. The default is appendTerms, with the system's coefficients.
	sum func(s *script, dst []byte, terms []amplitude.ResultTerm) []byte
	// symbolicPower spells a power whose exponent depends on d. The default is infix.
	symbolicPower func(s *script, base, exponent string) string
}

type coefficientWriter func(s *script, dst []byte, c amplitude.Coefficient) []byte

// A statement is the text around a left side and its value.
type statement struct{ open, between, close string }

// commentBreakers keeps a user's text from ending a comment, opening another, or joining the next line to it.
var commentBreakers = strings.NewReplacer("(*", "( *", "*)", "* )", "/*", "/ *", "*/", "* /", "\\", "", "\u2212", "-")

// remark returns a line of comment, in ASCII.
func (s *system) remark(text string) string {
	text = strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, commentBreakers.Replace(commentBreakers.Replace(strings.Join(strings.Fields(text), " "))))
	return s.comment.around(text) + "\n"
}

// limited returns the usual arithmetic with a limit on the length of sums.
func limited() infix {
	syntax := usualInfix
	syntax.longestSum = 64
	return syntax
}

var roundBrackets = pair{"(", ")"}

package lexer

import "strings"

// A backslash may break the digits, as Mathematica's and FORM's long lines do.
const (
	brokenDigits = `(?:\d|\\[ \t]*\n[ \t]*)`
	tens         = `(?:[eEdD]|\*\^)[-+]?\d+`
)

// decimalPattern matches 1.25, .5, 3e-7, Fortran's 1.5d0, and Mathematica's 1.5`20.*^-3. But 2d-3 is a polynomial.
var decimalPattern = Pattern(`^(?:(?:\d` + brokenDigits + `*\.|\.\d)` + brokenDigits + "*(?:``?(?:\\d+\\.?\\d*)?)?(?:" + tens + `)?|\d+(?:[eE]|\*\^)[-+]?\d+)`)

var lineBreak = Pattern(`\\\s+`)

// decimal makes the token a Name that starts with a digit or a point, if a decimal stands there.
func (l *Lexer) decimal(rest string) bool {
	text := decimalPattern().FindString(rest)
	if text != "" {
		l.set(Name, lineBreak().ReplaceAllString(text, ""), len(text))
	}
	return text != ""
}

// IsDecimal reports whether a token is one, which it can be only if the lexer takes decimals.
func (t *Token) IsDecimal() bool {
	return t.Kind == Name && (t.Text[0] == '.' || isDigit(t.Text[0]) && !strings.HasSuffix(t.Text, "_"))
}

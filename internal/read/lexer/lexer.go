// Package lexer splits the text of expressions, as FORM, Mathematica and people write them, into tokens.
package lexer

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
)

// A Kind is a class of tokens. That of an operator or a bracket is its ASCII character.
type Kind byte

// The kinds that are no single character.
const (
	End Kind = iota
	Invalid
	Integer
	Name
)

// A Token is one word of the text.
type Token struct {
	// Text is in ASCII but for Greek letters, without continuation marks. For an Invalid token it is the cause.
	Text       string
	Start, End int // in bytes
	Kind       Kind
	// Spaced and StartsLine tell whether anything, and whether a line break, parts it from the token before.
	Spaced, StartsLine bool
}

// Describe names the token in a message.
func (t *Token) Describe() string {
	const longest = 40
	switch {
	case t.Kind == End:
		return "the end of the input"
	case len(t.Text) > longest:
		return "'" + t.Text[:longest] + "…'"
	}
	return "'" + t.Text + "'"
}

// A Lexer stands at a token of a text whose lines end in LF. A copy moves on its own.
type Lexer struct {
	Token
	// PreviousEnd is where the token before this one ends.
	PreviousEnd int
	// TakesDecimals makes a Name of each later decimal, which is otherwise Invalid.
	TakesDecimals bool
	text          string
}

// New returns a lexer at the first token.
func New(text string) Lexer {
	l := Lexer{text: text}
	l.Next()
	return l
}

// arrowFault says why a '->' after this text is not read.
func arrowFault(before string) string {
	switch {
	case strings.HasSuffix(before, "EtaSign"):
		return "FeynCalc's option EtaSign is not read; give each line its sign of i0, as in SFAD[{k, {m^2, -1}}]"
	case strings.HasSuffix(before, "Dimension"):
		return "FeynCalc's option Dimension is not read; all lines have D dimensions"
	}
	return "rules with '->' are not read; write name = expression"
}

const operators = "+-*/^()[]{},;="

// spellings are the other ways to write a token.
var spellings = [...]struct {
	written string
	kind    Kind
	text    string
}{
	{"−", '-', "-"}, {"×", '*', "*"}, {"·", '*', "*"}, {"⋅", '*', "*"},
	{"ε", Name, "eps"}, {"ϵ", Name, "eps"}, {`\[Epsilon]`, Name, "eps"}, {`\[CurlyEpsilon]`, Name, "eps"},
	{`\[ImaginaryI]`, Name, "i_"}, {"ⅈ", Name, "i_"},
}

// Ahead returns a copy that is at the next token.
func (l *Lexer) Ahead() Lexer {
	ahead := *l
	ahead.Next()
	return ahead
}

// Next moves to the next token. It stays at an Invalid one, and at the End.
func (l *Lexer) Next() {
	if l.Kind == Invalid {
		return
	}
	l.PreviousEnd, l.Start, l.StartsLine = l.End, l.End, false
	// Most tokens follow the last at once, and only these bytes can start a blank or a comment.
	if c := l.at(l.Start); (c <= '(' || c >= '\\') && !l.skipBlanks() {
		return
	}
	l.Spaced = l.Start > l.PreviousEnd
	rest := l.text[l.Start:]
	if rest == "" {
		l.set(End, "", 0)
		return
	}
	switch c := rest[0]; {
	case c == ',':
		l.set(',', ",", 1) // Half of the tokens of a list.
	case l.TakesDecimals && l.decimal(rest):
	case isDigit(c):
		l.integer()
	case isLetter(c):
		l.word(Name)
		if next := l.at(l.End); l.Kind == Name && (next >= utf8.RuneSelf || next == '\\') {
			l.extendName()
		}
		if l.Text == transversality {
			l.joinOption()
		} else if l.at(l.End) == '?' {
			l.joinDummyMark()
		}
	case strings.HasPrefix(rest, "**"):
		l.set('^', "^", 2)
	case strings.HasPrefix(rest, ":="):
		l.set('=', "=", 2)
	case (c == ':' || c == '$') && l.endsLine(l.Start+1): // Maple's, REDUCE's and Maxima's silent ends
		l.set(';', rest[:1], 1)
	case strings.HasPrefix(rest, "->"):
		l.refuse(arrowFault(l.text[:l.PreviousEnd]))
	case strings.IndexByte(operators, c) >= 0:
		l.set(Kind(c), rest[:1], 1)
	default:
		l.unusual(rest)
	}
}

func (l *Lexer) set(kind Kind, text string, size int) {
	l.Kind, l.Text, l.End = kind, text, l.Start+size
}

func (l *Lexer) refuse(cause string) { l.set(Invalid, cause, 0) }

func (l *Lexer) unusual(rest string) {
	followsName := l.Kind == Name && !l.Spaced
	for _, s := range spellings {
		if strings.HasPrefix(rest, s.written) {
			l.set(s.kind, s.text, len(s.written))
			if s.kind == Name && (isWordByte(l.at(l.End)) || followsName && !isDigit(l.text[l.Start-1])) {
				l.refuse(s.written + " cannot be part of a longer name; write '*' for a product")
			}
			return
		}
	}
	if _, size := notation.GreekPrefix(rest); size > 0 {
		l.set(Name, "", 0)
		l.extendName()
		return
	}
	switch r, size := utf8.DecodeRuneInString(rest); {
	case r == '.' && isDigit(l.at(l.Start+1)):
		l.refuse(floatCause)
	case r == '.':
		l.set('.', ".", 1)
	case strings.HasPrefix(rest, `\[`):
		l.refuse(`of Mathematica's named characters only the Greek letters are read; give the symbol a name in ASCII`)
	case r == '`' && followsName:
		l.refuse("a name cannot have one of Mathematica's contexts; save the expression in a session that has the context on its $ContextPath")
	case r == '$':
		l.refuse("a name cannot hold '$', which marks FORM's dollar variables and Mathematica's temporary names; rename it, or put its value in")
	case r == utf8.RuneError && size == 1, r < utf8.RuneSelf && unicode.IsControl(r):
		l.refuse(fmt.Sprintf("unexpected byte 0x%02X: this is binary data, or text that is neither UTF-8 nor UTF-16", rest[0]))
	case r >= utf8.RuneSelf:
		l.refuse(fmt.Sprintf("unexpected character %#U; names and operators are written in ASCII, or with Greek letters", r))
	default:
		l.refuse(fmt.Sprintf("unexpected character %q", r))
	}
}

const floatCause = "a floating-point number is not exact; write an integer or a fraction"

func (l *Lexer) integer() {
	l.word(Integer)
	next, then := l.at(l.End), l.at(l.End+1)
	if l.Text == "0" && strings.IndexByte("xXoObB", next) >= 0 {
		l.refuse("integers are written in decimal") // As a product, 0x1f would be 0.
		return
	}
	switch next {
	case '_':
		if l.Text == "5" || l.Text == "6" || l.Text == "7" { // FORM's γ₅ and its projectors
			l.set(Name, l.Text+"_", l.End+1-l.Start)
		}
	case '.', '`':
		l.refuse(floatCause)
	case '*':
		if then == '^' {
			l.refuse("Mathematica's '*^' marks a floating-point number; write an integer or a fraction")
		}
	case 'e', 'E', 'd', 'D':
		// 2d-3 is a polynomial, but 2e-3 and Fortran's 2d0 are floats.
		if isDigit(then) || (next == 'e' || next == 'E') && (then == '-' || then == '+') && isDigit(l.at(l.End+2)) {
			l.refuse(floatCause)
		}
	}
}

// word reads an integer or a name, and joins the pieces of one that a backslash breaks.
func (l *Lexer) word(kind Kind) {
	end := l.endOfPiece(kind, l.Start)
	l.set(kind, l.text[l.Start:end], end-l.Start)
	if l.at(end) != '\\' {
		return
	}
	joined := []byte(l.Text)
	for {
		line, continued := l.continuation(l.End)
		piece := l.skipIndent(line)
		end = l.endOfPiece(kind, piece)
		if !continued || end == piece {
			l.Text = string(joined)
			return
		}
		if kind == Name && piece > line {
			l.refuse("a backslash and an indented line follow this name: FORM would join the two words, and Mathematica multiply them")
			return
		}
		joined, l.End = append(joined, l.text[piece:end]...), end
	}
}

func (l *Lexer) endOfPiece(kind Kind, i int) int {
	for isDigit(l.at(i)) || kind == Name && isWordByte(l.at(i)) {
		i++
	}
	return i
}

// continuation returns the start of the next line, if a backslash at i ends this one.
func (l *Lexer) continuation(i int) (int, bool) {
	if l.at(i) != '\\' {
		return i, false
	}
	end := l.skipIndent(i + 1)
	return end + 1, l.at(end) == '\n'
}

// endsLine reports whether only blanks stand between i and the end of the line.
func (l *Lexer) endsLine(i int) bool {
	i = l.skipIndent(i)
	return i == len(l.text) || l.text[i] == '\n'
}

func (l *Lexer) skipIndent(i int) int {
	for l.at(i) == ' ' || l.at(i) == '\t' {
		i++
	}
	return i
}

// at returns a byte of the text, or 0 past its end.
func (l *Lexer) at(i int) byte {
	if i < len(l.text) {
		return l.text[i]
	}
	return 0
}

func isLetter(b byte) bool   { return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' }
func isDigit(b byte) bool    { return '0' <= b && b <= '9' }
func isWordByte(b byte) bool { return isLetter(b) || isDigit(b) || b == '_' }

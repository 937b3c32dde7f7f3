package script

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// A script may hold any of Mathematica's syntax in the statements that are passed over: strings, patterns, slots and
// some fifty operators. So it has tokens of its own, and not those of expressions.

type tokenKind int

const (
	endToken tokenKind = iota
	nameToken
	integerToken
	stringToken
	fileToken  // <<name
	otherToken // a float, a pattern or a slot
	operatorToken
)

type token struct {
	kind       tokenKind
	text       string
	start, end int
	startsLine bool
}

const (
	maxWordBytes  = 512 // past the limit for any name that is used
	letterPattern = `(?:[\pL\pM$]|\\\[[A-Za-z]+\])`
	namePattern   = letterPattern + "(?:" + letterPattern + "|[0-9`])*"
)

var (
	tokenPatterns = []struct {
		kind    tokenKind
		starts  string
		pattern func() *regexp.Regexp
	}{
		{stringToken, `"`, lexer.Pattern(`^"(?s:[^"\\]|\\.)*"`)},
		{fileToken, "<", lexer.Pattern(`^<<\s*(?:"[^"]*"|[^\s;,()\[\]]+)`)},
		{otherToken, "0123456789.", lexer.Pattern("^(?:\\d+\\.\\d*|\\.\\d+)(?:`+[\\d.]*)?(?:\\*\\^-?\\d+)?")},
		{integerToken, "0123456789", lexer.Pattern(`^\d+`)},
		{otherToken, "#%", lexer.Pattern(`^(?:#+\w*|%+\d*)`)},
	}
	word = lexer.Pattern("^(?:" + namePattern + ")?(?:_+(?:" + namePattern + `|\.)?)?`)
)

// spellings are the front end's ways to write an operator.
var spellings = [][2]string{
	{`\[Rule]`, "->"}, {"\uF522", "->"}, {"→", "->"}, {`\[RuleDelayed]`, ":>"}, {`\[CenterDot]`, "·"}, {"⋅", "·"}, {"−", "-"}, {"×", "*"},
	{`\[Equal]`, "=="}, {`\[LeftDoubleBracket]`, "〚"}, {`\[RightDoubleBracket]`, "〛"},
}

// longOperators have the longer first. Any other character is an operator of its own.
var longOperators = strings.Fields(`//. //= === =!= ^:= @@@ //@ >>> ... -> :> := ^= /: /. /; // /@ @@ == != <= >= && || <> ++ -- += -= *= /= ;; :: >> .. <| |> ~~ ** =.`)

// scan returns the token at or after an offset.
func scan(text string, offset int) (token, error) {
	t := token{start: offset}
	if err := t.skipBlanks(text); err != nil {
		return t, err
	}
	size, err := t.classify(text[t.start:])
	t.end = t.start + size
	if t.text == "" {
		t.text = text[t.start:t.end]
	}
	return t, err
}

func (t *token) classify(rest string) (size int, err error) {
	if rest == "" {
		return 0, nil
	}
	for _, p := range tokenPatterns {
		if strings.IndexByte(p.starts, rest[0]) < 0 {
			continue
		}
		if match := p.pattern().FindString(rest); match != "" {
			t.kind = p.kind
			return len(match), nil
		}
		if p.kind == stringToken {
			return 0, &grammar.Error{Offset: t.start, Cause: "this string has no closing quote"}
		}
	}
	t.kind = operatorToken
	for _, s := range spellings {
		if strings.HasPrefix(rest, s[0]) {
			t.text = s[1]
			return len(s[0]), nil
		}
	}
	if match := word().FindString(rest[:min(len(rest), maxWordBytes)]); match != "" {
		return t.setWord(match), nil
	}
	for _, operator := range longOperators {
		if strings.HasPrefix(rest, operator) {
			return len(operator), nil
		}
	}
	r, size := utf8.DecodeRuneInString(rest)
	// Taken for an operator, a stray character would join the next statement to its own.
	switch {
	case r == utf8.RuneError:
		return 0, &grammar.Error{Offset: t.start, Cause: "this is text that is neither UTF-8 nor UTF-16, outside a comment or a string"}
	case r != '°' && unicode.In(r, unicode.So, unicode.Cc):
		return 0, &grammar.Error{Offset: t.start, Cause: fmt.Sprintf("unexpected character %#U outside a comment or a string", r)}
	}
	return size, nil
}

// setWord takes a name without its context, or a pattern, up to any operator that is spelt like a letter.
func (t *token) setWord(match string) (size int) {
	for _, s := range spellings {
		match, _, _ = strings.Cut(match, s[0])
	}
	t.kind = nameToken
	if strings.Contains(match, "_") {
		t.kind = otherToken
	}
	t.text = match[strings.LastIndexByte(match, '`')+1:]
	return len(match)
}

func (t *token) skipBlanks(text string) error {
	for depth, opening := 0, 0; ; {
		rest := text[t.start:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case rest == "" && depth > 0:
			return &grammar.Error{Offset: opening, Cause: "this comment has no closing '*)'"}
		case strings.HasPrefix(rest, "(*"):
			if depth == 0 {
				opening = t.start
			}
			depth++
			size = 2
		case depth > 0 && strings.HasPrefix(rest, "*)"):
			depth--
			size = 2
		case depth > 0:
		case t.start == 0 && strings.HasPrefix(rest, "#!"):
			line, _, _ := strings.Cut(rest, "\n")
			size = len(line)
		case r == '\n':
			t.startsLine = true
		case !unicode.IsSpace(r) && r != '\u200B' && r != '\x1a':
			return nil
		}
		t.start += size
	}
}

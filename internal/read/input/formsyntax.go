package input

import (
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// This file has what FORM and other systems put around a statement: comments, keywords and the shapes of names.

var (
	isFormKeyword = lexer.Matcher(`(?i)^(l|local|g|global|id|identify|al|also|fill)$`)
	isModuleEnd   = lexer.Matcher(`(?i)^\.(sort|store|global|end)\b[^;=]*;?\s*$`)
	isDeclaration = lexer.Matcher(`(?i)^(auto(declare)?\s+)?(s|symbols?|cf|c?functions?|v|vectors?|index|indices|c?tensors?)[\s,]+[\w\[][^;=()*]*;`)
)

// skipFormLine moves past a comment, the end of a module or a declaration, where a statement could start.
func (p *parser) skipFormLine() bool {
	start := p.Token.Start
	rest := p.text[start:]
	var size int
	switch {
	case rest[0] == '*' && (start == 0 || p.text[start-1] == '\n'):
		size = len(firstLine(rest))
	case rest[0] == '.' && isModuleEnd(firstLine(rest)):
		size = len(firstLine(rest))
	case p.startsDeclaration():
		size = strings.IndexByte(rest, ';') + 1
	default:
		return false
	}
	p.isForm = true
	p.Token.Kind, p.Token.End = ';', start+size
	p.Token.Next()
	return true
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// startsDeclaration tells "Symbols x,y;" from a product such as "CF M1;".
func (p *parser) startsDeclaration() bool {
	rest := p.text[p.Token.Start:]
	if p.Token.Kind != lexer.Name || p.isFunction(p.Token.Text) || !strings.HasPrefix(p.text[p.Token.End:], " ") || !isDeclaration(rest) {
		return false
	}
	declaration, _, _ := strings.Cut(rest, ";")
	for t := lexer.New(declaration); t.Kind != lexer.End && t.Kind != lexer.Invalid; t.Next() {
		if _, isMaster := p.reader.catalog.Master(t.Text); isMaster || t.Kind == '[' && !t.Spaced && declaration[t.Start-1] != ',' {
			return false
		}
	}
	return true
}

// checkStars refuses a line that starts with '*' within the statement at start, in a file that is FORM's.
func (p *parser) checkStars(start int) error {
	if !p.isForm {
		return nil
	}
	if i := strings.Index(p.text[start:max(start, p.Token.Start)], "\n*"); i >= 0 {
		return p.errorAt(start+i+1, "this line is a comment to FORM, but could go on with the product; "+
			"move a comment behind the statement's ';', or indent a factor")
	}
	return nil
}

// skipKeyword moves past the Local, Global or id before a name and its '='.
func (p *parser) skipKeyword() {
	if p.Token.Kind != lexer.Name || !strings.HasPrefix(p.text[p.Token.End:], " ") && !strings.HasPrefix(p.text[p.Token.End:], "\t") {
		return
	}
	ahead := p.Token.Ahead()
	name := ahead
	isBracketed := ahead.Kind == '[' && !p.isFunction(p.Token.Text)
	if !isBracketed && ahead.Kind != lexer.Name || !isFormKeyword(p.Token.Text) {
		return
	}
	if isBracketed {
		if p.bracketedName(ahead.Start) == "" {
			return
		}
	} else if !isAssigned(ahead) {
		return
	}
	p.Token, p.isForm = name, true
}

// isAssigned reports whether '=' follows a name and its arguments, if it has any.
func isAssigned(name lexer.Lexer) bool {
	name.Next()
	if name.Kind == '(' {
		for name.Kind != ')' && name.Kind != lexer.End && name.Kind != lexer.Invalid {
			name.Next()
		}
		name.Next()
	}
	return name.Kind == '='
}

// bracketedName returns FORM's name in square brackets at start, such as [d1,a], if '=' follows it.
func (p *parser) bracketedName(start int) string {
	depth := 0
	for i := start; i < min(len(p.text), start+maxLabelBytes); i++ {
		switch c := p.text[i]; {
		case c == '[':
			depth++
		case c == ']':
			depth--
		case c < ' ' || c > '~' || c == ';' || c == '#':
			return ""
		}
		if depth > 0 {
			continue
		}
		if i == start+1 || lexer.New(p.text[i+1:]).Kind != '=' {
			return ""
		}
		return p.text[start : i+1]
	}
	return ""
}

// statementName moves past a name that '=' follows, and returns it: dia1, dia[1], dia(1) or [d1,a].
// With more indices it would look like a mistyped integral.
func (p *parser) statementName() (name string, ok bool) {
	ahead := p.Token
	switch ahead.Kind {
	case '[':
		name = p.bracketedName(ahead.Start)
		ahead.End = ahead.Start + len(name)
		ahead.Next()
	case lexer.Name:
		name = ahead.Text
		ahead.Next()
		if (ahead.Kind == '[' || ahead.Kind == '(') && !p.isFunction(name) {
			name += singleIndex(&ahead)
		}
	}
	if name == "" || ahead.Kind != '=' {
		return "", false
	}
	p.Token = ahead
	return name, true
}

// singleIndex moves past an integer in brackets, and returns it with them.
func singleIndex(at *lexer.Lexer) string {
	ahead := *at
	text := ahead.Text
	ahead.Next()
	if ahead.Kind != lexer.Integer {
		return ""
	}
	text += ahead.Text
	ahead.Next()
	if text[0] == '[' && ahead.Kind != ']' || text[0] == '(' && ahead.Kind != ')' {
		return ""
	}
	text += ahead.Text
	ahead.Next()
	*at = ahead
	return text
}

// opensList reports whether the token starts a list: in braces, or in square brackets before an integral.
func (p *parser) opensList() bool {
	if p.Token.Kind != '[' {
		return p.Token.Kind == '{'
	}
	ahead := p.Token.Ahead()
	if name, _, isSelection := selectionHead(ahead); isSelection {
		return p.reader.catalog.IsFamily(name.Text)
	}
	if ahead.Kind != lexer.Name || !p.reader.catalog.IsFamily(ahead.Text) {
		return false
	}
	ahead.Next()
	return (ahead.Kind == '(' || ahead.Kind == '[') && p.bracketedName(p.Token.Start) == ""
}

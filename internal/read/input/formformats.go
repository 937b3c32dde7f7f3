package input

import (
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// FORM's Formats for C and Fortran are rewritten into its usual one. Each statement keeps its line.

const (
	fortranIndent       = "      "
	fortranContinuation = "     &"
)

var (
	isFortranHead   = lexer.Matcher(`^      (\w+|\[.*\]) ?=[^;=]*$`)
	isWholeExponent = lexer.Matcher(`^,\s*-?\s*\d+\s*\)`)
)

// startsFortran reports whether text starts with an expression as Format Fortran prints it, with no ';'.
func startsFortran(text string) bool {
	if !strings.HasPrefix(text, fortranIndent) {
		return false
	}
	line, rest, _ := strings.Cut(text, "\n")
	return (strings.HasPrefix(rest, fortranContinuation) || strings.HasPrefix(rest, "\n")) && isFortranHead(line)
}

// readFortran adds the expression at start, and returns where it ends.
func (f *formLog) readFortran(start int) int {
	head, rest, _ := strings.Cut(f.text[start:], "\n")
	name := fortranName(head)
	for {
		line, after, _ := strings.Cut(rest, "\n")
		if _, goesOn := fortranPiece(line, name); !goesOn {
			break
		}
		rest = after
	}
	end := len(f.text) - len(rest)
	f.add(printout{span: span{start, end}, name: name, isFortran: true})
	f.listsNames = false
	f.inside = rest == "" // Only the empty line that follows shows that it is whole.
	return end
}

func fortranName(head string) string {
	return strings.TrimSpace(head[:strings.LastIndexByte(head, '=')])
}

// fortranPiece returns what a line adds to an expression. A long one goes on with "name = name + …".
func fortranPiece(line, name string) (piece string, ok bool) {
	line = strings.TrimSuffix(line, "&")
	if piece, ok := strings.CutPrefix(line, fortranContinuation); ok {
		return strings.TrimPrefix(piece, " "), true
	}
	piece, ok = strings.CutPrefix(line, fortranIndent)
	for _, word := range []string{name, "=", name} {
		if ok {
			piece, ok = strings.CutPrefix(strings.TrimLeft(piece, " "), word)
		}
	}
	return piece, ok
}

// joinFortran puts a statement on one line, since FORM breaks it even within a number.
func joinFortran(statement string) string {
	head, rest, _ := strings.Cut(statement, "\n")
	name := fortranName(head)
	var joined strings.Builder
	joined.WriteString(strings.TrimSuffix(head, "&"))
	for line := range strings.SplitSeq(rest, "\n") {
		piece, _ := fortranPiece(line, name)
		joined.WriteString(piece)
	}
	return joined.String() + ";" + strings.Repeat("\n", strings.Count(statement, "\n"))
}

// addsToLast reports whether a line is the "name += …" with which Format C goes on with a long expression.
func (f *formLog) addsToLast(line string) bool {
	if len(f.expressions) == 0 {
		return false
	}
	last := f.expressions[len(f.expressions)-1]
	name, _, adds := strings.Cut(line, "+=")
	return adds && last.name != "" && strings.TrimSpace(name) == last.name
}

var cIncrement = lexer.Pattern(`;(\s*\n *)\S+ ?\+=`)

func (r *Reader) inUsualFormat(statement string, isFortran bool) string {
	if isFortran {
		statement = joinFortran(statement)
	}
	if strings.Contains(statement, "+=") {
		statement = cIncrement().ReplaceAllString(statement, "${1}+")
	}
	if strings.Contains(statement, ".") {
		statement = withoutPoints(statement)
	}
	if r.Integrands != nil && strings.Contains(statement, "_") {
		statement = r.withDots(statement)
	}
	if strings.Contains(statement, "pow(") && !r.catalog.IsFamily("pow") {
		statement = withoutPow(statement)
	}
	return statement
}

var formWord = lexer.Pattern(`\w+`)

// withDots writes the scalar product k_v of an integrand as k.v. No name that FORM's user declares has an underscore.
func (r *Reader) withDots(statement string) string {
	hasLoop := false
	dotted := formWord().ReplaceAllStringFunc(statement, func(word string) string {
		left, right, _ := strings.Cut(word, "_")
		if !IsName(left) || !IsName(right) || strings.Contains(right, "_") {
			return word
		}
		hasLoop = hasLoop || r.Integrands.IsLoop(left) || r.Integrands.IsLoop(right)
		return left + "." + right
	})
	if !hasLoop {
		return statement
	}
	return dotted
}

// withoutPoints blanks what makes a real number of an integer, in "1./3." and "1.D0/3.D0". Other floats stay.
func withoutPoints(statement string) string {
	text := []byte(statement)
	inInteger := false
	for i := range text {
		c := text[i]
		if c == '.' && inInteger {
			end := i + 1
			if rest := statement[end:]; strings.HasPrefix(rest, "D0") || strings.HasPrefix(rest, "Q0") {
				end += len("D0")
			}
			if end == len(text) || !isWordByte(text[end]) && text[end] != '\\' {
				copy(text[i:end], "   ")
			}
		}
		if c == '\n' || c == ' ' || c == '\\' {
			continue // A line may break before the point.
		}
		inInteger = '0' <= c && c <= '9' && (inInteger || i == 0 || !isWordByte(text[i-1]))
	}
	return string(text)
}

// withoutPow writes C's pow(x,2) as (x)^(2).
func withoutPow(statement string) string {
	const call, longestExponent = "pow(", 40
	text := make([]byte, 0, len(statement))
	var opened []int // for each open bracket, where its "pow" is in text, or -1
	for i := range len(statement) {
		c := statement[i]
		text = append(text, c)
		innermost := len(opened) - 1
		switch {
		case c == '(':
			at := len(text) - len(call)
			if at < 0 || string(text[at:]) != call || at > 0 && isWordByte(text[at-1]) {
				at = -1
			}
			opened = append(opened, at)
		case innermost < 0:
		case c == ')':
			opened = opened[:innermost]
		case c == ',' && opened[innermost] >= 0:
			if isWholeExponent(statement[i:min(i+longestExponent, len(statement))]) {
				copy(text[opened[innermost]:], "(   ")
				text = append(text[:len(text)-1], ")^("...)
			}
			opened[innermost] = -1
		}
	}
	return string(text)
}

func isWordByte(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_'
}

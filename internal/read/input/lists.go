package input

import (
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// Two of Kira's files would also be valid expressions, with another value. Each is recognised only as a whole file.

// contents reads the document as one of Kira's files, or else by the grammar.
func (p *parser) contents() error {
	switch {
	case p.isDashedList():
		p.noteAt(p.Token.Start, "", "this is read as Kira's list, in which '- ' is no sign; to subtract the integrals, end with ';'")
		return p.dashedList()
	case p.isCombinations():
		p.noteAt(p.Token.Start, "", "this is read as Kira's linear combinations, in which the lines up to a blank one are added; "+
			"to keep them apart, end each with ';'")
		return p.combinations()
	}
	p.noteLikenessToKira()
	return p.file()
}

// withoutComment returns a line without its comment and its outer blanks.
func withoutComment(line string) string {
	line, _, _ = strings.Cut(line, "#")
	return strings.TrimSpace(line)
}

// cutKiraIntegral splits "name[integers] rest" or "[name, integers] rest".
func cutKiraIntegral(line string) (name, rest string, ok bool) {
	name, rest, _ = strings.Cut(line, "[")
	if strings.TrimSpace(name) == "" {
		name, rest, _ = strings.Cut(rest, ",")
		name = strings.Trim(strings.TrimSpace(name), `"`)
	}
	indices, rest, closed := strings.Cut(rest, "]")
	return strings.TrimSpace(name), strings.TrimSpace(rest), closed && strings.Trim(indices, "0123456789,- \t") == ""
}

// isDashedList reports whether every line is "- name[integers]". One built-in integral alone keeps its sign.
func (p *parser) isDashedList() bool {
	if p.Token.Kind != '-' {
		return false
	}
	count, hasOwn := 0, false
	for line := range strings.Lines(p.text[p.Token.Start:]) {
		line = withoutComment(line)
		if line == "" {
			continue
		}
		item, isDashed := strings.CutPrefix(line, "-")
		name, rest, isIntegral := cutKiraIntegral(item)
		if !isDashed || item == strings.TrimSpace(item) || !isIntegral || rest != "" && rest != "," || !IsName(name) {
			return false
		}
		count++
		hasOwn = hasOwn || p.reader.catalog.OwnFamily(name) != nil
	}
	return count > 1 || hasOwn
}

func (p *parser) dashedList() error {
	for p.Accept('-') {
		if err := p.dashedItem(); err != nil {
			return err
		}
		p.Accept(',')
	}
	if p.Token.Kind != lexer.End {
		return p.Expected("'- ' and an integral")
	}
	return nil
}

func (p *parser) dashedItem() error {
	if p.opensSelection() {
		return p.listedSelection()
	}
	name := p.Token.Token
	p.Token.Next()
	integral, spelling, err := p.spelledIntegral(&name)
	if err != nil {
		return err
	}
	return p.addListed(integral, spelling, name.Start)
}

// isCombinations reports whether the text is blocks of lines "name[integers]*coefficient" in the user's families,
// one of which has several lines. An integral without a coefficient must be a block of its own.
func (p *parser) isCombinations() bool {
	if len(p.reader.catalog.Own()) == 0 || !strings.Contains(p.text, "*") {
		return false
	}
	var inBlock, afterTerm, hasSum bool
	for line := range strings.Lines(p.text[p.Token.Start:]) {
		line = withoutComment(line)
		if line == "" {
			inBlock = false
			continue
		}
		name, rest, isIntegral := cutKiraIntegral(line)
		isTerm := strings.HasPrefix(rest, "*") && !strings.ContainsAny(rest, ";=[") && !strings.ContainsAny(rest[len(rest)-1:], `+-*/\,`)
		if !isIntegral || p.reader.catalog.OwnFamily(name) == nil || !isTerm && rest != "" || inBlock && (!isTerm || !afterTerm) {
			return false
		}
		hasSum = hasSum || inBlock
		inBlock, afterTerm = true, isTerm
	}
	return hasSum
}

func (p *parser) combinations() error {
	for p.Token.Kind != lexer.End {
		first := p.Token
		sum, err := p.statementSum()
		if err != nil {
			return err
		}
		if !p.continuesBlock() {
			p.Token = first
			if _, err := p.entry(); err != nil {
				return err
			}
			continue
		}
		for p.continuesBlock() {
			term, err := p.Sum()
			if err != nil {
				return err
			}
			sum = p.algebra.Add(sum, term)
		}
		if err := p.define(amplitude.Name{Label: p.numberedName(first.Start)}, sum, first.Start); err != nil {
			return err
		}
	}
	return nil
}

// continuesBlock reports whether the token starts a line, with no blank line before it.
// To Kira, a line that holds only a comment is blank.
func (p *parser) continuesBlock() bool {
	if p.Token.Kind == lexer.End || !p.Token.StartsLine {
		return false
	}
	return strings.Count(p.text[p.Token.PreviousEnd:p.Token.Start], "\n") < 2
}

var squareBrackets = strings.NewReplacer("(", "[", ")", "]")

// noteLikenessToKira speaks if a text is read by the grammar, though each of its lines starts as in one of Kira's files.
func (p *parser) noteLikenessToKira() {
	var lines, dashed int
	var afterTerm, hasBlock bool
	for line := range strings.Lines(p.text[p.Token.Start:]) {
		line = withoutComment(line)
		if line == "" {
			afterTerm = false
			continue
		}
		item, isDashed := strings.CutPrefix(line, "-")
		if isDashed {
			item = squareBrackets.Replace(item)
			dashed++
		}
		name, rest, isIntegral := cutKiraIntegral(item)
		isTerm := rest != "" && !strings.ContainsAny(rest[:1], ",;") // Kira needs no '*' before a coefficient.
		goesOn := rest != strings.TrimRight(rest, `+-*/\`)
		if !isIntegral || !p.reader.catalog.IsFamily(name) || goesOn || strings.ContainsAny(rest, "=[") {
			return
		}
		lines++
		hasBlock = hasBlock || afterTerm && !isDashed
		afterTerm = isTerm
	}
	switch {
	case lines > 1 && dashed == lines:
		p.noteAt(p.Token.Start, "", "the '-' that starts each line is read as a sign, and not as the mark of Kira's list; if it is no sign, remove it")
	case hasBlock:
		p.noteAt(p.Token.Start, "", "these lines are read as separate expressions, and not as Kira's linear combinations; to add them, join them with '+'")
	}
}

// noteProduct speaks if a blank alone parts the integral just read from another, since a list was probably meant.
func (p *parser) noteProduct() {
	if p.Token.Kind == lexer.Name && p.Token.Spaced && p.reader.catalog.IsFamily(p.Token.Text) {
		p.noteAt(p.Token.Start, "product", "integrals with only blanks between them are multiplied; for a list, give each its own line")
	}
}

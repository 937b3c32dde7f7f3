package input

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// Other programs write an integral as one function, whose first argument names the family:
//
//	j[top, 1, 2]                      LiteRed
//	G[1, {1, 2}], F[1, {1, 2}]        FIRE, which may leave out the problem number
//	GLI[top, {1, 2}], GLI["top", …]   FeynCalc
//	B[1, 1, 2]                        alibrary
//	INT["top", 2, 3, 3, 0, {1, 2}]    Reduze, whose lists have lines "top 2 3 3 0  1 2"
//	INT(top, 2, 3, 3, 0, [], 1, 2)    Reduze, in its files for FORM

func isForeignHead(name string) bool {
	return name == "j" || name == "G" || name == "F" || name == "GLI" || name == "B" || name == "INT"
}

// opensForeign reports whether the token opens the arguments of such a function.
func (p *parser) opensForeign(head string) bool {
	if !isForeignHead(head) || !p.opensArguments() {
		return false
	}
	ahead := p.Token.Ahead()
	ahead.Unquote()
	label := ahead.Token
	ahead.Next()
	hasLabel := (label.Kind == lexer.Name || label.Kind == lexer.Integer) && ahead.Kind == ','
	ahead.Next()
	families := p.reader.catalog
	switch {
	case head == "G" || head == "F":
		return label.Kind == '{' || hasLabel && (ahead.Kind == '{' || ahead.Text == "List")
	case families.IsFamily(head) || !hasLabel:
		return false
	case head == "GLI" || label.Kind == lexer.Name && families.IsFamily(label.Text):
		return true
	}
	// B and j are also likely names of other functions.
	isIndex := ahead.Kind == lexer.Integer || ahead.Kind == '-'
	return isIndex && len(families.Own()) > 0 && (head == "B" || label.Kind == lexer.Name)
}

// foreignIntegral reads from after the head.
func (p *parser) foreignIntegral(head *lexer.Token) (catalog.Integral, catalog.Spelling, error) {
	var none catalog.Integral
	spelling := catalog.Spelling{Head: head.Text, IsRound: p.Token.Kind == '(', HasSector: head.Text == "INT"}
	closer := p.Closer()
	if err := p.Open(); err != nil {
		return none, spelling, err
	}
	name, err := p.familyLabel(&spelling)
	if err != nil {
		return none, spelling, err
	}
	var sector [4]int
	if spelling.HasSector {
		if sector, err = p.sectorNumbers(true); err != nil {
			return none, spelling, err
		}
	}
	hasListHead := p.skipListHead()
	isForForm := spelling.HasSector && p.skipEmptyName()
	spelling.IsListed = !isForForm && (hasListHead || p.Token.Kind == '{' || p.Token.Kind == '[')
	if spelling.HasSector && !isForForm && !spelling.IsListed {
		return none, spelling, p.Expected("the indices in braces, or '[],' before them")
	}
	var integral catalog.Integral
	if spelling.IsListed {
		integral, spelling.Omitted, err = p.indexed(&name, (*parser).indices)
		if err == nil {
			err = p.Shut(closer, "the end of the integral")
		}
	} else {
		integral, spelling.Omitted, err = p.indexed(&name, func(p *parser, list *indexList) error { return p.indicesUpTo(closer, list) })
	}
	if err == nil && spelling.HasSector {
		err = p.checkSector(integral, sector, head.Start)
	}
	if err != nil {
		return none, spelling, err
	}
	p.reader.adopt(integral.Family, spelling)
	return integral, spelling, nil
}

// familyLabel reads the argument that names the family, with its comma, and returns the family's name.
func (p *parser) familyLabel(spelling *catalog.Spelling) (lexer.Token, error) {
	families := p.reader.catalog
	isQuoted := p.Token.Unquote()
	name := p.Token.Token
	if name.Kind == '{' {
		if len(families.Own()) != 1 {
			return name, p.errorAt(name.Start, "FIRE's %s without a problem number needs --families with exactly one family", spelling.Head)
		}
		name.Text = families.Own()[0].Name()
		return name, nil
	}
	spelling.Label = name.Text
	if isQuoted {
		spelling.Label = `"` + name.Text + `"`
	}
	p.Token.Next()
	p.Token.Next()
	if name.Kind == lexer.Integer {
		return p.problem(name)
	}
	if len(families.Own()) == 0 && !families.IsFamily(name.Text) && !families.IsFourLoop(name.Text) {
		return name, p.errorAt(name.Start, "unknown family %s; give its definition with --families", name.Describe())
	}
	return name, nil
}

func (p *parser) sectorNumbers(hasCommas bool) (numbers [4]int, err error) {
	for i := range numbers {
		var isShort bool
		numbers[i], isShort = p.shortInteger()
		if !isShort || hasCommas && !p.Accept(',') {
			return numbers, p.Expected("Reduze's four numbers t, ID, r and s, and then the indices")
		}
	}
	return numbers, nil
}

// skipListHead moves past the name in List[1, 2], which is how a FORM program writes {1, 2} for Mathematica.
func (p *parser) skipListHead() bool {
	ahead := p.Token.Ahead()
	isList := p.Token.Text == "List" && (ahead.Kind == '[' || ahead.Kind == '(')
	if isList {
		p.Token = ahead
	}
	return isList
}

// skipEmptyName moves past the "[]," that parts Reduze's numbers from the indices in FORM.
func (p *parser) skipEmptyName() bool {
	ahead := p.Cursor
	if !ahead.Accept('[') || !ahead.Accept(']') || !ahead.Accept(',') {
		return false
	}
	p.Cursor = ahead
	return true
}

// checkSector refuses numbers that are not those of the indices, since then one of the two is mistyped.
func (p *parser) checkSector(integral catalog.Integral, typed [4]int, start int) error {
	if want := catalog.SectorNumbers(integral); typed != want {
		return p.errorAt(start, "Reduze's numbers t, ID, r and s are %v for these indices, not %v", want, typed)
	}
	return nil
}

// opensReduzeLine reports whether two integers follow a name on its line, as in no expression.
func (p *parser) opensReduzeLine() bool {
	if p.Token.Kind != lexer.Integer || p.Token.StartsLine {
		return false
	}
	ahead := p.Token.Ahead()
	return ahead.Kind == lexer.Integer && !ahead.StartsLine
}

// reduzeLine reads from after the family's name.
func (p *parser) reduzeLine(name *lexer.Token) error {
	sector, err := p.sectorNumbers(false)
	if err != nil {
		return err
	}
	integral, _, err := p.indexed(name, (*parser).indicesOnLine)
	if err == nil {
		err = p.checkSector(integral, sector, name.Start)
	}
	if err != nil {
		return err
	}
	spelling := catalog.Spelling{Head: "INT", Label: `"` + name.Text + `"`, HasSector: true, IsListed: true}
	return p.addBareEntry(integral, spelling, name.Start)
}

// addBareEntry adds an entry of FIRE's or Reduze's list, which has no head, in the spelling of that program's results.
func (p *parser) addBareEntry(integral catalog.Integral, spelling catalog.Spelling, start int) error {
	if !catalog.IsOwn(integral.Family) {
		return p.addListed(integral, catalog.Spelling{}, start)
	}
	p.reader.adopt(integral.Family, spelling)
	if err := p.addListed(integral, spelling, start); err != nil {
		return err
	}
	p.statements[len(p.statements)-1].Name.AlsoByFamily = p.reader.HasKirasFamilies
	return nil
}

func (p *parser) indicesOnLine(list *indexList) error {
	for !p.Token.StartsLine && !slices.Contains([]lexer.Kind{lexer.End, ';', ',', '}'}, p.Token.Kind) {
		start := p.Token.Start
		isNegative := p.Accept('-')
		n, isShort := p.shortInteger()
		if !isShort {
			return p.Expected("an integer index")
		}
		if isNegative {
			n = -n
		}
		list.whole = append(list.whole, n)
		list.halves = append(list.halves, 0)
		list.offsets = append(list.offsets, start)
	}
	return nil
}

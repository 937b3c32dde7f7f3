package input

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
	"github.com/grinder-ff/grinder-ff/internal/values/given/entry"
)

// A file of values has the layout of any other, with these entries:
//
//	entry = [ "id" ] sum ( "=" | "->" ) sum | name "=" list | "normalization" "=" name
//
// The left side is read like an amplitude. The right side needs no integral, and may have decimals and O(eps^n).

// A valueFile is what a parser keeps if it reads values.
type valueFile struct {
	entries []entry.Entry
	// lefts has the position of each entry's left side among the statements.
	lefts         []int
	normalization entry.Normalization
	dimension     string
	// names has the start of the integrals that a line such as "x = box(1,1,1,1)" has named.
	names map[string]lexer.Lexer
	// current is nil except on a right side.
	current *entry.Entry
	skipped int
}

var arrows = strings.NewReplacer("->", "= ", ":>", "= ", "==", "= ", "→", "=\u00a0")

// ReadValues returns the entries of a file of values. Its names and its notation are no part of the job.
func (r *Reader) ReadValues(source string, text io.Reader) ([]entry.Entry, error) {
	doc, err := load(source, text, r.maxBytes)
	if err != nil {
		return nil, err
	}
	doc.text = arrows.Replace(doc.text)
	defer r.catalog.Restore(r.catalog.Notation())
	aside := NewReader(r.catalog)
	aside.Note, aside.Integrands, aside.stated, aside.hidden = r.Note, r.Integrands, r.stated, r.hidden
	p := &parser{reader: aside, document: doc, integrands: newIntegrands(r.Integrands), values: &valueFile{names: map[string]lexer.Lexer{}}}
	p.Parser = grammar.New(doc.text, p)
	p.Token.TakesDecimals = true
	err = p.valueFile()
	if fault, ok := errors.AsType[*grammar.Error](err); ok {
		err = doc.errorAt(fault.Offset, "%s", fault.Cause)
	}
	if err != nil {
		return nil, err
	}
	r.hidden = aside.hidden
	return p.values.entries, nil
}

func (p *parser) valueFile() error {
	for _, step := range []func() error{p.valueHeader, p.adoptFeynCalc, p.file, p.mapIntegrands} {
		if err := step(); err != nil {
			return err
		}
	}
	if len(p.values.entries)+p.values.skipped == 0 {
		return p.errorAt(0, "there are no values; write lines such as 'M1 = Gamma(3 - d)*Gamma(d/2 - 1)'")
	}
	for i, position := range p.values.lefts {
		p.values.entries[i].Left = p.statements[position].Sums
	}
	return nil
}

// These are in the comments with which the program's own results start.
var (
	statedCenter        = lexer.Pattern(`\bd = (\S+) - 2\*\w+\.`)
	statedDimension     = lexer.Pattern(`Values at d = (-?\d+(?:/\d+)?)\.`)
	statedNormalization = lexer.Pattern(`with the factor (\S+|1/Gamma\(1 \+ eps\)) for each loop\.`)
)

// valueHeader heeds what results that are read back say of themselves.
func (p *parser) valueHeader() error {
	for _, at := range statedCenter().FindAllStringSubmatchIndex(p.text, -1) {
		if center := p.text[at[2]:at[3]]; center != "4" {
			return p.errorAt(at[0], "these series are about d = %.20s, and only those about d = 4 can be values", center)
		}
	}
	if match := statedDimension().FindStringSubmatch(p.text); match != nil {
		p.values.dimension = match[1]
	}
	if match := statedNormalization().FindStringSubmatch(p.text); match != nil {
		names := map[string]entry.Normalization{"exp(EulerGamma*eps)": entry.ExpGamma, "1/Gamma(1 + eps)": entry.GammaFunction, "1": entry.NoFactor}
		p.values.normalization = names[match[1]]
	}
	return nil
}

func (p *parser) valueEntry() error {
	if p.Token.Kind == lexer.Name && isFormKeyword(p.Token.Text) {
		if ahead := p.Token.Ahead(); ahead.Spaced && (ahead.Kind == lexer.Name || ahead.Kind == lexer.Integer) {
			p.Token, p.isForm = ahead, true
		}
	}
	if isDone, err := p.labelledValue(); isDone {
		return err
	}
	start := p.Cursor
	left, err := p.leftSide()
	if err != nil {
		return err
	}
	name := strings.Join(strings.Fields(p.text[start.Token.Start:p.Token.PreviousEnd]), " ")
	if p.Token.Kind != '=' {
		return p.Expected("'=' or '->' and a value")
	}
	if len(left) > 0 && !left.HasIntegral() && (p.integrands == nil || !left.Holds(p.integrands.Moves)) {
		if IsName(name) && p.isDefinition(p.Token) {
			p.values.names[name] = p.Token.Ahead()
			return p.passValue()
		}
		return p.skipValue(start.Token.Start, name+" is no integral of this job"+adviceOnLeftSide(name))
	}
	position := len(p.statements)
	if err := p.define(amplitude.Name{}, left, start.Token.Start); err != nil {
		return err
	}
	p.Token.Next()
	e := entry.Entry{Place: p.errorAt(start.Token.Start, "").place(), Name: name, Normalization: p.values.normalization, D: p.values.dimension}
	from := p.Token.Start
	right, err := p.readRightSide(&e)
	if err != nil {
		return err
	}
	if p.integrands != nil && right.Holds(p.integrands.Moves) {
		p.skip(start.Token.Start, "the value of "+name+" holds an integrand, or a master that has no value")
		return nil
	}
	if err := p.finishValue(&e, right, from); err != nil {
		return err
	}
	p.values.entries, p.values.lefts = append(p.values.entries, e), append(p.values.lefts, position)
	return nil
}

func adviceOnLeftSide(name string) string {
	if strings.Contains(name, "den(") || strings.Contains(name, "FAD[") {
		return " (an integrand needs the names in --loop-momenta)"
	}
	if IsName(name) {
		return " (an earlier line '" + name + " = …' in this file can say which integrals it is)"
	}
	return ""
}

// labelledValue reads an entry whose left side cannot be read as an expression, if the token starts one.
func (p *parser) labelledValue() (isDone bool, err error) {
	first, ahead := p.Token, p.Token.Ahead()
	if first.Kind != lexer.Name {
		return false, nil
	}
	if ahead.Kind == '=' {
		switch word := strings.ToLower(first.Text); {
		case word == "normalization" || word == "normalisation":
			p.Token = ahead.Ahead()
			return true, p.normalization()
		case ahead.Ahead().Kind == '{':
			p.Token = ahead.Ahead()
			_, err := p.element()
			return true, err
		}
		return false, nil
	}
	if p.definesMaster() {
		return p.masterDefinition()
	}
	p.Token = ahead
	end, isIndexed := p.afterIndices()
	isIntegral := p.opensIntegralOf(first.Text) || p.isFunction(first.Text)
	p.Token = first
	if !isIndexed || isIntegral || end.Kind != '=' {
		return false, nil
	}
	name := p.text[first.Start:end.PreviousEnd]
	if p.integrands != nil && p.integrands.masters[strings.Join(strings.Fields(name), "")] != nil {
		return false, nil
	}
	p.Token = end
	return true, p.skipValue(first.Start, name+" is in no family of this job")
}

// afterIndices returns the token after the integers in the brackets that open here.
func (p *parser) afterIndices() (end lexer.Lexer, ok bool) {
	end = p.Token.Ahead()
	for end.Kind == lexer.Integer || end.Kind == ',' || end.Kind == '-' || end.Kind == ';' {
		end.Next()
	}
	return end.Ahead(), p.opensArguments() && end.Kind == p.Closer()
}

// definesMaster reports whether the token starts a line such as "Fam1(1) = den(…)", as results have them.
func (p *parser) definesMaster() bool {
	ahead := p.Token.Ahead()
	name, isMaster := masterName(p.Token.Text, &ahead)
	return isMaster && ahead.Kind == '=' && p.integrands != nil && p.integrands.masters[name] == nil && p.isDefinition(ahead)
}

// isDefinition reports whether what follows a '=' has an integral or a loop momentum, and is no series.
func (p *parser) isDefinition(equals lexer.Lexer) (hasIntegral bool) {
	resume := p.Token
	p.Token = equals
	_ = p.passValue() // A fault is found again when the text is read.
	end := p.Token.Start
	p.Token = resume
	for at := equals; at.Start < end; at.Next() {
		if at.Text == "O" {
			return false
		}
		_, isMaster := p.reader.catalog.Master(at.Text)
		isCall := at.Ahead().Kind == '(' || at.Ahead().Kind == '['
		isIntegral := isMaster || isCall && (p.reader.catalog.IsFamily(at.Text) || p.reader.catalog.IsFourLoop(at.Text))
		isLoop := p.integrands != nil && slices.Contains(p.integrands.Loops, at.Text)
		hasIntegral = hasIntegral || isLoop || isIntegral
	}
	return hasIntegral
}

// leftSide reads the integrals of an entry, or a name that an earlier entry has given to them.
func (p *parser) leftSide() (algebra.Value, error) {
	definition, isNamed := p.values.names[p.Token.Text]
	if !isNamed || p.Token.Ahead().Kind != '=' {
		return p.amplitude()
	}
	equals := p.Token.Ahead()
	p.Token = definition
	left, err := p.amplitude()
	if err == nil {
		p.Token = equals
	}
	return left, err
}

func (p *parser) normalization() error {
	normalization := entry.Normalization(p.Token.Text)
	if !slices.Contains([]entry.Normalization{entry.ExpGamma, entry.GammaFunction, entry.NoFactor}, normalization) {
		return p.Expected("the normalization exp, gamma or none")
	}
	p.values.normalization = normalization
	p.Token.Next()
	return nil
}

func (p *parser) skip(start int, cause string) {
	const most = 5
	p.values.skipped++
	if p.values.skipped <= most {
		p.noteAt(start, "", "%.200s, so this entry is not used", cause)
	} else {
		p.noteAt(start, "skipped", "this entry is not used either, and later ones may not be")
	}
}

func (p *parser) skipValue(start int, cause string) error {
	p.skip(start, cause)
	return p.passValue()
}

// passValue moves from a '=' to the end of the entry, without minding what it means.
func (p *parser) passValue() error {
	depth := 0
	for p.Token.Next(); p.Token.Kind != lexer.End && (depth > 0 || !p.startsStatement()); p.Token.Next() {
		switch p.Token.Kind {
		case lexer.Invalid:
			return p.Expected("")
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		default:
		}
		if depth < 0 || depth == 0 && (p.Token.Kind == ',' || p.Token.Kind == ';' || p.Token.Kind == '=') {
			return nil
		}
	}
	if depth > 0 {
		return p.Expected("a closing bracket")
	}
	return nil
}

// finishValue gives an entry its right side and its kind.
func (p *parser) finishValue(e *entry.Entry, right algebra.Value, start int) (err error) {
	if p.Token.Kind == lexer.Invalid {
		return p.Expected("")
	}
	p.algebra.TakesBareTerms = true
	e.Right, err = p.algebra.Sums(p.algebra.Negate(right), p.reader.catalog)
	p.algebra.TakesBareTerms = false
	if err != nil {
		return p.termError(err, start)
	}
	for _, sum := range e.Right {
		for _, s := range sum.Factor.Symbols {
			if entry.IsHidden(s.Symbol) && s.Power < 0 || s.Node != nil && s.Node.Holds(func(n *amplitude.Node) bool { return entry.IsHidden(n.Text) }) {
				return p.errorAt(start, "a decimal or an O() term stands in a denominator, or under a power that is no positive integer")
			}
		}
	}
	return nil
}

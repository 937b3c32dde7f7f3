package output

import (
	"bytes"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// A script is a file for a system, with every name chosen: first the assignments, then the rules.
type script struct {
	system // a copy, with the variable filled in
	format *Format
	names  namer
	in     dim.Variable

	assignments, rules []entry
	symbols            []string          // all that must be declared, unspelt: the variable, the basis, the user's
	isSymbol           wordSet           // the same names
	spelt              map[string]string // the spelling of each of them
	families           []catalog.Family
	isUsed             map[catalog.Family]bool // the same families
	foreignHeads       wordSet                 // the functions of other programs that hold integrals
	masters            map[feynman.Master]string
	factors            *inventory
	functions          map[string]string // the spelling of each of the user's
	hasScale           bool              // in the reduction
	hasPowers          bool              // in what is written
	skipsMasters       bool              // some integral is a master, and has no rule

	// These are set if series or values are written in place of the results.
	table      *series.Table
	constants  map[zeta.Constant]string
	tableNotes []string

	// The system's frame sets the rest.
	notes            []string // sentences for the opening comment
	preamble, ending string
	assignment, rule statement
	ruleList         pair
	ruleSeparator    string
}

// An entry is one result in a script.
type entry struct {
	*amplitude.Result
	position     int // among the results
	before, left string
	frame        *statement
	isShort      bool // the left side omits numerator powers
}

func newScript(f *Format, results []amplitude.Result, table *series.Table, variable dim.Variable) (*script, error) {
	return newScriptOf(f, results, table, variable, func(s *script) error { return s.addEntries(results) })
}

// newScriptOf leaves it to a function to make the entries of the results.
func newScriptOf(f *Format, results []amplitude.Result, table *series.Table, variable dim.Variable, addEntries func(*script) error) (*script, error) {
	s := &script{system: *f.system, in: variable, table: table, spelt: map[string]string{}, masters: map[feynman.Master]string{}}
	s.format, s.foreignHeads = f, wordSet{}
	s.isSymbol, s.isUsed = wordSet{}, map[catalog.Family]bool{}
	var users userNames
	for i := range results {
		users.addStatement(results[i].Name)
		for _, term := range results[i].Terms {
			users.addFactor(term.Factor)
			s.hasScale = s.hasScale || len(term.Factor.Scale) > 0
		}
	}
	users.addInvariants(amplitude.InvariantsOf(results))
	s.hasPowers = s.hasScale
	if table != nil {
		users.addSeries(table)
		s.hasPowers = s.hasScale || table.HasScale()
	}
	s.collectMasters(results)
	builtin, own := s.elements()
	for _, integral := range own {
		users.addFamily(integral.Family)
	}
	if err := users.check(f, variable); err != nil {
		return nil, err
	}
	factors, err := users.takeInventory(f)
	if err != nil {
		return nil, err
	}
	s.nameSymbols(builtin, &users)
	s.nameFactors(factors)
	for _, integral := range own {
		s.use(integral.Family, s.masterSpelling(integral.Family))
	}
	if err := addEntries(s); err != nil {
		return nil, err
	}
	if table != nil {
		s.nameConstants()
	}
	s.frame(s)
	s.spelt[variable.String()] = s.spelt[s.symbols[0]] // The frame may have changed it.
	s.spellFactors()
	if table != nil {
		s.describeTable()
	}
	s.infix = s.inVariable(s.spelt[variable.String()])
	s.invariants = s.spelt
	s.spellMasters()
	return s, nil
}

func (s *script) addFamily(family catalog.Family) {
	if !s.isUsed[family] {
		s.isUsed[family] = true
		s.families = append(s.families, family)
	}
}

// addSymbol declares a symbol, unless that is done.
func (s *script) addSymbol(name, spelling string) {
	if !s.isSymbol[name] {
		s.isSymbol[name] = true
		s.symbols = append(s.symbols, name)
		s.spelt[name] = spelling
	}
}

func (s *script) nameSymbols(basis []feynman.Element, users *userNames) {
	s.symbols = []string{variableName(s.format.notation.Names, s.in)}
	for _, element := range basis {
		s.symbols = append(s.symbols, element.Name)
	}
	s.symbols = append(s.symbols, users.allSymbols()...)
	s.names = namer{system: &s.system, taken: wordSet{}, given: map[string]string{}}
	for _, name := range slices.Concat(s.symbols, users.targets, users.families.sorted()) {
		s.names.taken[name] = true
	}
	for _, name := range s.symbols {
		s.isSymbol[name] = true
		s.spelt[name], _ = s.spell(name, symbolRole)
	}
	variable, _ := s.format.spellVariable(s.in)
	s.spelt[s.symbols[0]], s.spelt[s.in.String()] = variable, variable
}

func (s *script) addEntries(results []amplitude.Result) error {
	ruled, unnamed := map[catalog.Integral]*amplitude.Result{}, 0
	lefts := wordSet{}
	for i := range results {
		e := entry{Result: &results[i], position: i, frame: &s.assignment}
		switch label, integral := e.Name.Label, e.Name.Integral; {
		case isTarget(e.Name):
			e.left, _ = s.spell(label, targetRole)
			s.assignments = append(s.assignments, e)
		case label != "":
			unnamed++
			e.left = s.names.own("expr" + strconv.Itoa(unnamed))
			e.before = s.remark(e.left + " is " + label + ".")
			s.assignments = append(s.assignments, e)
		case ruled[integral] == nil:
			ruled[integral] = e.Result
			s.addRules(e, lefts)
		case !bytes.Equal(appendJSONResult(nil, ruled[integral], s.in), appendJSONResult(nil, e.Result, s.in)):
			return &NameError{integral.String(), "the input gives it two different values, and only one can be its rule"}
		default:
			s.addRules(e, lefts)
		}
	}
	return nil
}

// addRules adds a rule for each spelling of the entry's integral that is not yet among the left sides.
func (s *script) addRules(e entry, lefts wordSet) {
	integral := e.Name.Integral
	for _, spelling := range s.spellings(e.Name) {
		s.use(integral.Family, spelling)
		if !s.isForReading && isMaster(e.Result) && spelling == s.masterSpelling(integral.Family) {
			s.skipsMasters = true
			continue
		}
		e.left = s.spellAs(integral, spelling)
		e.frame = &s.rule
		e.isShort = spelling.Omitted > 0
		if !lefts[e.left] {
			lefts[e.left] = true
			s.rules = append(s.rules, e)
		}
	}
}

// hasRuleList reports whether to define the list of rules. An empty input gives an empty list.
func (s *script) hasRuleList() bool {
	return len(s.rules) > 0 || s.skipsMasters || len(s.assignments) == 0
}

// listName returns the name of the list of rules.
func (s *script) listName() string {
	if !s.hasRuleList() {
		return ""
	}
	return s.names.own("reductions")
}

func (s *script) spellHead(family catalog.Family) string {
	if catalog.IsOwn(family) {
		spelling, _ := s.spell(family.Name(), familyRole)
		return spelling
	}
	if s.head != nil {
		return s.head(s, family)
	}
	return s.names.own(family.Name())
}

// heads lists the spellings of the families, each once.
func (s *script) heads() []string {
	set := maps.Clone(s.foreignHeads)
	for _, family := range s.families {
		set[s.spellHead(family)] = true
	}
	if s.factors != nil && !s.factors.isForm() { // FORM has its own declarations for these.
		for _, function := range s.functions {
			set[function] = true
		}
	}
	return set.sorted()
}

func (s *script) indices(integral catalog.Integral) []string {
	var texts []string
	for _, n := range integral.Written() {
		texts = append(texts, s.spellLinear(n))
	}
	return texts
}

func (s *script) spellLinear(e dim.Exponent) string {
	if e.Halves == 0 {
		return strconv.Itoa(e.Whole)
	}
	speller := strings.NewReplacer(s.in.String(), s.spelt[s.in.String()], "*", s.times)
	if s.table == nil || otherCenter(s.table) == "" {
		return speller.Replace(e.Format(s.in))
	}
	atCenter := e.At(s.table.Around)
	if atCenter.IsInt() {
		return speller.Replace(exponentIn(e, &s.table.Request))
	}
	// Some systems would take a quotient of two integers for a floating-point number.
	slope := new(big.Int).Mul(atCenter.Denom(), big.NewInt(int64(-e.Halves)))
	return speller.Replace(fmt.Sprintf("(%s)/%v", linearText(slope, new(big.Rat).SetInt(atCenter.Num())), atCenter.Denom()))
}

func (s *script) spellPower(symbol string, power int) string {
	return string(s.appendExponent([]byte(s.spelt[symbol]), power))
}

func (s *script) spellScale(p feynman.ScalePower) string {
	base := strconv.FormatInt(p.Base.Numerator, 10)
	switch symbol := p.Base.Symbol; {
	case symbol == "":
		base = s.exact.around(base)
	case base == "1" || base == "-1":
		base = strings.TrimSuffix(base, "1") + s.spellPower(symbol, p.Base.Power)
	default:
		base += s.times + s.spellPower(symbol, p.Base.Power)
	}
	if p.Base.Denominator != 1 {
		base += fmt.Sprint("/", p.Base.Denominator)
	}
	if s.symbolicPower != nil {
		return s.symbolicPower(s, base, s.spellExponent(p.Exponent))
	}
	return roundBrackets.around(base) + s.negativePower.around(s.spellExponent(p.Exponent))
}

// appendScale multiplies what dst ends with by a scale.
func (s *script) appendScale(dst []byte, scale feynman.Scale) []byte {
	for _, p := range scale {
		dst = append(dst, s.times...)
		dst = append(dst, s.spellScale(p)...)
	}
	return dst
}

func (s *script) layout() layout {
	var header strings.Builder
	for _, note := range slices.Concat(s.heading(), s.tableNotes, s.notes, s.names.changes) {
		header.WriteString(s.remark(note))
	}
	l := layout{header: header.String() + s.preamble, footer: s.ending}
	entries := slices.Concat(s.assignments, s.rules)
	if s.hasRuleList() {
		l.footer = s.ruleList.close + s.ending
		if len(s.rules) == 0 {
			l.header += s.ruleList.open
		} else {
			first := &entries[len(s.assignments)]
			first.before = s.ruleList.open + first.before
		}
	}
	l.entries = len(entries)
	l.appendEntry = func(dst []byte, i int) []byte {
		start := len(dst) + len(entries[i].before)
		dst = s.appendEntry(dst, &entries[i])
		if s.refit != nil {
			dst = append(dst[:start], s.refit(string(dst[start:]))...)
		}
		dst = appendIf(dst, i >= len(s.assignments) && i < len(entries)-1, s.ruleSeparator)
		return append(dst, '\n')
	}
	return l
}

// appendEntry appends a statement, with a line for each term.
func (s *script) appendEntry(dst []byte, e *entry) []byte {
	dst = append(dst, e.before+e.frame.open+e.left+e.frame.between...)
	if s.table != nil {
		dst = s.appendSeries(dst, &s.table.Results[e.position], s.firstLineEnd+"\n    ", s.lineEnd+"\n  + ")
		return append(dst, e.frame.close...)
	}
	if len(e.Terms) == 0 {
		return append(dst, s.exact.around("0")+e.frame.close...)
	}
	dst = append(dst, s.firstLineEnd+"\n    "...)
	if s.sum != nil {
		dst = s.sum(s, dst, e.Terms)
		return append(dst, e.frame.close...)
	}
	dst = s.appendTerms(dst, e.Terms, s.coefficient)
	return append(dst, e.frame.close...)
}

func (s *script) appendTerms(dst []byte, terms []amplitude.ResultTerm, coefficient coefficientWriter) []byte {
	plus := s.lineEnd + "\n  + "
	return s.appendGrouped(dst, 0, len(terms), plus, func(dst []byte, from, to int) []byte {
		for i := from; i < to; i++ {
			dst = s.appendTerm(appendIf(dst, i > from, plus), &terms[i], coefficient)
		}
		return dst
	})
}

func (s *script) appendTerm(dst []byte, term *amplitude.ResultTerm, coefficient coefficientWriter) []byte {
	master := s.masters[term.Master]
	dst = s.appendMultiplier(dst, term, coefficient)
	dst = appendIf(dst, master != "", s.times)
	return append(dst, master...)
}

// appendMultiplier appends a term without its master.
func (s *script) appendMultiplier(dst []byte, term *amplitude.ResultTerm, coefficient coefficientWriter) []byte {
	return s.appendFactorOfTerm(s.appendOperand(dst, term.Coefficient, coefficient), term.Factor)
}

// appendOperand appends a coefficient as a factor of a product.
func (s *script) appendOperand(dst []byte, c amplitude.Coefficient, write coefficientWriter) []byte {
	if write != nil {
		return write(s, dst, c)
	}
	dst = s.appendCoefficient(append(dst, '('), c)
	return append(dst, ')')
}

// hasCoefficients reports whether rational functions are written, as they are in all but series without invariants.
func (s *script) hasCoefficients() bool { return s.table == nil || s.table.OpenInvariants() != nil }

// coefficients yields the rational functions that are written.
func (s *script) coefficients(yield func(amplitude.Coefficient) bool) {
	for _, e := range slices.Concat(s.assignments, s.rules) {
		if s.table == nil {
			for _, term := range e.Terms {
				if !yield(term.Coefficient) {
					return
				}
			}
			continue
		}
		for _, term := range s.table.Results[e.position].Terms {
			if !term.Rational.IsZero() && !yield(term.Rational) {
				return
			}
		}
	}
}

// appendFactorOfTerm multiplies what dst ends with by symbols and a scale.
func (s *script) appendFactorOfTerm(dst []byte, factor *amplitude.Factor) []byte {
	for _, p := range factor.Symbols {
		dst = append(dst, s.times...)
		dst = append(dst, s.spellFactor(p)...)
	}
	return s.appendScale(dst, factor.Scale)
}

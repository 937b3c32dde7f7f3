package input

import (
	"cmp"
	"errors"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
	"github.com/grinder-ff/grinder-ff/internal/read/termmap"
)

// integrands is what a parser keeps if there are loop momenta. A large amplitude repeats a few scalar products
// and propagators over and over, so each is worked out once.
type integrands struct {
	*termmap.Mapper
	products  map[[2]string]termmap.Scalar
	brackets  map[string]termmap.Scalar  // by their text, without the closing bracket
	calls     map[string]termmap.Scalar  // by their text, from the name on
	masters   map[string]termmap.Scalar  // by their names
	integrals map[string][]amplitude.Sum // of the masters that have stood in a product
	head      string                     // the function of the first scalar product that is written as one
	// The statements at these positions get their sums once the source has been read.
	waiting   []*termmap.Statement
	positions []int
}

func newIntegrands(mapper *termmap.Mapper) *integrands {
	if mapper == nil {
		return nil
	}
	return &integrands{
		Mapper: mapper, products: map[[2]string]termmap.Scalar{},
		brackets: map[string]termmap.Scalar{}, calls: map[string]termmap.Scalar{}, masters: map[string]termmap.Scalar{},
		integrals: map[string][]amplitude.Sum{},
	}
}

func (p *parser) scalar(sum termmap.Scalar) algebra.Value {
	p.carried++
	p.integrands.Meet(sum)
	return p.algebra.FromPlain(sum)
}

// namedScalar reads a scalar product or a propagator from after its first name, if that starts one.
func (p *parser) namedScalar(name *lexer.Token) (value algebra.Value, isScalar bool, err error) {
	switch {
	case p.Token.Kind == '.':
		return p.productOfNames(name)
	case !p.opensArguments():
		return nil, false, nil
	case name.Text == "den":
		value, err = p.remembered(name, p.formFunction)
	case name.Text == "cut" && !p.reader.catalog.IsFamily(name.Text):
		value, err = p.remembered(name, p.cutLine)
	case termmap.IsHead(name.Text) && !p.reader.catalog.IsFamily(name.Text):
		value, err = p.remembered(name, p.foreignScalar)
	default:
		value, isScalar = p.definedMaster(name)
		return value, isScalar, nil
	}
	return value, true, err
}

// productOfNames reads the rest of a.b, unless more follows that belongs to b.
func (p *parser) productOfNames(left *lexer.Token) (value algebra.Value, isScalar bool, err error) {
	ahead := p.Token.Ahead()
	right := ahead.Token
	ahead.Next()
	if right.Kind != lexer.Name || ahead.Kind == '.' || ahead.Kind == '[' || ahead.Kind == '(' && !ahead.Spaced {
		return nil, false, nil
	}
	names := [2]string{left.Text, right.Text}
	sum, known := p.integrands.products[names]
	if !known {
		for _, name := range names {
			if err := CheckName(p.reader.catalog, name); err != nil {
				return nil, true, p.errorAt(left.Start, "%.60s cannot be a vector: %v", name, err)
			}
		}
		product := amplitude.NewNode(amplitude.DotNode, amplitude.Leaf(amplitude.SymbolNode, left.Text), amplitude.Leaf(amplitude.SymbolNode, right.Text))
		sum, err = p.integrands.Product(product)
		if err != nil {
			return nil, true, p.errorAt(left.Start, "%v", err)
		}
		p.integrands.products[names] = sum
	}
	p.Token = ahead
	return p.scalar(sum), true, nil
}

// remembered reads a call from after its name, or skips it if the same text has been read before.
func (p *parser) remembered(name *lexer.Token, read func(*lexer.Token) (algebra.Value, error)) (algebra.Value, error) {
	end := p.closingOffset()
	text := p.text[name.Start:end]
	if sum, known := p.integrands.calls[text]; known {
		p.Token.End = end
		p.Token.Next()
		return p.scalar(sum), nil
	}
	value, err := read(name)
	if err == nil && p.Token.PreviousEnd == end && value.Holds(p.integrands.Moves) {
		if sum, isPlain := value.Plain(); isPlain {
			p.integrands.calls[text] = sum
		}
	}
	return value, err
}

// closingOffset guesses where the brackets end that open at the token. It gives up soon, and returns their start.
func (p *parser) closingOffset() int {
	const farthest = 2000
	depth := 0
	for i := p.Token.Start; i < min(len(p.text), p.Token.Start+farthest); i++ {
		switch p.text[i] {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return p.Token.Start
}

// foreignScalar reads one of LiteRed's or FeynCalc's scalar products or propagators, from after its name.
func (p *parser) foreignScalar(name *lexer.Token) (algebra.Value, error) {
	call, err := p.readFactor(func(r *factorReader) (*amplitude.Node, error) { return r.call(name) })
	if err != nil {
		return nil, err
	}
	if !strings.HasSuffix(name.Text, "FAD") && name.Text != "FeynAmpDenominator" {
		return p.productOrFactor(call, name.Start)
	}
	propagators, err := p.integrands.Propagators(call)
	if err != nil {
		return nil, p.errorAt(name.Start, "%v", err)
	}
	product := p.algebra.Integer("1")
	for _, propagator := range propagators {
		product = p.algebra.Multiply(product, p.algebra.Power(p.scalar(propagator.Base), -propagator.Power))
	}
	return p.checked(product, name.Start)
}

// cutLine reads the arguments of cut. Without a loop momentum it is a function like any other.
func (p *parser) cutLine(name *lexer.Token) (algebra.Value, error) {
	call, err := p.readFactor(func(r *factorReader) (*amplitude.Node, error) { return r.call(name) })
	if err != nil {
		return nil, err
	}
	if !p.integrands.HoldsLoop(call) {
		return p.carry(call), nil
	}
	line, err := p.integrands.Cut(call)
	if err != nil {
		return nil, p.errorAt(name.Start, "%v", err)
	}
	return p.scalar(line), nil
}

// productOrFactor returns a scalar product. Anything else, such as a chain of matrices, is carried along.
func (p *parser) productOrFactor(node *amplitude.Node, offset int) (algebra.Value, error) {
	if !termmap.IsProduct(node) {
		return p.carry(node), nil
	}
	sum, err := p.integrands.Product(node)
	switch {
	case err == nil:
		p.integrands.head = cmp.Or(p.integrands.head, termmap.HeadOf(node))
		return p.scalar(sum), nil
	case p.integrands.HoldsLoop(node):
		return nil, p.errorAt(offset, "%v", err)
	}
	return p.carry(node), nil
}

// asLine returns what stands from the offset up to the token as one factor, if it is linear in the scalar products.
func (p *parser) asLine(x algebra.Value, offset int) algebra.Value {
	if p.integrands == nil || !x.Holds(p.integrands.Moves) {
		return x
	}
	text := p.text[offset:p.Token.Start]
	sum, isLine := p.integrands.brackets[text]
	if !isLine {
		sum, isLine = p.integrands.Bracket(x)
		if !isLine {
			return x
		}
		p.integrands.brackets[text] = sum
	}
	return p.scalar(sum)
}

// statementSum reads the value of a statement, which starts with no loop momentum met.
func (p *parser) statementSum() (algebra.Value, error) {
	if p.integrands == nil {
		return p.Sum()
	}
	p.integrands.Begin()
	start := p.Token.Start
	value, err := p.Sum()
	if err != nil || len(p.integrands.masters) == 0 {
		return value, err
	}
	return p.withoutMasters(value, start)
}

// isIntegrand reports whether a statement's value is for the mapper. With a stated number of loops,
// a term without an integral is one that has lost all its momenta.
func (p *parser) isIntegrand(value algebra.Value) bool {
	return p.integrands != nil && (value.Holds(p.integrands.Moves) || p.integrands.LoopCount > 0 && value.HasBareTerm())
}

// integrandStatement takes a value apart for the mapper.
func (p *parser) integrandStatement(value algebra.Value, start int) (*termmap.Statement, error) {
	if value.HoldsBody(p.isBesideOperator) {
		return nil, p.errorAt(start, "a loop momentum stands beside diff or shift, whose integrand is already integrated over; move it inside")
	}
	summands, err := p.algebra.Summands(value)
	if err != nil {
		return nil, p.termError(err, start)
	}
	statement, err := p.integrands.Statement(summands)
	if err != nil {
		return nil, p.termError(err, start)
	}
	if loops := strings.Join(statement.Loops, ", "); p.integrands.LoopCount == 0 && loops != "" && len(statement.Loops) < len(p.integrands.Loops) {
		p.noteAt(start, "loops "+loops, "a statement whose only loop momenta are %s is integrated over these alone", loops)
	}
	return statement, nil
}

// defineIntegrand adds a statement whose sums are yet to come.
func (p *parser) defineIntegrand(name amplitude.Name, value algebra.Value, start int) error {
	statement, err := p.integrandStatement(value, start)
	if err != nil {
		return err
	}
	name.IsBasis = p.namesBasis(name.Label, nil)
	p.integrands.waiting = append(p.integrands.waiting, statement)
	p.integrands.positions = append(p.integrands.positions, len(p.statements))
	p.add(amplitude.Statement{Name: name})
	return nil
}

// integrate makes integrals of a value at once.
func (p *parser) integrate(value algebra.Value, start int) ([]amplitude.Sum, error) {
	statement, err := p.integrandStatement(value, start)
	if err != nil {
		return nil, err
	}
	sums, err := p.sumsOf(statement)
	if err != nil {
		return nil, p.termError(err, start)
	}
	return sums[0], nil
}

// termError places a fault at its term, or else at the start of the statement.
func (p *parser) termError(err error, start int) error {
	if fault, ok := errors.AsType[*algebra.TermError](err); ok {
		start = fault.Place
	}
	return p.errorAt(start, "%v", err)
}

// mapIntegrands gives the waiting statements their sums.
func (p *parser) mapIntegrands() error {
	if p.integrands == nil || len(p.integrands.waiting) == 0 {
		return nil
	}
	sums, err := p.sumsOf(p.integrands.waiting...)
	if err != nil {
		return p.termError(err, 0)
	}
	for i, position := range p.integrands.positions {
		p.statements[position].Sums = sums[i]
	}
	return nil
}

// sumsOf makes up families for some statements, with names that the source does not have.
func (p *parser) sumsOf(statements ...*termmap.Statement) ([][]amplitude.Sum, error) {
	mayOccur := strings.Contains(p.text, termmap.FamilyPrefix)
	return p.integrands.Map(statements, func(name string) bool { return mayOccur && strings.Contains(p.text, name) })
}

// restoreNotation writes the scalar products that are left in factors as the source writes its own.
func (p *parser) restoreNotation() {
	if p.integrands == nil {
		return
	}
	isDotted := func(left, right string) bool {
		_, asItIs := p.integrands.products[[2]string{left, right}]
		_, swapped := p.integrands.products[[2]string{right, left}]
		return asItIs || swapped
	}
	notation := termmap.Notation{Head: p.integrands.head, IsDotted: isDotted}
	for i := range p.statements {
		p.statements[i].Sums = p.integrands.InNotation(p.statements[i].Sums, notation)
	}
}

package script

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// A space gives values to the expressions of one family.
type space struct {
	*reader
	loops      []string
	kinematics momenta.Kinematics
	vectors    []string             // the loop momenta and the others
	squared    []momenta.Polynomial // the factors and the bases of powers in the current line
}

// newSpace has no rules yet. Source names the place for them in a message.
func (r *reader) newSpace(source string, loops, vectors []string) *space {
	externals := slices.DeleteFunc(slices.Clone(vectors), func(name string) bool { return slices.Contains(loops, name) })
	return &space{r, loops, momenta.NewKinematics(source, externals...), slices.Concat(loops, externals), nil}
}

// spaceOf reads the lists of a family's loop momenta and external vectors.
func (r *reader) spaceOf(source string, loops, externals *expr) (*space, error) {
	loopNames, err := r.vectorNames(loops)
	if err != nil {
		return nil, err
	}
	externalNames, err := r.vectorNames(externals)
	return r.newSpace(source, loopNames, externalNames), err
}

// family makes a line of each item. Read returns its value, and the sign of its i0 or 0.
func (s *space) family(name string, items []*expr, read func(*expr) (momenta.Polynomial, int, error)) (momenta.Family, error) {
	f := momenta.Family{Name: name, Loops: s.loops, Kinematics: &s.kinematics}
	for _, e := range items {
		s.squared = nil
		value, side, err := read(e)
		if err != nil {
			return f, err
		}
		if !value.IsScalar(s.vectors) {
			return f, e.errorf("%s mixes vectors and scalars; the vectors are %s", s.quote(e), strings.Join(s.vectors, ", "))
		}
		line := momenta.Line{Line: custom.Line{Text: s.quote(e), Place: s.place(e), Side: side}, Value: value, Squared: s.squared}
		if e.isBuilt {
			line.Text = value.String()
		}
		f.Lines = append(f.Lines, line)
	}
	return f, nil
}

// value multiplies an expression out.
func (s *space) value(e *expr) (momenta.Polynomial, error) {
	s.steps--
	switch {
	case s.steps < 0:
	case e.kind == nameToken:
		return s.named(e)
	case e.kind == integerToken && len(e.text) < 300:
		n, _ := new(big.Rat).SetString(cmp.Or(strings.TrimLeft(e.text, "0"), "0"))
		return momenta.Constant(n), nil
	case e.kind == otherToken && strings.ContainsAny(e.text[:1], "0123456789."):
		return nil, e.errorf("a floating-point number is not exact; write an integer or a fraction")
	case len(e.args) == 0:
	case e.is(productHeads...) && len(e.args) <= 2, e.is("Dot") && len(e.args) == 2:
		return s.product(e.args[0], e.args[len(e.args)-1])
	case e.is("Momentum") && (len(e.args) == 1 || e.args[1].kind == nameToken):
		return s.value(e.args[0])
	case e.is("Plus", "Times"), e.is("Divide", "Power", "Rational") && len(e.args) == 2:
		return s.combined(e)
	case e.is("Minus") && len(e.args) == 1:
		value, err := s.value(e.args[0])
		return value.Negated(), err
	}
	return nil, s.expected(e, "a sum of products of momenta, numbers and symbols")
}

func (s *space) named(e *expr) (momenta.Polynomial, error) {
	if slices.Contains(s.vectors, e.text) || e.text == imaginaryUnit {
		return momenta.Variable(e.text), nil
	}
	name := symbolName(e.text)
	if !input.IsName(name) {
		return nil, e.errorf("%.60s cannot name a symbol in results; give it a name in ASCII letters and digits", e.text)
	}
	if name != e.text && !s.invariants[name] {
		s.note(e, "%s is written %s in results and flags", e.text, name)
	}
	s.invariants[name] = true
	return momenta.ScalarOrVariable(s.values, name), nil
}

// symbolName spells \[Omega] and ω as Omega.
func symbolName(name string) string { return plainLetters.Replace(name) }

var plainLetters = strings.NewReplacer(`\[`, "", "]", "", "ω", "Omega", "λ", "Lambda", "δ", "Delta", "Δ", "CapitalDelta", "Λ", "CapitalLambda", "μ", "Mu")

func (s *space) combined(e *expr) (momenta.Polynomial, error) {
	result, err := s.value(e.args[0])
	if err != nil {
		return nil, err
	}
	for _, arg := range e.args[1:] {
		next, err := s.value(arg)
		if err != nil {
			return nil, err
		}
		s.steps -= len(result) * len(next)
		if e.is("Power") {
			s.squared = append(s.squared, result)
		} else if e.is("Times") {
			s.squared = append(s.squared, next)
		}
		result, err = combine(e.text, result, next)
		if err == nil && (e.is("Divide") && !next.IsFreeOf(s.vectors) || result.DividesBy(s.vectors)) {
			err = errors.New("division by a vector, or by a scalar product that has no rule")
		}
		if e.is("Power") {
			s.steps -= len(result) * len(result)
		}
		if s.steps < 0 {
			return nil, e.errorf("%s", tooMuchWork)
		}
		if err != nil {
			return nil, e.errorf("in %s: %v", s.quote(e), err)
		}
	}
	return result, nil
}

func combine(head string, x, y momenta.Polynomial) (momenta.Polynomial, error) {
	switch head {
	case "Plus":
		return momenta.Bounded(x.Plus(y))
	case "Times":
		return momenta.Bounded(x.Times(y))
	case "Power":
		return momenta.Raise(x, y.Number())
	}
	return momenta.Quotient(x, y)
}

const imaginaryUnit = "I"

// product returns a scalar product, with the rules so far.
func (s *space) product(a, b *expr) (momenta.Polynomial, error) {
	product := momenta.Integer(1)
	for _, factor := range []*expr{a, b} {
		value, err := s.value(factor)
		if err != nil {
			return nil, err
		}
		if !value.IsVector(s.vectors) {
			return nil, factor.errorf("%s is not a vector; those declared are %s", s.quote(factor), strings.Join(s.vectors, ", "))
		}
		s.steps -= len(product) * len(value)
		s.squared = append(s.squared, value)
		product = product.Times(value)
	}
	// FeynCalc writes −k² as the square of I·k.
	product = product.Replaced([]string{imaginaryUnit}, map[string]momenta.Polynomial{imaginaryUnit + "^2": momenta.Integer(-1)})
	product, err := momenta.Bounded(product)
	if err != nil || s.steps < 0 {
		return nil, a.errorf("the scalar product with %s is too large for a propagator", s.quote(a))
	}
	return product.Replaced(s.vectors, s.kinematics.Products), nil
}

// require adds the rule that a product of external vectors has a value.
func (s *space) require(product, value *expr) error {
	unruled := *s
	unruled.kinematics.Products = nil
	left, err := unruled.value(product)
	if err != nil {
		return err
	}
	right, err := s.value(value)
	if err != nil {
		return err
	}
	zero := left.Minus(right)
	s.steps -= len(zero) * len(s.kinematics.Products)
	switch {
	case s.steps < 0:
		return product.errorf("%s", tooMuchWork)
	case left.IsFreeOf(s.vectors) || !zero.IsFreeOf(s.loops) || !zero.IsRule(s.vectors):
		return product.errorf("expected a rule for a scalar product of external vectors, found one for %s", s.quote(product))
	case !s.kinematics.Require(zero):
		return product.errorf("the rule for %s contradicts the earlier ones", s.quote(product))
	}
	return nil
}

// requireAll adds a list of rules. Those for names must have been applied.
func (s *space) requireAll(rules []*expr) error {
	for _, rule := range rules {
		if !rule.is("Rule") || len(rule.args) != 2 {
			return s.expected(rule, "a rule for a scalar product")
		}
		if err := s.require(rule.args[0], rule.args[1]); err != nil {
			return err
		}
	}
	return nil
}

// applyRules adds a family's rules for scalar products, and returns its lines with the rules for names applied.
func (s *space) applyRules(rules, propagators *expr) ([]*expr, error) {
	items, err := s.list(rules, "rules")
	if err != nil {
		return nil, err
	}
	var forNames, forProducts []*expr
	for _, rule := range items {
		if _, isForName := symbolRules(rule); isForName {
			forNames = append(forNames, rule)
		} else if !s.isForOthers(rule) {
			forProducts = append(forProducts, rule)
		}
	}
	values, ok := symbolRules(rules.with("List", forNames...))
	if !ok {
		return nil, s.expected(rules, "a flat list of rules")
	}
	if err := s.requireAll(s.replaced(rules.with("List", forProducts...), values, 0).args); err != nil {
		return nil, err
	}
	return s.list(s.replaced(propagators, values, 0), "propagators")
}

// isForOthers reports whether a rule is for a scalar product with a vector that the family lacks.
// FeynCalc copies all rules of a process into each topology.
func (s *space) isForOthers(rule *expr) bool {
	return rule.is("Rule") && len(rule.args) == 2 && rule.args[0].is(productHeads...) &&
		!(productRule{names: namesIn(rule.args[0])}).isAbout(s.vectors)
}

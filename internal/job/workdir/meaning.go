package workdir

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// means reports whether the input is the given job, however each is spelt.
func (in *Input) means(content Content, form amplitude.Form) bool {
	own, err := in.parse(nil)
	if err != nil {
		return false
	}
	kept, given := own.Families.Names(), content.Families.Names()
	if kept.Epsilon == "" && given.Epsilon == "ep" {
		given.Epsilon = "" // The first release kept --variable ep as eps.
	}
	return kept == given && own.meaning(in.Form) == content.meaning(form)
}

// meaning is a digest that does not depend on spacing, comments, files or the order of terms.
// It is never stored, so it may change with the parser.
func (c Content) meaning(form amplitude.Form) [sha256.Size]byte {
	hash := sha256.New()
	point := newPoint()
	text := fmt.Appendf(nil, "%v %t\n", form.Variable, form.Scale)
	notation := c.Families.Notation()
	choosesMasters := needsFoundRules(c.Statements)
	for _, family := range c.Families.Own() {
		text = fmt.Appendf(text, "family %s %d\n", family.Name(), family.Loops())
		for _, line := range family.Definition.Lines {
			text = append(text, "line "+describeLine(line)+"\n"...)
		}
		for _, product := range slices.Concat(family.Definition.Gram...) {
			text = append(text, "product "+describeLine(product)+"\n"...)
		}
		text = fmt.Appendln(text, "signs", family.Definition.Positive, family.Definition.Unit)
		text = fmt.Appendln(text, "spelt", notation.Master(family))
		if choosesMasters {
			text = fmt.Appendln(text, "tops", family.Definition.TopSectors)
		}
	}
	text = fmt.Appendln(text, "masters", c.Families.Preferred(), c.Families.NamesByLines())
	for i := range c.Statements {
		s := &c.Statements[i]
		text = append(text, s.Name.String()...)
		if s.Name.Spelling != nil {
			text = fmt.Append(text, *s.Name.Spelling)
		}
		text = append(text, '\n')
		if !isListed(s) {
			text = append(text, "=\n"...)
			text = append(text, strings.Join(point.describeTerms(s), "")...)
		}
		if len(text) >= flushSize {
			hash.Write(text)
			text = text[:0]
		}
	}
	hash.Write(text)
	return [sha256.Size]byte(hash.Sum(nil))
}

// needsFoundRules reports whether there is an integral that the paper's rules do not cover.
func needsFoundRules(statements []amplitude.Statement) bool {
	for integral := range amplitude.Integrals(statements) {
		if !integral.Family.Covered(&integral.Whole, &integral.Halves) {
			return true
		}
	}
	return false
}

func describeLine(line custom.Line) string {
	if line.Unusable != "" {
		return "unusable"
	}
	terms := make([]string, len(line.Terms))
	for i, t := range line.Terms {
		terms[i] = fmt.Sprintf("%d,%d,%s,%d,%v,%v", t.Left, t.Right, t.Symbol, t.Power, t.Coefficient, t.Function)
	}
	slices.Sort(terms)
	return fmt.Sprint(terms, line.Side, line.Weight, line.Cut, line.Flow)
}

// isListed reports whether a statement is just an integral that stands for itself.
func isListed(s *amplitude.Statement) bool {
	if s.Name.Label != "" || len(s.Sums) != 1 || len(s.Sums[0].Terms) != 1 || describeFactor(&s.Sums[0].Factor) != "" {
		return false
	}
	t := &s.Sums[0].Terms[0]
	return slices.EqualFunc(t.Numerator, t.Denominator, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) &&
		t.Product.Master == feynman.Master{} && slices.Equal(t.Product.Integrals, []catalog.Integral{s.Name.Integral})
}

// A point is a value of d modulo a large prime. A coefficient's value there does not depend on how it is written.
type point struct{ d, modulus *big.Int }

func newPoint() point {
	modulus := new(big.Int).Lsh(big.NewInt(1), 255)
	digest := sha256.Sum256([]byte(magic))
	return point{new(big.Int).SetBytes(digest[:]), modulus.Sub(modulus, big.NewInt(19))}
}

// value takes a nil polynomial for 1.
func (p point) value(of poly.Poly) *big.Int {
	if of == nil {
		return big.NewInt(1)
	}
	value := new(big.Int)
	for _, c := range slices.Backward(of) {
		value.Mod(value.Add(value.Mul(value, p.d), c), p.modulus)
	}
	return value
}

// describeTerms returns a line for each product in a statement, in order.
func (p point) describeTerms(s *amplitude.Statement) (lines []string) {
	totals := map[string]*big.Int{}
	for _, sum := range s.Sums {
		factor := describeFactor(&sum.Factor)
		for _, t := range sum.Terms {
			var integrals []string
			for _, integral := range t.Product.Integrals {
				integrals = append(integrals, integral.String())
			}
			slices.Sort(integrals)
			key := strings.Join([]string{factor, strings.Join(integrals, "*"), t.Product.Master.String(), t.Restored.Format(dim.D)}, "\t")
			value, divisor := p.value(t.Numerator), p.value(t.Denominator)
			if divisor.ModInverse(divisor, p.modulus) != nil {
				value.Mul(value, divisor)
			}
			if totals[key] != nil {
				value.Add(value, totals[key])
			}
			totals[key] = value.Mod(value, p.modulus)
		}
	}
	for key, total := range totals {
		if total.Sign() != 0 {
			lines = append(lines, key+"\t"+total.Text(16)+"\n")
		}
	}
	slices.Sort(lines)
	return lines
}

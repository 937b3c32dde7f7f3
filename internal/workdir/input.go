package workdir

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/custom"
	"github.com/grinder-ff/grinder-ff/internal/input"
	"github.com/grinder-ff/grinder-ff/internal/kira"
	"github.com/grinder-ff/grinder-ff/internal/poly"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/topologies"
)

// An Input is a job as the user gave it.
type Input struct {
	Form amplitude.Form
	// Families and Kinematics are the texts of Kira's files, or empty.
	Families, Kinematics string
	// Sources are the files and arguments, in order.
	Sources []string
}

// A Content is what an Input says.
type Content struct {
	Families   []*custom.Family
	Statements []amplitude.Statement
}

func (in *Input) encode(e *encoder) {
	e.text(in.Form.Variable.String())
	e.flag(in.Form.Scale)
	e.text(in.Families)
	e.text(in.Kinematics)
	e.number(len(in.Sources))
	for _, source := range in.Sources {
		e.text(source)
	}
}

func decodeInput(d *decoder) (*Input, error) {
	variable, err := amplitude.ParseVariable(d.text())
	d.require(err == nil)
	in := &Input{Form: amplitude.Form{Variable: variable, Scale: d.flag()}, Families: d.text(), Kinematics: d.text()}
	for range d.count() {
		in.Sources = append(in.Sources, d.text())
	}
	return in, d.finish()
}

func (in *Input) parse() (c Content, err error) {
	if in.Families != "" {
		files := kira.Files{Families: "<families>"}
		if in.Kinematics != "" {
			files.Kinematics = "<kinematics>"
		}
		texts := map[string]string{files.Families: in.Families, files.Kinematics: in.Kinematics}
		definitions, err := files.ReadWith(func(path string) (string, error) { return texts[path], nil })
		if err != nil {
			return c, err
		}
		c.Families = custom.NewAll(topologies.Book(), definitions)
	}
	reader := input.NewReader(custom.Catalog(c.Families))
	for i, source := range in.Sources {
		statements, err := reader.Read(fmt.Sprintf("<source %d>", i+1), strings.NewReader(source))
		if err != nil {
			return c, err
		}
		c.Statements = append(c.Statements, statements...)
	}
	return c, nil
}

// A Fingerprint identifies what a job means, however its input is spelt.
type Fingerprint [sha256.Size]byte

func (f Fingerprint) String() string { return hex.EncodeToString(f[:]) }

// fingerprint hashes a text that docs/clusters.md defines. It must never change.
func (c Content) fingerprint(form amplitude.Form) Fingerprint {
	hash, point := sha256.New(), newPoint()
	text := fmt.Appendf(nil, "%v %t\n", form.Variable, form.Scale)
	for _, family := range c.Families {
		text = fmt.Appendf(text, "family %s %d\n", family.Name(), family.Loops())
		for _, line := range family.Definition.Lines {
			text = append(text, "line "+describeLine(line)+"\n"...)
		}
	}
	for i := range c.Statements {
		s := &c.Statements[i]
		text = append(append(text, s.Name.String()...), '\n')
		if !isListed(s) {
			text = append(append(text, "=\n"...), strings.Join(point.describeTerms(s), "")...)
		}
		if len(text) >= flushSize {
			hash.Write(text)
			text = text[:0]
		}
	}
	hash.Write(text)
	return Fingerprint(hash.Sum(nil))
}

func describeLine(line custom.Line) string {
	if line.Cut || line.Foreign != "" {
		return "unusable"
	}
	terms := make([]string, len(line.Terms))
	for i, t := range line.Terms {
		terms[i] = fmt.Sprintf("%d,%d,%s,%d,%v", t.Left, t.Right, t.Symbol, t.Power, t.Coefficient)
	}
	slices.Sort(terms)
	return strings.Join(terms, " ")
}

// isListed reports whether a statement is just an integral that stands for itself.
func isListed(s *amplitude.Statement) bool {
	if s.Name.Label != "" || len(s.Sums) != 1 || len(s.Sums[0].Terms) != 1 || describeFactor(&s.Sums[0].Factor) != "" {
		return false
	}
	t := &s.Sums[0].Terms[0]
	return slices.EqualFunc(t.Numerator, t.Denominator, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) &&
		t.Product.Master == rules.Master{} && slices.Equal(t.Product.Integrals, []amplitude.Integral{s.Name.Integral})
}

// describeFactor writes a factor as in "CF^2*xi*(-2*w)^(d - 2)". It is empty for 1.
func describeFactor(f *amplitude.Factor) string {
	return strings.Trim(f.Symbols.String()+"*"+f.Scale.Format(amplitude.D), "*")
}

// A point is a value of d modulo a large prime. A coefficient's value there does not depend on how it is written.
type point struct{ d, modulus *big.Int }

func newPoint() point {
	modulus, digest := new(big.Int).Lsh(big.NewInt(1), 255), sha256.Sum256([]byte(magic))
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
			key := strings.Join([]string{factor, strings.Join(integrals, "*"), topologies.Book().MasterName(t.Product.Master)}, "\t")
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

// partName returns the name of the folder of the part that holds these statements.
func partName(statements []int) string {
	var text []byte
	for _, n := range statements {
		text = append(strconv.AppendInt(text, int64(n), 10), '\n')
	}
	digest := sha256.Sum256(text)
	return hex.EncodeToString(digest[:8])
}

func (in *Input) equal(other *Input) bool {
	return in.Form == other.Form && in.Families == other.Families && in.Kinematics == other.Kinematics && slices.Equal(in.Sources, other.Sources)
}

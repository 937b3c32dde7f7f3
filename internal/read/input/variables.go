package input

import (
	"fmt"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
	"github.com/grinder-ff/grinder-ff/internal/read/termmap"
)

// variable returns d or ε, if that is what the name stands for.
func (p *parser) variable(name string) (variable dim.Variable, ok bool) {
	names := p.reader.catalog.Names()
	switch name {
	case "d", names.Dimension:
		return dim.D, true
	case "eps", "ep", names.Epsilon:
		p.reader.HasEpsilon = true
		return dim.Eps, true
	}
	return dim.D, false
}

// noteAt tells the user how something was read. A topic that is not empty is spoken of once in a job.
func (p *parser) noteAt(offset int, topic, format string, args ...any) {
	if topic != "" && p.reader.told[topic] {
		return
	}
	p.reader.told[topic] = true
	if p.reader.Note != nil {
		p.reader.Note(p.document.errorAt(offset, format, args...).Error())
	}
}

// noteLikelyVariable speaks of a symbol that others use for d or ε, unless that has a name already.
func (p *parser) noteLikelyVariable(name *lexer.Token) {
	const text = "%s is read as a free symbol; if it is %s, give --%s %[1]s"
	if p.integrands != nil && p.integrands.IsVector(name.Text) {
		return
	}
	switch name.Text {
	case "D", "n", "dim", "Dim", "DIM", "dd", "Dimension":
		if p.reader.catalog.Names().Dimension == "" {
			p.noteAt(name.Start, name.Text, text, name.Text, "the dimension", "dimension")
		}
	case "Epsilon", "epsilon", "varepsilon", "e", "Eps", "EPS", "Ep", "EP", "epsi":
		if epsilon := p.reader.catalog.Names().Epsilon; epsilon == "" || epsilon == "ep" {
			p.noteAt(name.Start, name.Text, text, name.Text, "the eps of d = 4 - 2*eps", "epsilon")
		}
	}
}

// noteConstant speaks of a name that is read as a number, though it would also do for a symbol.
func (p *parser) noteConstant(name *lexer.Token) {
	if amplitude.MayBePlain(name.Text) && !p.reader.catalog.Names().PlainSymbols {
		p.noteAt(name.Start, name.Text, "%s is read as the mathematical constant; if it is a free symbol, give --plain-symbols", name.Text)
	}
}

// noteLikelyProduct speaks of a call such as CF(1 - xi), in which a '*' may have been forgotten.
func (p *parser) noteLikelyProduct(name *lexer.Token, call *amplitude.Node) {
	const most = 20 // Each note costs a pass over the text.
	isKnown := call.Function() != amplitude.UnknownFunction || strings.HasSuffix(name.Text, "_")
	topic := name.Text + "("
	if p.isLog || call.Square || len(call.Parts) != 1 || isKnown || p.reader.told[topic] || p.reader.doubtedCalls == most {
		return
	}
	p.reader.doubtedCalls++
	p.noteAt(name.Start, topic, "%.40s(…) is read as a function; for a product, write '*' before the bracket", name.Text)
}

// noteFourDimensional speaks of FeynCalc's Momentum[k] and SP[k, q], which have four dimensions there, in an integrand.
func (p *parser) noteFourDimensional(name *lexer.Token, call *amplitude.Node) {
	switch {
	case p.reader.Integrands == nil:
	case name.Text == "SP" && termmap.IsProduct(call):
		p.noteAt(name.Start, "SP[", "SP[…] has four dimensions in FeynCalc, but is read as SPD[…]; "+
			"the two are equal if the external vectors have only four components")
	case name.Text == "Momentum" && len(call.Parts) == 1:
		p.noteAt(name.Start, "Momentum[", "Momentum[…] without D has four dimensions in FeynCalc, but is read as Momentum[…, D]; "+
			"the result differs if the four-dimensional part of a loop momentum is meant")
	}
}

// feynCalcHeads are functions that only FeynCalc has.
var feynCalcHeads = map[string]bool{
	"GLI": true, "SPD": true, "FVD": true, "MTD": true, "GAD": true, "GSD": true,
	"LorentzIndex": true, "DiracGamma": true, "Momentum": true, "SUNIndex": true, "SUNFIndex": true, "SMP": true,
	"FAD": true, "SFAD": true, "GFAD": true, "FeynAmpDenominator": true, "DiracTrace": true, "SUNTF": true,
}

// feynCalcOffset returns where the text first calls a function of FeynCalc's, or −1.
func (p *parser) feynCalcOffset() int {
	isMentioned := false
	for head := range feynCalcHeads {
		isMentioned = isMentioned || strings.Contains(p.text, head)
	}
	for ahead := p.Token; isMentioned && ahead.Kind != lexer.End; {
		ahead.Unquote()
		name := ahead.Token
		if name.Kind == lexer.Invalid {
			break
		}
		ahead.Next()
		if ahead.Kind == '[' && feynCalcHeads[name.Text] && !p.reader.catalog.IsFamily(name.Text) {
			return name.Start
		}
	}
	return -1
}

// adoptFeynCalc gives D and Epsilon FeynCalc's meaning if the text has its notation, unless the user said otherwise.
func (p *parser) adoptFeynCalc() error {
	offset := p.feynCalcOffset()
	if offset < 0 {
		return nil
	}
	families := p.reader.catalog
	names := families.Names()
	var adopted []string
	for _, v := range []struct {
		declared            *string
		name, flag, meaning string
	}{
		{&names.Dimension, "D", "dimension", "the dimension"},
		{&names.Epsilon, "Epsilon", "epsilon", "(4 - d)/2"},
	} {
		if *v.declared != "" || CheckName(families, v.name) != nil || IsInvariant(families, v.name) {
			continue
		}
		if p.reader.told[v.name] {
			return p.errorAt(offset, "in FeynCalc's notation %s is %s, but earlier input has it as a free symbol; give --%s %[1]s", v.name, v.meaning, v.flag)
		}
		*v.declared = v.name
		adopted = append(adopted, fmt.Sprintf("%s is %s (--%s changes that)", v.name, v.meaning, v.flag))
	}
	if len(adopted) > 0 {
		families.SetNames(names)
		p.noteAt(offset, "", "this is FeynCalc's notation, so %s", strings.Join(adopted, ", and "))
	}
	return nil
}

package workdir

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// This file has the stored form of exact results. It depends on the results alone, and not on how they were found.

// encodeExact writes the result of each sum.
func encodeExact(e *encoder, sums []sumName, results []engine.Result) {
	places := map[feynman.Master]int{}
	for _, result := range results {
		for i := range result.Terms {
			places[result.Terms[i].Master] = 0
		}
	}
	e.number(len(places))
	for i, master := range slices.SortedFunc(maps.Keys(places), feynman.Master.Compare) {
		places[master] = i
		encodeMaster(e, master)
	}

	factors := univariate.FactorsOf(func(yield func(univariate.Function) bool) {
		for _, result := range results {
			for i := range result.Terms {
				if !yield(univariate.Function(result.Terms[i].Coefficient)) {
					return
				}
			}
		}
	})
	e.number(len(factors.List()))
	for _, factor := range factors.List() {
		encodePolynomial(e, factor)
	}

	var powers []residue.Power
	for i, result := range results {
		e.number(sums[i].statement)
		e.text(sums[i].factor)
		e.number(len(result.Terms))
		for _, term := range result.Terms {
			f := univariate.Function(term.Coefficient)
			powers = factors.AppendPowers(powers[:0], f)
			e.number(places[term.Master])
			encodePowers(e, powers)
			encodePolynomial(e, f.Content())
			encodePolynomial(e, f.Numerator())
		}
	}
}

func encodeMaster(e *encoder, master feynman.Master) {
	count := 0
	for range master.Factors() {
		count++
	}
	e.number(count)
	for element, power := range master.Factors() {
		e.signed(int64(power))
		integral, isIntegral := catalog.IntegralOf(element)
		if !isIntegral {
			e.text(element.Name)
			e.number(0)
			continue
		}
		e.text(integral.Family.Name())
		indices := integral.Written()
		e.number(len(indices))
		for _, n := range indices {
			e.signed(int64(n.Whole))
		}
	}
}

func encodePowers(e *encoder, powers []residue.Power) {
	e.number(len(powers))
	for _, p := range powers {
		e.number(int(p.Factor))
		e.number(int(p.Exponent))
	}
}

func encodePolynomial(e *encoder, p wide.Row) {
	e.number(p.Len())
	e.number(p.Width())
	for _, word := range p.Words() {
		e.word(word)
	}
	if len(e.data) >= flushSize {
		e.flush()
	}
}

// An exactDecoder reads what encodeExact wrote. It cuts the lists of many coefficients from a few large arrays.
type exactDecoder struct {
	*decoder
	masters []feynman.Master
	factors *univariate.Factors
	powers  []residue.Power
	words   []uint64
}

// decodeExact returns the result of each sum, and the factors that they are made of.
func decodeExact(body *decoder, families *catalog.Catalog, sums []sumName) ([]engine.Result, *univariate.Factors, error) {
	d := &exactDecoder{decoder: body}
	for i := range d.count() {
		d.masters = append(d.masters, d.master(families))
		d.require(i == 0 || d.masters[i-1].Compare(d.masters[i]) < 0)
	}
	var list []wide.Row
	for range d.count() {
		factor := d.polynomial()
		d.require(factor.Len() > 1)
		list = append(list, factor)
	}
	var inOrder bool
	d.factors, inOrder = univariate.NewFactors(list)
	if !inOrder {
		return nil, nil, errMalformed
	}
	results := make([]engine.Result, len(sums))
	for i, name := range sums {
		if stored := (sumName{d.number(), d.text()}); stored != name && !d.failed {
			return nil, nil, errStale // An earlier release has named the sums in another way.
		}
		results[i].Terms = d.terms()
	}
	return results, d.factors, d.finish()
}

func (d *exactDecoder) master(families *catalog.Catalog) (product feynman.Master) {
	for range d.count() {
		power := int(d.signed())
		name := d.text()
		indices := make([]int, d.count())
		for i := range indices {
			indices[i] = int(d.signed())
		}
		factor, known := families.Master(name)
		if len(indices) > 0 {
			integral, err := families.Integral(name, indices, make([]int, len(indices)))
			if known = err == nil; known {
				factor = catalog.MasterOf(integral)
			}
		}
		d.require(known)
		product = product.Times(factor, power)
	}
	return product
}

func (d *exactDecoder) terms() []engine.Term {
	terms := make([]engine.Term, d.below(len(d.masters)+1))
	last := -1
	for i := range terms {
		master := d.below(len(d.masters))
		d.powers = d.decoder.powers(d.powers, len(d.factors.List()))
		content := d.polynomial()
		numerator := d.polynomial()
		d.require(master > last && content.Len() <= 1 && numerator.Len() > 0)
		if d.failed {
			return nil
		}
		f := d.factors.Function(numerator, content, slices.Clip(d.powers))
		terms[i] = engine.Term{Master: d.masters[master], Coefficient: reconstruct.Function(f)}
		last = master
	}
	return terms
}

func (d *exactDecoder) polynomial() wide.Row {
	terms := d.count()
	width := d.count()
	d.require((terms == 0) == (width == 0) && width <= len(d.data)/max(terms, 1))
	data := d.take(8 * terms * width)
	if len(data) == 0 {
		return wide.Row{}
	}
	words := room(d.words, terms*width)[:terms*width]
	for i := range words {
		words[i] = binary.LittleEndian.Uint64(data[8*i:])
	}
	d.words = words
	p := wide.NewRow(slices.Clip(words), width)
	d.require(p.At(terms-1).BitLen() > 0)
	// A sign on a zero would pass the check, and show in the output.
	for i := range terms {
		if words[i*width] == 0 || width == 1 && words[i]<<1 == 0 {
			d.require(!p.At(i).Negative() || p.At(i).BitLen() > 0)
		}
	}
	return p
}

package merging

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// newLevel takes the results of the wanted integrals, and then of the masters' derivatives. It keeps the masters that the
// wanted integrals need.
func newLevel(d *deformation, masters []feynman.Indices, results [][]engine.OpenTerm) *level {
	ofWanted, ofMasters := results[:len(d.wanted)], results[len(d.wanted):]
	isNeeded := make([]bool, len(masters))
	var need func(terms []engine.OpenTerm)
	need = func(terms []engine.OpenTerm) {
		for _, t := range terms {
			if rank := rankOf(t.Master); !isNeeded[rank] {
				isNeeded[rank] = true
				need(ofMasters[rank])
			}
		}
	}
	need(slices.Concat(ofWanted...))

	w := &systemWriter{columns: make([]int, len(masters))}
	l := &level{system: &w.system}
	for rank, n := range masters {
		if isNeeded[rank] {
			w.columns[rank], l.masters = len(l.masters), append(l.masters, n)
		}
	}
	for rank, terms := range ofMasters {
		if isNeeded[rank] {
			w.system.Derivatives = append(w.system.Derivatives, w.row(terms))
		}
	}
	for i, terms := range ofWanted {
		w.system.Wanted = append(w.system.Wanted, transport.Wanted{Operation: d.wanted[i].operation, Row: w.row(terms)})
	}
	w.system.Start, w.system.Degree = d.chooseStart(w.system.Factors), d.degree
	return l
}

// A systemWriter turns results in d and x into the rows of a system.
type systemWriter struct {
	columns []int // by the rank of a master
	factors []multivariate.Polynomial
	system  transport.System
}

func (w *systemWriter) row(terms []engine.OpenTerm) (row transport.Row) {
	for _, t := range terms {
		entry := w.entry(t.Coefficient)
		entry.Column = w.columns[rankOf(t.Master)]
		row = append(row, entry)
	}
	return row
}

func (w *systemWriter) entry(f multivariate.Function) transport.Entry {
	e := transport.Entry{Numerator: byPowers(f.Numerator()), Divisor: poly.New(1)}
	for e.Numerator[0].IsZero() {
		e.Numerator, e.Shift = e.Numerator[1:], e.Shift+1
	}
	if content := f.Content(); content.Len() > 0 {
		e.Divisor = poly.Poly{content.At(0).Big()}
	}
	for _, p := range f.Powers() {
		switch factor := byPowers(*p.Factor); {
		case len(factor) == 1:
			e.Divisor = e.Divisor.Mul(factor[0].Pow(p.Exponent))
		case factor[0].IsZero():
			e.Shift -= p.Exponent
		default:
			if !slices.ContainsFunc(w.factors, p.Factor.Equal) {
				w.factors, w.system.Factors = append(w.factors, *p.Factor), append(w.system.Factors, factor)
			}
			e.Denominator = append(e.Denominator, transport.Power{Factor: slices.IndexFunc(w.factors, p.Factor.Equal), Exponent: p.Exponent})
		}
	}
	return e
}

// byPowers sorts a polynomial in d and x by the powers of x.
func byPowers(p multivariate.Polynomial) transport.Polynomial {
	sorted := make(transport.Polynomial, p.Degree(1)+1)
	for term := range p.Terms() {
		inD := &sorted[p.Exponent(term, 1)]
		for len(*inD) <= p.Exponent(term, 0) {
			*inD = append(*inD, new(big.Int))
		}
		(*inD)[p.Exponent(term, 0)] = p.Coefficient(term).Big()
	}
	return sorted
}

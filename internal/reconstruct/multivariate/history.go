package multivariate

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// images is a list of fractions modulo several primes. The last fraction is 1, as a lift asks.
type images struct {
	fields   []ff.Field
	residues [][]ff.Element
}

func (m *images) add(field ff.Field, residues []ff.Element) {
	m.fields, m.residues = append(m.fields, field), append(m.residues, residues)
}

// A history is the images of one function that agree on its denominator and its terms. An unlucky prime can only hide
// a term or a factor. So an image that has no others joins the history, and any other starts a new one.
type history struct {
	powers    []Power
	exponents []uint16
	images
	tested  int  // the number of first images that the box has confirmed
	stale   bool // whether the function has shown a term or a factor that the history lacks
	misfits int

	chart  *chart // with target, how later primes are sampled
	target *target
}

func (h *history) terms() int { return len(h.residues[0]) - 1 }

// join adds an image, unless it does not belong here.
func (h *history) join(field ff.Field, f Fraction, variables int) bool {
	if len(h.fields) == 0 || slices.Contains(h.fields, field) || !slices.Equal(h.powers, f.Powers) {
		return false
	}
	if slices.Equal(h.exponents, f.Exponents) {
		h.add(field, append(f.Residues, 1))
		return true
	}
	padded := make([]ff.Element, h.terms(), h.terms()+1)
	for i := range padded {
		if len(f.Residues) > 0 && slices.Equal(h.exponents[i*variables:][:variables], f.Exponents[:variables]) {
			padded[i], f.Residues, f.Exponents = f.Residues[0], f.Residues[1:], f.Exponents[variables:]
		}
	}
	if len(f.Residues) > 0 {
		return false
	}
	h.add(field, append(padded, 1))
	return true
}

// take adds an image whose denominator and terms were found afresh.
func (h *history) take(field ff.Field, f Fraction, variables int) {
	if !h.join(field, f, variables) {
		*h = history{powers: f.Powers, exponents: f.Exponents, misfits: h.misfits}
		h.add(field, append(f.Residues, 1))
	}
	h.stale = false
}

// reject drops a wrong image, and with the first all that rest on its terms.
func (h *history) reject(image int) {
	if image == 0 {
		*h = history{misfits: h.misfits}
	} else {
		h.fields, h.residues = slices.Delete(h.fields, image, image+1), slices.Delete(h.residues, image, image+1)
	}
	h.misfit()
}

func (h *history) misfit() {
	h.stale = true
	h.misfits++
}

// fraction returns one of the images.
func (h *history) fraction(function, image int) Fraction {
	return Fraction{function, h.powers, h.exponents, slices.Clip(h.residues[image][:h.terms()])}
}

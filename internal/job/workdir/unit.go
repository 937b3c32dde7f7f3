package workdir

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
)

const (
	// mostPoles bounds the degree of a stored product of linear factors, far above what can be reconstructed.
	mostPoles = 1 << 16
	// factorLimit bounds the coefficients of a linear factor, so that they are below every prime.
	factorLimit = 1 << 62
)

// A sumName is how a unit names a sum: by its statement's position in the input, and by its factor.
type sumName struct {
	statement int
	factor    string
}

// describeFactor writes a factor as in "CF^2*xi*(-2*w)^(d - 2)". It is empty for 1.
func describeFactor(f *amplitude.Factor) string {
	return strings.Trim(f.Symbols.String()+"*"+f.Scale.Format(dim.D), "*")
}

func sumNames(p part, batch *engine.Batch) []sumName {
	names := make([]sumName, 0, len(batch.Sums))
	for i, sums := range batch.Sums {
		for k := range sums {
			names = append(names, sumName{p.statements[i], describeFactor(&sums[k].Factor)})
		}
	}
	return names
}

// A layout ties the names in a part's units to the functions of one walk. It alone depends on the rules.
type layout struct {
	sums      []sumName
	masters   []string
	places    []int32 // see engine.Stored.Places
	functions int
	bySum     map[sumName]int // made when it is first needed
	former    map[sumName]formerSum
}

func newLayout(p part, batch *engine.Batch, reduction *engine.Stored) *layout {
	l := &layout{sums: sumNames(p, batch), places: reduction.Places(), functions: reduction.Solver.Functions(), former: formerSums(p, batch)}
	for _, master := range reduction.Masters() {
		l.masters = append(l.masters, master.String())
	}
	return l
}

func (l *layout) placesOf(sum int) []int32 { return l.places[sum*len(l.masters):][:len(l.masters)] }

// encode writes what follows a unit's heading.
func (l *layout) encode(e *encoder, m *residue.Image) {
	isStored := func(place int32) bool {
		return place >= 0 && !m.Fractions[place].Absent() && (m.Fractions[place].Terms > 0 || !m.Complete)
	}
	// The tables hold only what is used, since the rest depends on the rules.
	factors := make(renumbering, len(m.Factors))
	masters := make(renumbering, len(l.masters))
	for i := range m.Fractions {
		for _, p := range m.Fractions[i].Poles {
			factors[p.Factor] = 1
		}
	}
	for sum := range l.sums {
		for master, place := range l.placesOf(sum) {
			if masters[master] == 0 && isStored(place) {
				masters[master] = 1
			}
		}
	}
	e.flag(m.Complete)
	factors.encode(e, func(i int) {
		e.signed(m.Factors[i].A)
		e.signed(m.Factors[i].B)
	})
	masters.encode(e, func(i int) { e.text(l.masters[i]) })

	var stored []int
	for sum, name := range l.sums {
		places := l.placesOf(sum)
		stored = stored[:0]
		for master, place := range places {
			if isStored(place) {
				stored = append(stored, master)
			}
		}
		if len(stored) == 0 {
			continue
		}
		e.number(name.statement)
		e.text(name.factor)
		e.number(len(stored))
		for _, master := range stored {
			e.number(masters[master])
			encodeFraction(e, &m.Fractions[places[master]], factors)
		}
	}
}

// A renumbering first marks the entries of a table that are used, and then holds their positions among those.
type renumbering []int

// encode writes the marked entries as a list, and numbers them.
func (r renumbering) encode(e *encoder, entry func(i int)) {
	var used []int
	for i, mark := range r {
		r[i] = len(used)
		if mark != 0 {
			used = append(used, i)
		}
	}
	e.number(len(used))
	for _, i := range used {
		entry(i)
	}
}

func encodeFraction(e *encoder, f *residue.Fraction, factors renumbering) {
	e.number(len(f.Poles))
	for _, p := range f.Poles {
		e.number(factors[p.Factor])
		e.number(int(p.Exponent))
	}
	e.number(f.Terms)
	e.number(f.Rest())
	e.residues(f.Residues[:len(f.Residues)-1])
}

// decode reads what follows a unit's heading. It passes over the coefficients that the walk shows to be 0.
func (l *layout) decode(d *decoder, prime int) (residue.Image, error) {
	if l.bySum == nil {
		l.bySum = make(map[sumName]int, len(l.sums))
		for i, name := range l.sums {
			l.bySum[name] = i
		}
	}
	m := residue.Image{Prime: prime, Complete: d.flag(), Fractions: make([]residue.Fraction, l.functions)}
	for range d.count() {
		factor := dim.Linear{A: d.signed(), B: d.signed()}
		d.require(factor.A > -factorLimit && factor.B > 0 && max(factor.A, factor.B) < factorLimit)
		m.Factors = append(m.Factors, factor)
	}
	masters := make([]int, d.count())
	for i := range masters {
		masters[i] = slices.Index(l.masters, d.text())
	}
	field := ff.Prime(prime)
	fractions := fractionDecoder{decoder: d, factors: len(m.Factors), modulus: field.Modulus()}
	for len(d.data) > 0 {
		name := sumName{d.number(), d.text()}
		sum, known := l.bySum[name]
		isNegated := false
		if former, isFormer := l.former[name]; isFormer && !known {
			sum, known, isNegated = former.position, true, former.isNegated
		}
		for range d.count() {
			master := d.below(len(masters))
			f := fractions.next()
			if d.failed {
				break
			}
			for i := 0; isNegated && i < f.Terms; i++ {
				f.Residues[i] = field.Neg(f.Residues[i])
			}
			if known && masters[master] >= 0 {
				if place := l.placesOf(sum)[masters[master]]; place >= 0 {
					m.Fractions[place] = f
				}
			}
		}
	}
	return m, d.finish()
}

// A fractionDecoder cuts the lists of many fractions from a few large arrays.
type fractionDecoder struct {
	*decoder
	factors  int
	modulus  uint64
	poles    []residue.Power
	residues []ff.Element
}

// room returns an empty slice with room for n items: the end of array if it has that, or else a new one.
func room[T any](array []T, n int) []T {
	if cap(array)-len(array) >= n {
		return array[len(array):]
	}
	return make([]T, 0, max(n, 1<<13))
}

// powers reads a product of some of so many factors, into the room after an earlier one.
func (d *decoder) powers(earlier []residue.Power, factors int) []residue.Power {
	count := d.below(factors + 1)
	degree, last := 0, -1
	powers := room(earlier, count)
	for range count {
		factor := d.below(factors)
		exponent := d.below(mostPoles - degree)
		d.require(factor > last && exponent > 0)
		powers = append(powers, residue.Power{Factor: int32(factor), Exponent: int32(exponent)})
		degree += exponent
		last = factor
	}
	return powers
}

func (d *fractionDecoder) next() residue.Fraction {
	d.poles = d.powers(d.poles, d.factors)
	terms := d.count()
	rest := d.count()
	d.residues = room(d.residues, terms+rest+1)
	d.residues = d.appendResidues(d.residues, terms+rest, d.modulus)
	d.residues = append(d.residues, 1)
	return residue.Fraction{Poles: slices.Clip(d.poles), Residues: slices.Clip(d.residues), Terms: terms}
}

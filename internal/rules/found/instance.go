package found

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
)

// A layout numbers the distinct integrals in the rows of a rule, which are its slots. Slot 0 is the integral to reduce.
type layout struct {
	shifts []Shift // by slot
	harder []int32 // the slots that are harder than slot 0 where they stay in the sector
	rows   []rowLayout
	terms  []termLayout
}

// A rowLayout has the unshifted term of an identity: constant + timesD·d + Σ nⱼ·timesIndex[j], at the indices of slot 0.
type rowLayout struct {
	*identity
	constant  int64
	slot, end int32 // the end is that of its other terms
}

// A termLayout is times·(n[line] + offset) times the integral in a slot.
type termLayout struct {
	times  int64
	slot   int32
	line   uint8
	offset int8
}

func (s *Sector) newLayout(rows []row) *layout {
	l := &layout{shifts: append(make([]Shift, 0, 8*len(rows)), Shift{}), rows: make([]rowLayout, len(rows))}
	count := 0
	for _, own := range rows {
		count += len(s.identities[own.identity].terms)
	}
	// The ranks of the slots, and a hash table of them in which slot 0 is found by its absence.
	ranks := append(make([]rank, 0, 1+count+len(rows)), rank{})
	table := make([]int32, 2<<bits.Len(uint(cap(ranks))))
	place := func(shift Shift, r rank) int32 {
		i := r.hash() & (len(table) - 1)
		for table[i] != 0 && ranks[table[i]] != r {
			i = (i + 1) & (len(table) - 1)
		}
		if table[i] == 0 && r != (rank{}) {
			table[i] = int32(len(ranks))
			ranks, l.shifts = append(ranks, r), append(l.shifts, shift)
			if (rank{}).less(r) {
				l.harder = append(l.harder, table[i])
			}
		}
		return table[i]
	}
	l.terms = make([]termLayout, 0, count)
	for i := range rows {
		id := &s.identities[rows[i].identity]
		shift, r := s.seed(&rows[i].offset)
		seed := Corner(0).Plus(shift)
		for _, t := range id.terms {
			slot := place(shift.Plus(t.shift), r.plus(1, t.rank))
			l.terms = append(l.terms, termLayout{t.times, slot, t.raised, int8(seed.At(int(t.raised)))})
		}
		l.rows[i] = rowLayout{id, id.unshifted(seed), place(shift, r), int32(len(l.terms))}
	}
	return l
}

// An instance is the rows of a rule, written out at one integral.
type instance struct {
	*layout
	integral   Key
	entries    []entry
	values     []weighing
	ends       []int  // of each row's entries
	mustCancel []bool // by slot: whether its integral is harder than the one to reduce
	largest    int64  // a bound on the entries' integers, less than twice too large
}

// An entry is (a + b·d) times the integral in a slot.
type entry struct {
	slot int32
	a, b int64
}

// A weighing is an entry of any rule, long or not.
type weighing struct {
	slot int32
	value
}

func (in *instance) set(s *Sector, r *rule, n Key) {
	if r.layout == nil {
		r.layout = s.newLayout(r.rows)
	}
	l := r.layout
	in.layout, in.integral = l, n
	var biased [32]byte
	for i, word := range n {
		binary.LittleEndian.PutUint64(biased[8*i:], word)
	}
	index := func(line uint8) int64 { return int64(biased[line%32]) - bias }

	// Every entry is written, and then kept only if it is not 0: that is cheaper than a branch nobody can predict.
	entries := slices.Grow(in.entries[:0], len(l.terms)+len(l.rows))[:len(l.terms)+len(l.rows)]
	in.ends = in.ends[:0]
	var largest int64
	count, from := 0, int32(0)
	for i := range l.rows {
		own := &l.rows[i]
		a := own.constant
		for _, m := range own.timesIndex {
			a += m.times * index(m.line)
		}
		entries[count] = entry{own.slot, a, own.timesD.times}
		count += nonZero(a | own.timesD.times)
		largest |= max(a, -a) | max(own.timesD.times, -own.timesD.times)
		for _, t := range l.terms[from:own.end] {
			a := t.times * (index(t.line) + int64(t.offset))
			entries[count] = entry{slot: t.slot, a: a}
			count += nonZero(a)
			largest |= max(a, -a)
		}
		in.ends, from = append(in.ends, count), own.end
	}
	in.entries, in.largest = entries[:count], largest
	in.markHarder(s)
}

// setValues is set for a circuit. It fills in the values, and not the entries.
func (in *instance) setValues(s *Sector, r *rule, n Key, into *Recording) {
	if r.layout == nil {
		r.layout = s.newLayout(r.rows)
	}
	in.layout, in.integral = r.layout, n
	in.values, in.ends = in.values[:0], in.ends[:0]
	terms := in.terms
	for i, own := range in.rows {
		shift, _ := s.seed(&r.rows[i].offset)
		seed := n.Plus(shift)
		if v := into.unshifted(own.identity, seed); v.residue != 0 {
			in.values = append(in.values, weighing{own.slot, v})
		}
		for k := range own.terms {
			if index := seed.At(int(own.terms[k].raised)); index != 0 {
				in.values = append(in.values, weighing{terms[k].slot, into.value(own.terms[k].coefficient, index)})
			}
		}
		in.ends, terms = append(in.ends, len(in.values)), terms[len(own.terms):]
	}
	in.markHarder(s)
}

func (in *instance) markHarder(s *Sector) {
	in.mustCancel = zeroed(in.mustCancel, len(in.shifts))
	for _, slot := range in.harder {
		in.mustCancel[slot] = in.key(slot).Sector() == s.mask
	}
}

func nonZero(n int64) int { return int(uint64(n|-n) >> 63) }

func (in *instance) start(row int) int {
	if row == 0 {
		return 0
	}
	return in.ends[row-1]
}

func (in *instance) row(i int) []entry { return in.entries[in.start(i):in.ends[i]] }

func (in *instance) rowValues(i int) []weighing { return in.values[in.start(i):in.ends[i]] }

func (in *instance) key(slot int32) Key { return in.integral.Plus(in.shifts[slot]) }

// solveAlone fills in the step of a rule with one row, which needs no weights, or reports that it does not apply.
func (in *instance) solveAlone(step *Step, circuit Circuit) bool {
	var divisor entry
	for _, e := range in.entries {
		if in.mustCancel[e.slot] {
			return false
		}
		if e.slot == 0 {
			divisor = e
		}
	}
	if divisor == (entry{}) {
		return false
	}
	// With a divisor that starts positive, l and −l share an inversion.
	sign := int64(cmp.Or(cmp.Compare(divisor.b, 0), cmp.Compare(divisor.a, 0)))
	for _, e := range in.entries {
		if e.slot != 0 {
			step.Terms = append(step.Terms, Term{in.key(e.slot), Polynomial{-sign * e.a, -sign * e.b}})
		}
	}
	step.Groups = append(step.Groups, Group{circuit.Reciprocal(Polynomial{sign * divisor.a, sign * divisor.b}), len(step.Terms)})
	return true
}

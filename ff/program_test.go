package ff

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

type step struct {
	out, scale Slot
	terms      []Term
}

func compile(steps []step) *Program {
	var p Program
	for _, s := range steps {
		p.Step(s.out, s.scale, s.terms)
	}
	return &p
}

// runBig is the definition of a step, in math/big.
func (s step) runBig(f Field, d *Block, slots []Block) {
	var sum, term, n big.Int
	for lane := range Lanes {
		sum.SetInt64(0)
		for _, t := range s.terms {
			term.SetUint64(uint64(d[lane]))
			term.Mul(&term, n.SetInt64(int64(t.B)))
			term.Add(&term, n.SetInt64(int64(t.A)))
			sum.Add(&sum, term.Mul(&term, n.SetUint64(uint64(slots[t.X][lane]))))
		}
		if s.scale != NoScale {
			sum.Mul(&sum, toBig(slots[s.scale][lane]))
		}
		slots[s.out][lane] = residue(f, &sum)
	}
}

func requireRunMatchesBig(t *testing.T, f Field, steps []step, d *Block, slots []Block) {
	t.Helper()
	want := slices.Clone(slots)
	for _, s := range steps {
		s.runBig(f, d, want)
	}
	for _, k := range Kernels() {
		got := slices.Clone(slots)
		k.Run(f, compile(steps), d, got)
		requireBlocks(t, k, fmt.Sprintf("Run of %.300s", fmt.Sprint(steps)), got, want)
	}
}

func randomStep(r *rand.Rand, slots int) step {
	s := step{out: Slot(r.IntN(slots)), scale: NoScale, terms: make([]Term, r.IntN(9))}
	if r.IntN(2) == 0 {
		s.scale = Slot(r.IntN(slots))
	}
	limit := []int32{1, 100, maxLightWeight / 4, MaxCoefficient}[r.IntN(4)]
	for i := range s.terms {
		s.terms[i] = Term{A: r.Int32N(2*limit+1) - limit, X: Slot(r.IntN(slots))}
		if r.IntN(4) == 0 {
			s.terms[i].B = r.Int32N(2*limit+1) - limit
		}
	}
	return s
}

// With so few slots, a step's output is often an input too.
func TestShortProgramsMatchBig(t *testing.T) {
	forEachField(t, func(t *testing.T, f Field) {
		r := newRand()
		next := edgyElements(f, r)
		for range 500 {
			steps := make([]step, r.IntN(4))
			for i := range steps {
				steps[i] = randomStep(r, 4)
			}
			requireRunMatchesBig(t, f, steps, &fillBlocks(1, next)[0], fillBlocks(4, next))
		}
	})
}

func TestExtremeStepsMatchBig(t *testing.T) {
	var sums [][]Term
	for _, shape := range [][2]int32{
		{1, maxLightWeight}, {1, maxLightWeight / 2}, {1, maxLightWeight + 1}, {1, MaxCoefficient},
		{MaxTerms, maxLightWeight / MaxTerms}, {MaxTerms, MaxCoefficient},
	} {
		for _, a := range []int32{-shape[1], 0, shape[1]} {
			for _, b := range []int32{-shape[1], 0, shape[1]} {
				sums = append(sums, slices.Repeat([]Term{{A: a, B: b}}, int(shape[0])))
			}
		}
	}
	forEachField(t, func(t *testing.T, f Field) {
		largest := fillBlocks(1, func() Element { return Element(f.p - 1) })[0]
		for _, x := range edgeBlocks(f) {
			for _, terms := range sums {
				steps := []step{{2, NoScale, terms}, {3, 1, terms}}
				requireRunMatchesBig(t, f, steps, &largest, []Block{x, largest, {}, {}})
			}
		}
	})
}

// Each step has its own output, so none can go missing unseen.
func TestLongProgramsSpanPages(t *testing.T) {
	const inputs, length = 50, 6000
	f, r := Prime(2), newRand()
	d, slots := &uniformBlocks(f, r, 1)[0], uniformBlocks(f, r, inputs+length)
	want := slices.Clone(slots)
	var p Program
	for i := range length {
		if i == 10 || i == length/3 {
			p.Grow(i, 5*i)
		}
		s := randomStep(r, inputs+i)
		s.out = Slot(inputs + i)
		s.runBig(f, d, want)
		p.Step(s.out, s.scale, s.terms)
	}
	if len(p.pages) < 3 {
		t.Fatalf("the program has only %d pages", len(p.pages))
	}
	for i, page := range append(p.pages, p.tail) {
		if cap(page)-len(page) < lookahead {
			t.Errorf("page %d leaves no room to look ahead", i)
		}
	}
	for _, k := range Kernels() {
		got := slices.Clone(slots)
		k.Run(f, &p, d, got)
		requireBlocks(t, k, "Run", got, want)
	}
}

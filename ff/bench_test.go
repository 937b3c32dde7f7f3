package ff

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// typicalSteps calls step as a recursion would: with 3 to 8 small terms, of
// which up to two depend on d, and with a scale half the time. It returns the
// number of multiplications in one lane: one for each term and each scale.
func typicalSteps(steps, slots int, step func(out, scale Slot, terms []Term)) (multiplications int) {
	r := newRand()
	slot := func() Slot { return Slot(r.IntN(slots)) }
	small := func() int32 { return (1 + r.Int32N(99)) * (1 - 2*r.Int32N(2)) }
	for range steps {
		terms := make([]Term, 3+r.IntN(6))
		for i := range terms {
			terms[i] = Term{A: small(), X: slot()}
		}
		for i := range r.IntN(3) {
			terms[i].B = small()
		}
		scale := NoScale
		if r.IntN(2) == 0 {
			scale = slot()
			multiplications++
		}
		multiplications += len(terms)
		step(slot(), scale, terms)
	}
	return multiplications
}

func uniformBlocks(f Field, r *rand.Rand, n int) []Block {
	return fillBlocks(n, func() Element { return f.Random(r) })
}

// benchmarkKernels times work, which does that many multiplications in each lane.
func benchmarkKernels(b *testing.B, multiplications int, work func(Kernel)) {
	for _, k := range Kernels() {
		b.Run(k.String(), func(b *testing.B) {
			for b.Loop() {
				work(k)
			}
			b.ReportMetric(float64(b.N)*float64(multiplications)*Lanes/1e9/b.Elapsed().Seconds(), "Gmul/s")
		})
	}
}

func BenchmarkRun(b *testing.B) {
	for _, size := range []struct {
		name         string
		steps, slots int
	}{{"32kB", 20_000, 128}, {"512kB", 20_000, 2048}, {"64MB", 500_000, 1 << 18}} {
		b.Run(size.name, func(b *testing.B) {
			f, r := Prime(0), newRand()
			slots, d := uniformBlocks(f, r, size.slots), uniformBlocks(f, r, 1)
			var p Program
			benchmarkKernels(b, typicalSteps(size.steps, size.slots, p.Step), func(k Kernel) {
				k.Run(f, &p, &d[0], slots)
			})
		})
	}
}

func BenchmarkStep(b *testing.B) {
	var steps []step
	typicalSteps(20_000, 2048, func(out, scale Slot, terms []Term) {
		steps = append(steps, step{out, scale, terms})
	})
	for b.Loop() {
		compile(steps)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(steps)), "ns/step")
}

func BenchmarkBlocks(b *testing.B) {
	const n = 64
	f, r := Prime(0), newRand()
	dst, x, y := NewBlocks(n), uniformBlocks(f, r, n), uniformBlocks(f, r, n)
	weights := slices.Concat(y[0][:], y[1][:])
	for _, op := range []struct {
		name            string
		multiplications int
		work            func(Kernel)
	}{
		{"Mul", n, func(k Kernel) { k.Mul(f, dst, x, y) }},
		{"MulSub", 2 * n, func(k Kernel) { k.MulSub(f, dst, x, y, dst, y) }},
		{"Dot", n, func(k Kernel) { k.Dot(f, &dst[0], weights, x) }},
		{"Invert", 3 * n, func(k Kernel) { k.Invert(f, x) }},
	} {
		b.Run(op.name, func(b *testing.B) { benchmarkKernels(b, op.multiplications, op.work) })
	}
}

func BenchmarkInv(b *testing.B) {
	f := Prime(0)
	x := f.Random(newRand())
	for b.Loop() {
		x = f.Inv(f.Add(x, 1))
	}
}

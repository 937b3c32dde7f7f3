package reconstruct_test

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// recording remembers the answers of some fractions and repeats them along a longer list. The
// seed fixes the points, so after one run it costs no more than a copy.
type recording struct {
	fractions
	blocks  sync.Map
	witness []goldilocks.Element
}

func (r *recording) Evaluate(ctx context.Context, f ff.Field, points *ff.Block, values []ff.Block) (ff.Mask, error) {
	known, ok := r.blocks.Load(points[0])
	if !ok {
		n := len(r.fractions)
		if singular, err := r.fractions.Evaluate(ctx, f, points, values[:n]); singular != 0 || err != nil {
			return singular, err
		}
		known, _ = r.blocks.LoadOrStore(points[0], slices.Clone(values[:n]))
	}
	repeat(values, known.([]ff.Block))
	return 0, nil
}

func (r *recording) testify(ctx context.Context, x goldilocks.Element, values []goldilocks.Element) (bool, error) {
	if r.witness == nil {
		r.witness = make([]goldilocks.Element, len(r.fractions))
		if ok, err := r.fractions.witness(ctx, x, r.witness); !ok {
			return ok, err
		}
	}
	repeat(values, r.witness)
	return true, nil
}

func repeat[T any](dst, pattern []T) {
	for len(dst) > 0 {
		dst = dst[copy(dst, pattern):]
	}
}

func BenchmarkFunctions(b *testing.B) {
	for _, load := range []struct {
		name                               string
		count, least, degree, bits, spread int
	}{
		{"table", 10_000, 10, 31, 126, 7},
		{"large-table", 105_000, 40, 56, 232, 12},
		{"deep", 8, 70, 200, 1330, 40},
		{"tiny", 5, 1, 6, 24, 5},
	} {
		b.Run(load.name, func(b *testing.B) {
			g := newGenerator(1)
			box := &recording{fractions: make(fractions, min(load.count, 5000))}
			for i := range box.fractions {
				degree := load.least + g.IntN(load.degree-load.least+1)
				bits := load.bits * degree / load.degree
				below := min(max(degree+g.IntN(21)-10, 0), load.degree)
				box.fractions[i] = fraction{g.polynomial(degree, bits, bits/3), g.denominator(below, load.spread, bits/4)}
			}
			opts := reconstruct.Options{Poles: poles(int64(max(load.spread, 20))), Witness: box.testify}
			run := func() reconstruct.Stats {
				_, stats, err := reconstruct.Functions(b.Context(), box, load.count, opts)
				if err != nil {
					b.Fatal(err)
				}
				return stats
			}
			stats, phases := run(), map[string]time.Duration{}
			b.ReportAllocs()
			for b.Loop() {
				s := run()
				phases["sample"] += s.Sampling
				phases["interpolate"] += s.Interpolation
				phases["lift"] += s.Lifting
				phases["check"] += s.Check
			}
			b.ReportMetric(float64(stats.Points), "points")
			b.ReportMetric(float64(stats.Primes), "primes")
			for name, spent := range phases {
				b.ReportMetric(1000*spent.Seconds()/float64(b.N), name+"-ms")
			}
		})
	}
}

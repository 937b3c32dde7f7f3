package reconstruct_test

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

func TestStepwiseStillWorks(t *testing.T) {
	fs := fractions{{poly.New(3).Pow(100), poly.New(-4, 1)}}
	steps, err := reconstruct.NewStepwise(t.Context(), fs, len(fs), reconstruct.Options{Poles: poles(2), Witness: fs.witness})
	if err != nil {
		t.Fatal(err)
	}
	for prime := range 3 {
		m := residue.Image{Prime: prime, Fractions: make([]residue.Fraction, len(fs))}
		if regular, err := steps.Sample(t.Context(), &m, new(reconstruct.Scratch)); !regular {
			t.Fatalf("prime %d gave no image: %v", prime, err)
		}
		steps.Add(m)
		if err := steps.Lift(t.Context()); err != nil || steps.Done() != (prime == 2) {
			t.Fatalf("after prime %d: done %t, error %v", prime, steps.Done(), err)
		}
	}
	got, err := steps.Results()
	if want := fs[0].num[0].String() + "/(x - 4)"; err != nil || got[0].String() != want {
		t.Errorf("got %v, %v; want %s", got, err, want)
	}
}

package univariate

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
)

// powerOfThree is the function 3ⁿ/(x − 4), which takes a prime for every 40 of n.
type powerOfThree int

func (n powerOfThree) Evaluate(_ context.Context, f ff.Field, points *ff.Block, values []ff.Block) (ff.Mask, error) {
	numerator := ff.Element(1)
	for range n {
		numerator = f.Mul(numerator, 3)
	}
	for lane, x := range points {
		values[0][lane] = f.Mul(numerator, f.Inv(f.Sub(x, 4)))
	}
	return 0, nil
}

// A listStore hands out its images once, and notes what it is told.
type listStore struct {
	noStore
	unread, saved []residue.Image
	rejected      []int
}

func (s *listStore) Load(most int) ([]residue.Image, error) {
	loaded := s.unread[:min(most, len(s.unread))]
	s.unread = s.unread[len(loaded):]
	return loaded, nil
}

func (s *listStore) Save(_ context.Context, m *residue.Image) error {
	s.saved = append(s.saved, *m)
	return nil
}

func (s *listStore) Reject(prime int) error {
	s.rejected = append(s.rejected, prime)
	return nil
}

var exponents = []powerOfThree{1, 100}

// solve takes a box for each of the exponents through a store, and checks the results if there are any.
func solve(t *testing.T, store Store, own *Share, options Options) (s *Solver, done bool, err error) {
	t.Helper()
	var boxes []Box
	for _, n := range exponents {
		boxes = append(boxes, Box{BlackBox: n, Count: 1, Poles: []dim.Linear{{A: -4, B: 1}}})
	}
	s, err = NewSolver(t.Context(), boxes, options)
	if err != nil {
		t.Fatal(err)
	}
	done, err = s.Solve(t.Context(), store, own)
	if !done {
		return s, false, err
	}
	results, err := s.Results()
	if err != nil {
		t.Fatal(err)
	}
	for i, n := range exponents {
		want := NewFunction(poly.New(3).Pow(int(n)), poly.New(-4, 1))
		if got := results[i][0]; !sameParts(got, want) {
			t.Errorf("3^%d/(x - 4) came out as %v", n, got)
		}
	}
	return s, true, nil
}

func sameParts(f, g Function) bool {
	if f.Factors() != 1 || g.Factors() != 1 {
		return false
	}
	fPole, fOrder := f.Factor(0)
	gPole, gOrder := g.Factor(0)
	same := func(a, b wide.Row) bool { return Unpacked(a).Compare(Unpacked(b)) == 0 }
	return same(f.numerator, g.numerator) && same(f.content, g.content) && same(fPole, gPole) && fOrder == gOrder
}

func imagesOf(t *testing.T, own Share) []residue.Image {
	t.Helper()
	store := new(listStore)
	if _, done, err := solve(t, store, &own, Options{}); !done {
		t.Fatal(err)
	}
	return store.saved
}

func TestAShareTakesItsPrimesAndLeavesOutWhatIsConfirmed(t *testing.T) {
	images := imagesOf(t, Share{First: 1, Stride: 3})
	if len(images) != 3 {
		t.Fatalf("%d images, want 3", len(images))
	}
	for i, m := range images {
		if m.Prime != 1+3*i || m.Complete != (i == 0) || m.Fractions[0].Absent() != (i > 0) {
			t.Errorf("image %d is %+v", i, m)
		}
	}
}

func TestWithoutAShareNothingIsComputed(t *testing.T) {
	for held, enough := range map[int]bool{2: false, 3: true} {
		store := &listStore{unread: imagesOf(t, Share{Stride: 1})[:held]}
		s, done, err := solve(t, store, nil, Options{})
		if done != enough || err != nil || len(store.saved) > 0 {
			t.Errorf("with %d images: done %t, error %v, %d saved", held, done, err, len(store.saved))
		}
		if !done && s.NextPrime(Share{Stride: 1}) != held {
			t.Errorf("with %d images, the next prime is %d", held, s.NextPrime(Share{Stride: 1}))
		}
	}
}

func TestAWrongImageIsRejectedAndRedone(t *testing.T) {
	store := &listStore{unread: imagesOf(t, Share{Stride: 1})}
	store.unread[1].Fractions[1].Residues[0]++
	_, done, err := solve(t, store, &Share{Stride: 1}, Options{MaxPrimes: 3})
	if !done || !slices.Equal(store.rejected, []int{1}) || len(store.saved) != 1 || store.saved[0].Prime != 1 {
		t.Errorf("done %t, error %v, rejected %v, saved %v", done, err, store.rejected, store.saved)
	}
}

func TestStoredImagesCountTowardsTheLimit(t *testing.T) {
	store := &listStore{unread: imagesOf(t, Share{Stride: 1})}
	if _, _, err := solve(t, store, &Share{Stride: 1}, Options{MaxPrimes: 2}); !errors.Is(err, ErrTooFewPrimes) {
		t.Errorf("the error is %v", err)
	}
}

package multivariate

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
)

func succeeded[T any](t *testing.T) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// sharedImages samples each piece in a sampling of its own, as processes do, from an outline that has been stored.
func sharedImages(t *testing.T, box Box, pieces int) *memoryStore {
	t.Helper()
	var outline Outline
	if err := json.Unmarshal(succeeded[[]byte](t)(json.Marshal(succeeded[*Outline](t)(Survey(t.Context(), box, seeded(1))))), &outline); err != nil {
		t.Fatal(err)
	}
	store := new(memoryStore)
	for prime := range outline.Primes() {
		whole := succeeded[*Sampling](t)(outline.Sampling(t.Context(), box, seeded(2), prime))
		for index := range pieces {
			piece, own := Piece{index, pieces}, succeeded[*Sampling](t)(outline.Sampling(t.Context(), box, seeded(uint64(index)), prime))
			if err := own.Sample(t.Context(), piece); err != nil {
				t.Fatal(err)
			}
			to := whole.Values(piece)
			for i, values := range own.Values(piece) {
				copy(to[i], values)
			}
		}
		store.images = append(store.images, *succeeded[*Image](t)(whole.Image(t.Context())))
	}
	return store
}

func TestPiecesOfAnOutlineLeaveNothingToSample(t *testing.T) {
	boxes := map[int]known{
		10: written(10, "a^20*j^20 + 3^90*b^20*c^7*i^20 - d^20*e^20*f^20 + g^20*h^20 + 1 / a*b^3*c - d*e*f^2 + g*h*i*j / a + j"),
		4:  written(4, "3^150*a*b + c / b + c / a*b + 2*c", "0", "b / c", "a^3*b + 5^60*d / 7^30", "b + c^2"),
		2:  generator{rand.New(rand.NewPCG(1, 1)), 2, 12, 30, 4}.functions(70, 3),
		3:  generator{rand.New(rand.NewPCG(2, 1)), 3, 10, 300, 30}.functions(8, 4),
	}
	for variables, b := range boxes {
		t.Run(fmt.Sprint(variables), func(t *testing.T) {
			box := b.box(variables)
			box.Weights, box.Witness = append([]int{0}, slices.Repeat([]int{1}, variables-1)...), b.witness
			box.Store = sharedImages(t, box, variables)
			if stats := requireFunctions(t, box, Options{}, b.functions); stats.Points > 0 {
				t.Errorf("the pieces left %d points to be sampled", stats.Points)
			}
		})
	}
}

func TestAnOutlineAsksForFewPrimesTooMany(t *testing.T) {
	for text, want := range map[string]int{"a^30*b - 1000*b^30 + 1 / a + b": 1, "3^50*a^30*b - b^30 + 1 / 6": 2, "3^100*a*b - b + 1": 3} {
		if got := len(sharedImages(t, written(2, text).box(2), 1).images); got != want {
			t.Errorf("%s: %d primes, want %d", text, got, want)
		}
	}
}

func TestAnOutlineSurvivesAnUnluckyPrime(t *testing.T) {
	b := written(2, "3^50*a^3*b - b + 1 / a + b", "P*a + b")
	b.singular = func(f ff.Field, _ []ff.Element) bool { return f == ff.Prime(1) }
	box := b.box(2)
	box.Store = sharedImages(t, box, 2)
	requireFunctions(t, box, Options{}, b.functions)
}

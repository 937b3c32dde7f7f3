package shape_test

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

func lineOf(coefficients ...int64) (line shape.Line) {
	for _, c := range coefficients {
		line = append(line, rational.Int(c))
	}
	return line
}

// Beside −(k − a·v)², the line 1 − 2k·v has −2ω = 1 − 2a. Above the threshold, a stretch by that number would turn its i0 round.
func TestOnlyAPositiveEnergyIsScaledToOne(t *testing.T) {
	space := &shape.Space{Loops: 1, Gram: []rational.Vector{{rational.Int(1)}}}
	for a, want := range map[int64]bool{-2: true, 0: true, 1: false, 2: false} {
		family, err := shape.NewFamily(space, []shape.Line{lineOf(0, -2, 1), lineOf(-1, 2*a, -a*a)}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if _, energies, ok := family.List.AtUnitEnergy(3); ok != want || ok && !energies[0].Equal(rational.Int(1-2*a)) {
			t.Errorf("a = %d: got %v and %t", a, energies, ok)
		}
	}
}

func TestTheQuadraticSignIsThatOfASumOfSquares(t *testing.T) {
	space := &shape.Space{Loops: 2}
	for _, c := range []struct {
		first, mixed, second int64
		want                 int
	}{{1, 0, 1, 1}, {-1, 2, -1, -1}, {0, 0, -3, -1}, {2, 1, 2, 1}, {1, 3, 1, 0}, {1, 0, -1, 0}, {0, 1, 1, 0}, {0, 1, 0, 0}, {0, 0, 0, 0}} {
		line := space.NewLine(rational.Int(5))
		space.AddProduct(line, rational.Int(c.first), 0, 0)
		space.AddProduct(line, rational.Int(c.mixed), 0, 1)
		space.AddProduct(line, rational.Int(c.second), 1, 1)
		if got := space.QuadraticSign(line); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

package main

import (
	"math/big"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestTableHoldsFarBeyondTheDigitsThatFoundIt(t *testing.T) {
	digits := clitest.Sized(mostDigits+100, 2*mostDigits)
	formulas, r := newFormulas(t.Context(), digits), newRecognizer(t.Context(), digits)
	for _, integral := range integrals() {
		exact, tabulated := zeta.Tabulated(integral.Name)
		if tabulated != isTabulated(integral) {
			t.Fatalf("%s: in the table is %t", integral.Name, tabulated)
		}
		if !tabulated || !hasFormula(integral) || integral.Loops == 4 && !clitest.Thorough() {
			continue
		}
		numbers, err := formulas.series(integral)
		if err != nil || numbers.Low != exact.Low {
			t.Fatalf("%s starts at ε^%d, and in the table at ε^%d, %v", integral.Name, numbers.Low, exact.Low, err)
		}
		for i, term := range exact.Terms {
			if difference := numbers.Coefficients[i].Sub(r.value(term)); !difference.MayBeZero() || difference.Log2Radius() > -bitsOf(digits-50) {
				t.Errorf("%s at ε^%d differs from the table by %v", integral.Name, exact.Low+i, difference)
			}
		}
	}
}

func TestSpareDigitsMustConfirmARelation(t *testing.T) {
	const digits = 50
	r := newRecognizer(t.Context(), digits)
	want, _ := zeta.Parse("-7/3*pi^2*zeta(7) + 4001*zeta(3)^3 + 52345/9*zeta(9)")
	x := r.value(want).Add(ball.Within(-bitsOf(digits)))
	among := ofWeights(maxWeight, maxWeight)
	if got, spareDigits, found := r.recognize(x, among); !found || got.String() != want.String() || spareDigits < leastSpareDigits {
		t.Errorf("got %v with %d spare digits", got, spareDigits)
	}
	if got, _, found := r.recognize(x.Add(r.ring.Int(1).Shift(-bitsOf(digits-2))), among); found {
		t.Errorf("got %v from a number that is wrong in its last two digits", got)
	}
	if got, _, found := r.recognize(x.Add(ball.Within(-bitsOf(2*leastSpareDigits)+20)), among); found {
		t.Errorf("got %v from too few digits", got)
	}
}

// Many monomials fit any large number, if the search is allowed to see its last digits.
func TestNoRelationIsInvented(t *testing.T) {
	r := newRecognizer(t.Context(), 60)
	for size := 0; size < 120; size += 20 {
		x := r.ring.Log(big.NewRat(int64(3+size), 2)).Add(ball.Within(-bitsOf(60))).Shift(size)
		if got, _, found := r.recognize(x, ofWeights(0, maxWeight)); found {
			t.Errorf("a logarithm times 2^%d is %v", size, got)
		}
	}
}

// The table's terms for M415 are confirmed to hundreds of digits. Among all monomials, those of weight 9 need 400.
func TestNeighboursOfUniformWeightNeedFewDigits(t *testing.T) {
	const digits = 56
	f, formulas := newFitter(t.Context(), engine.Options{}), newFormulas(t.Context(), fourLoopDigits)
	for _, integral := range integrals() {
		f.masters[integral.Name] = newMaster(integral, ball.Series{})
	}
	for _, name := range []string{"M401", "M403", "M404", "M405", "M406", "M407", "M412", "M415"}[:clitest.Sized(2, 8)] {
		i := slices.IndexFunc(integrals(), func(b rules.BasisIntegral) bool { return b.Name == name })
		numbers, err := formulas.series(integrals()[i])
		if err != nil {
			t.Fatal(err)
		}
		for k, x := range numbers.Coefficients {
			numbers.Coefficients[k] = x.Add(ball.Within(x.Log2() - bitsOf(digits)))
		}
		m := newMaster(integrals()[i], numbers)
		f.masters[name] = m
		if err := f.fit(t.Context(), m); err != nil || m.weight() != maxWeight {
			t.Fatalf("%v %v", m, err)
		}
		if want, tabulated := zeta.Tabulated(name); tabulated && string(zeta.AppendTable(nil, name, want)) != string(zeta.AppendTable(nil, name, m.exact)) {
			t.Errorf("%s differs from the table", name)
		}
	}
}

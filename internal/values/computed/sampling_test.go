package computed

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
	"github.com/grinder-ff/grinder-ff/internal/values/basis"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// A formula gives a function of d as a series, with proved bounds.
type formula func(r ball.Ring, d ball.Linear) ball.Series

// sunset is the two-loop heavy sunset times the one-loop one, with a double pole at d = 4.
func sunset(r ball.Ring, d ball.Linear) ball.Series {
	poles := r.Mul(r.Gamma(d.Times(-2, 1).Plus(5)), r.Gamma(d.Times(-1, 1).Plus(3)))
	return r.MulPower(poles, r.Gamma(d.Times(1, 2).Plus(-1)), 3)
}

// A model is a chain for a formula, whose samples are wrong in their last bits.
type model struct {
	re, im formula
	loss   int
	cache  *cache.Folder
	// fault, if set, changes a sample.
	fault func(d *big.Rat, route transport.Route, value *big.Float) error

	mutex  sync.Mutex
	routes []transport.Route
	points map[int][]string // by variant
}

func (m *model) IsReal() bool { return m.im == nil }

func (m *model) At(ctx context.Context, dimensions []*big.Rat, route transport.Route) (values [][]transport.Value, err error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.routes = append(m.routes, route)
	if m.points == nil {
		m.points = map[int][]string{}
	}
	r := ball.NewConstants(route.Bits+32).Ring(ctx, 1)
	for _, d := range dimensions {
		m.points[route.Variant] = append(m.points[route.Variant], d.String())
		value := transport.Value{Re: m.re(r, basis.Dimension(d)).At(0).Mid(), Im: new(big.Float)}
		if m.im != nil {
			value.Im = m.im(r, basis.Dimension(d)).At(0).Mid()
		}
		hash := fnv.New64()
		fmt.Fprint(hash, d, route.Bits, route.Variant)
		random := rand.New(rand.NewPCG(hash.Sum64(), 0))
		exponent := value.Re.MantExp(nil) + m.loss - route.Bits
		for _, part := range []*big.Float{value.Re, value.Im} {
			part.SetPrec(uint(route.Precision())).Add(part, new(big.Float).SetMantExp(big.NewFloat(random.Float64()-0.5), exponent))
		}
		if m.fault != nil {
			if err := m.fault(d, route, value.Re); err != nil {
				return nil, err
			}
		}
		values = append(values, []transport.Value{value})
	}
	return values, nil
}

func (m *model) series(ctx context.Context, center *big.Rat, last, bits int) (Series, error) {
	s := newPool(2, &store{cache: m.cache}).newSampler("model", 1, 3, func(context.Context) (chain, error) { return m, nil })
	t, err := s.newTask(ctx, center, []goal{{last: last, bits: bits}})
	if err != nil {
		return Series{}, err
	}
	estimates, err := t.confirmed(ctx)
	if err != nil {
		return Series{}, err
	}
	return estimates[0].series(ctx, big.NewRat(1, 1)), nil
}

// checkSeries demands that each ball holds the true term, and is narrow beside the largest term so far.
func checkSeries(t *testing.T, got, want ball.Series, last, bits int) {
	t.Helper()
	if got.Low != want.Low || got.End() <= last {
		t.Fatalf("got the powers from %d below %d, want those from %d through %d", got.Low, got.End(), want.Low, last)
	}
	largest := want.At(want.Low).Log2()
	for power := got.Low; power < got.End(); power++ {
		term := got.At(power)
		largest = max(largest, want.At(power).Log2())
		if miss := new(big.Float).Sub(term.Mid(), want.At(power).Mid()); miss.Sign() != 0 && miss.MantExp(nil) >= term.Log2Radius() {
			t.Errorf("the term ε^%d is %v, want %v", power, term, want.At(power))
		}
		if term.Log2Radius() > largest-bits+2 {
			t.Errorf("the term ε^%d is %v, which has fewer than %d bits", power, term, bits)
		}
	}
}

func exactly(t *testing.T, f formula, center *big.Rat) ball.Series {
	return f(ball.NewConstants(450).Ring(t.Context(), 9), basis.Dimension(center))
}

var four = big.NewRat(4, 1)

// withGaps is 1/ε − ε², whose other terms are 0.
func withGaps(r ball.Ring, d ball.Linear) ball.Series {
	epsilon := r.Linear(d.Times(-1, 2).Plus(2))
	return r.Quo(r.One(), epsilon).Sub(r.Mul(epsilon, epsilon))
}

// withTinyPole is 2^−40/ε + Γ(1 + ε).
func withTinyPole(r ball.Ring, d ball.Linear) ball.Series {
	epsilon := d.Times(-1, 2).Plus(2)
	return r.Quo(r.One(), r.Linear(epsilon)).Scale(r.Int(1).Shift(-40)).Add(r.Gamma(epsilon.Plus(1)))
}

func reciprocal(r ball.Ring, d ball.Linear) ball.Series { return r.Quo(r.One(), sunset(r, d)) }

func TestSeriesHoldTheTrueTerms(t *testing.T) {
	for _, c := range []struct {
		name             string
		f                formula
		center           *big.Rat
		last, bits, loss int
	}{
		{"eight terms", sunset, four, 5, 70, 35},
		{"the leading term, unasked", sunset, four, -5, 30, 35},
		{"around 3", sunset, big.NewRat(3, 1), 1, 50, 35},
		{"a value at a special d", sunset, big.NewRat(10, 3), 0, 100, 35},
		{"a series close to a pole", sunset, big.NewRat(4001, 1000), 2, 50, 35},
		{"a zero", reciprocal, four, 4, 50, 35},
		{"terms that are 0", withGaps, four, 4, 60, 35},
		{"a pole that the survey misses", withTinyPole, four, 1, 60, 35},
		{"a great loss", sunset, four, 0, 50, 150},
		{"a great loss in a value", sunset, big.NewRat(37, 11), 0, 50, 250},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := &model{re: c.f, loss: c.loss}
			got, err := m.series(t.Context(), c.center, c.last, c.bits)
			if err != nil {
				t.Fatal(err)
			}
			t.Log(m.routes)
			checkSeries(t, got.Re, exactly(t, c.f, c.center), c.last, c.bits)
		})
	}
}

func TestComplexSeries(t *testing.T) {
	im := func(r ball.Ring, d ball.Linear) ball.Series { return r.Mul(sunset(r, d), r.Gamma(d)) }
	got, err := (&model{re: sunset, im: im, loss: 60}).series(t.Context(), four, 1, 60)
	if err != nil {
		t.Fatal(err)
	}
	checkSeries(t, got.Re, exactly(t, sunset, four), 1, 55)
	checkSeries(t, *got.Im, exactly(t, im, four), 1, 60)
}

func TestTwoComputationsShareNothing(t *testing.T) {
	m := &model{re: sunset, loss: 35}
	if _, err := m.series(t.Context(), four, 5, 70); err != nil {
		t.Fatal(err)
	}
	if len(m.routes) != 5 {
		t.Errorf("eight terms took the batches %v, want a survey and two for each computation", m.routes)
	}
	for _, d := range m.points[1] {
		if slices.Contains(m.points[0], d) {
			t.Errorf("both computations have a sample at %s", d)
		}
	}
	m = &model{re: sunset, loss: 35}
	if _, err := m.series(t.Context(), big.NewRat(37, 11), 0, 100); err != nil {
		t.Fatal(err)
	}
	if len(m.routes) != 2 || m.routes[0].Bits == m.routes[1].Bits || len(m.points[0]) != 1 || len(m.points[1]) != 1 {
		t.Errorf("a value took the routes %v and the points %v, want one point by each of two routes", m.routes, m.points)
	}
}

func TestASpecialDimensionIsSampledAround(t *testing.T) {
	center := big.NewRat(37, 11)
	m := &model{re: sunset, loss: 35, fault: func(d *big.Rat, _ transport.Route, _ *big.Float) error {
		if d.Cmp(center) == 0 {
			return fmt.Errorf("level 3: %w", transport.ErrSpecialDimension)
		}
		return nil
	}}
	got, err := m.series(t.Context(), center, 0, 60)
	if err != nil {
		t.Fatal(err)
	}
	checkSeries(t, got.Re, exactly(t, sunset, center), 0, 60)
}

func TestARouteThatIsWrongGivesNoDigits(t *testing.T) {
	for _, center := range []*big.Rat{four, big.NewRat(37, 11)} {
		m := &model{re: sunset, loss: 35, fault: func(_ *big.Rat, route transport.Route, value *big.Float) error {
			value.Mul(value, big.NewFloat(1+1e-9*float64(route.Variant)))
			return nil
		}}
		_, err := m.series(t.Context(), center, 0, 40)
		if !isOutOfReach(err) || !strings.Contains(err.Error(), "still differ") {
			t.Errorf("at %v: got the error %v", center, err)
		}
	}
}

// claimsToBeReal hides a model's imaginary part from IsReal.
type claimsToBeReal struct{ *model }

func (claimsToBeReal) IsReal() bool { return true }

func TestAnImaginaryPartOfARealMasterIsAnError(t *testing.T) {
	m := &model{re: sunset, im: func(r ball.Ring, d ball.Linear) ball.Series { return sunset(r, d).Scale(r.Int(1).Shift(-30)) }}
	s := newPool(1, &store{}).newSampler("model", 1, 3, func(context.Context) (chain, error) { return claimsToBeReal{m}, nil })
	task, err := s.newTask(t.Context(), big.NewRat(37, 11), []goal{{bits: 40}})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := task.confirmed(t.Context()); !isOutOfReach(err) {
		t.Errorf("got the error %v", err)
	}
}

func exactText(s ball.Series) (text string) {
	for _, c := range s.Coefficients {
		text += fmt.Sprintln(s.Low, c.Mid().Text('p', 0), c.Log2Radius())
	}
	return text
}

func TestAStoreChangesNoBitAndResumes(t *testing.T) {
	dir := t.TempDir()
	folder := cache.At(dir)
	run := func(m *model, bits int) string {
		t.Helper()
		got, err := m.series(t.Context(), four, 3, bits)
		if err != nil {
			t.Fatal(err)
		}
		return exactText(got.Re)
	}
	plain := &model{re: sunset, loss: 35}
	want := run(plain, 60)

	broken := errors.New("broken off")
	interrupted := &model{re: sunset, loss: 35, cache: folder}
	interrupted.fault = func(*big.Rat, transport.Route, *big.Float) error {
		if len(interrupted.routes) > 1 {
			return broken
		}
		return nil
	}
	if _, err := interrupted.series(t.Context(), four, 3, 60); !errors.Is(err, broken) {
		t.Fatalf("got the error %v", err)
	}
	expect := func(situation string, batches int) {
		t.Helper()
		m := &model{re: sunset, loss: 35, cache: folder}
		if got := run(m, 60); got != want || len(m.routes) != batches {
			t.Errorf("%s: got %s from %d batches, want %s from %d", situation, got, len(m.routes), want, batches)
		}
	}
	expect("after a break", len(plain.routes)-1)
	run(&model{re: sunset, loss: 35, cache: folder}, 90)
	expect("with more digits in the store", 0)
	err := filepath.WalkDir(dir, func(path string, entry os.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		return os.Truncate(path, 100)
	})
	if err != nil {
		t.Fatal(err)
	}
	expect("with damaged files", len(plain.routes))
}

func TestAFolderThatTakesNothingIsNotedOnce(t *testing.T) {
	blocked := filepath.Join(t.TempDir(), "a file")
	if err := os.WriteFile(blocked, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	var notes []string
	note := func(text string) { notes = append(notes, text) }
	(&store{cache: cache.At(blocked), note: note}).keep("batch", nil)
	s := &store{folder: cache.At(blocked), note: note}
	s.keep("first", nil)
	s.keep("second", nil)
	if len(notes) != 1 || !strings.Contains(notes[0], blocked) {
		t.Errorf("got the notes %q", notes)
	}
}

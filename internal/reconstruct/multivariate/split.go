package multivariate

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// By Hilbert's theorem, an irreducible polynomial stays so on nearly every line with integer coordinates. So the factors
// of p on such lines are the sections of its factors, and it remains to match them from line to line. To that end all
// the lines are one and the same axis modulo a prime, the marker, and a factor is labelled by what it is on that axis.

// coordinateBits is the length of the random integers that make up a line.
const coordinateBits = 30

// primeBits is a little less than the length of a prime.
const primeBits = 62

// split returns the irreducible factors of a primitive square-free polynomial.
func split(ctx context.Context, p Polynomial, fits func(int64, bounds) error) ([]Polynomial, error) {
	b := boundsOf(p.variables, p.exponents)
	held := b.held()
	if len(held) == 0 {
		return nil, nil
	}
	for attempt := range maxUnluckyPrimes {
		random := rand.New(rand.NewPCG(uint64(attempt), 0))
		s := splitter{p: p, bounds: b, random: random, marker: ring{ff.Prime(attempt)}, fits: fits}
		factors, err := s.split(ctx, held, attempt+1)
		if !errors.Is(err, errUnlucky) {
			return factors, err
		}
	}
	return nil, errUnlucky
}

type splitter struct {
	p Polynomial
	bounds
	random *rand.Rand
	fits   func(int64, bounds) error
	marker ring
	axis   []poly.Poly // each coordinate as a polynomial in t
	marks  []modular   // the factors on the axis
}

// unmarked labels the product of the factors that are constant on the axis.
const unmarked label = "unmarked"

func (s *splitter) split(ctx context.Context, held []int, prime int) ([]Polynomial, error) {
	slanted := make([]poly.Poly, s.p.variables)
	for v := range slanted {
		slanted[v] = s.randomPoly(2)
		s.axis = append(s.axis, s.randomPoly(1))
	}
	if _, on := poly.Factor(s.on(slanted)); len(on) == 1 && on[0].Poly.Degree() == s.total {
		return []Polynomial{s.p}, nil
	}
	s.axis[held[0]] = poly.New(0, 1)
	_, onAxis := poly.Factor(s.on(s.axis))
	var factors []Polynomial
	for _, factor := range onAxis {
		s.marks = append(s.marks, s.marker.reduced(factor.Poly))
		factors = append(factors, primitive(s.p.variables, inVariable(s.p.variables, held[0], factor.Poly...)))
	}
	if len(held) == 1 {
		return factors, nil
	}
	return s.interpolate(ctx, held, prime)
}

// interpolate finds the labelled factors modulo one prime after another, until they all lift.
func (s *splitter) interpolate(ctx context.Context, held []int, prime int) (factors []Polynomial, err error) {
	first, err := s.cut(ring{ff.Prime(prime)}, held)
	if err != nil {
		return nil, err
	}
	open := map[label]bounds{}
	for name, part := range first.parts {
		open[name] = bounds{s.degrees, part.degree(), part.degree()}
	}
	// No factor has coefficients much longer than those of p.
	enough := 2*(s.p.coefficients.MaxBitLen()+s.total*len(held))/primeBits + maxUnluckyPrimes
	for all := (surfaceImages{}); len(open) > 0; prime++ {
		if enough--; enough == 0 {
			return nil, errUnlucky
		}
		k := ring{ff.Prime(prime)}
		pieces := surfaces{ring: k, random: s.random, order: held, bounds: open, fits: s.fits}
		pieces.cut = func(_ context.Context, moving []int) (section, error) { return s.cut(k, moving) }
		found, err := pieces.interpolate(ctx)
		if err != nil {
			return nil, err
		}
		for name, piece := range found {
			terms, _ := all.lift(k, name, piece, ample)
			if terms == nil {
				continue
			}
			delete(open, name)
			more := []Polynomial{primitive(s.p.variables, terms)}
			if name == unmarked {
				if more, err = split(ctx, more[0], s.fits); err != nil {
					return nil, err
				}
			}
			factors = append(factors, more...)
		}
	}
	return factors, nil
}

// cut factors p on a line that is the axis modulo the marker.
func (s *splitter) cut(k ring, moving []int) (section, error) {
	coordinates := slices.Clone(s.axis)
	for _, v := range moving {
		coordinates[v] = coordinates[v].Add(s.randomPoly(2).Scale(new(big.Int).SetUint64(s.marker.Modulus())))
	}
	next := section{parts: map[label]modular{}}
	for _, x := range coordinates {
		next.origin = append(next.origin, k.FromBig(x.Coefficient(0)))
		next.direction = append(next.direction, k.FromBig(x.Coefficient(1)))
	}
	_, factors := poly.Factor(s.on(coordinates))
	for _, factor := range factors {
		name := unmarked
		if marked := s.marker.reduced(factor.Poly); marked.degree() > 0 {
			i := slices.IndexFunc(s.marks, func(m modular) bool { return slices.Equal(s.marker.monic(m), s.marker.monic(marked)) })
			if i < 0 {
				return section{}, errUnlucky
			}
			name = label(strconv.Itoa(i))
		}
		if next.parts[name] == nil {
			next.parts[name] = modular{1}
		}
		next.parts[name] = k.product(next.parts[name], k.reduced(factor.Poly))
	}
	return next, nil
}

func (s *splitter) randomPoly(terms int) poly.Poly {
	coefficients := make([]int64, terms)
	for i := range coefficients {
		coefficients[i] = 1 + s.random.Int64N(1<<coordinateBits)
	}
	return poly.New(coefficients...)
}

// on returns p with a polynomial in t for each variable.
func (s *splitter) on(coordinates []poly.Poly) (total poly.Poly) {
	powers := make([][]poly.Poly, len(coordinates))
	for v, x := range coordinates {
		powers[v] = []poly.Poly{poly.New(1)}
		for e := range s.degrees[v] {
			powers[v] = append(powers[v], powers[v][e].Mul(x))
		}
	}
	for i := range s.p.Terms() {
		term := poly.FromInts(s.p.Coefficient(i).Big())
		for v, e := range s.p.Exponents(i) {
			if e > 0 {
				term = term.Mul(powers[v][e])
			}
		}
		total = total.Add(term)
	}
	return total
}

func (k ring) reduced(p poly.Poly) modular {
	a := make(modular, len(p))
	for i, c := range p {
		a[i] = k.FromBig(c)
	}
	return a.trimmed()
}

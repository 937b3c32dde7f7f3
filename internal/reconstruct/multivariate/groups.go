package multivariate

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// A factor that cannot be guessed is interpolated from lines. On a line it falls into pieces, which are recognised by
// their powers in the denominators of several combinations: of all the functions, of half of them, a quarter, and so on.
// The factors that agree in all those powers form a group, which is interpolated as one polynomial and then split.

// combinationsPerSize is the number of combinations that are tried with each share of the functions.
const combinationsPerSize = 2

// A combination holds a weight for each function. Its number decides which are 0, the same at every prime.
type combination struct {
	number  int
	weights []ff.Element
}

func (s *survey) combinations() []combination {
	all := []combination{{0, s.mixture}}
	for halvings := 1; halvings <= bits.Len(uint(len(s.targets)-1)); halvings++ {
		for range combinationsPerSize {
			c := combination{len(all), make([]ff.Element, s.Count)}
			members := rand.New(rand.NewPCG(s.Seed, uint64(c.number)))
			for _, t := range s.targets {
				if members.IntN(1<<halvings) == 0 {
					c.weights[t.index] = s.mixture[t.index]
				}
			}
			all = append(all, c)
		}
	}
	return all
}

// groupsOn returns the groups on a line, and the combinations that told some apart.
func (s *survey) groupsOn(tr *trace, combinations []combination) (groups section, useful []combination) {
	groups = section{tr.line, map[label]modular{}}
	if rest := s.unexplained(tr.common, tr.line); rest.degree() > 0 {
		groups.parts[""] = s.radical(rest)
	}
	for _, c := range combinations {
		thiele := univariate.NewThiele(s.Field)
		thiele.Feed(tr.t, tr.combine(s.Kernel, s.ring, nil, c.weights))
		_, denominator := thiele.Fraction()
		finer := map[label]modular{}
		for name, group := range groups.parts {
			for power, part := range s.byMultiplicity(group, denominator) {
				if part.degree() > 0 {
					finer[label(fmt.Sprintf("%s %d^%d", name, c.number, power))] = part
				}
			}
		}
		if len(finer) > len(groups.parts) {
			useful = append(useful, c)
		}
		groups.parts = finer
	}
	return groups, useful
}

// interpolateFactors takes an image of each group, and adds the factors of those that have enough images.
func (s *survey) interpolateFactors(ctx context.Context) error {
	follow := func(ctx context.Context, moving []int) (*trace, error) {
		t := s.newTracer(s.randomLine(s.random, s.base, moving))
		return t.trace, s.follow(ctx, t)
	}
	var held []int
	for i, axis := range s.axes {
		if s.unexplained(axis.common, axis.line).degree() > 0 {
			held = append(held, s.free[i])
		}
	}
	scout, err := follow(ctx, held)
	if err != nil {
		return err
	}
	_, useful := s.groupsOn(scout, s.combinations())
	first, _ := s.groupsOn(scout, useful)
	groups := surfaces{ring: s.ring, random: s.random, order: held, bounds: map[label]bounds{}, spare: []section{first}, fits: s.fits}
	groups.cut = func(ctx context.Context, moving []int) (section, error) {
		tr, err := follow(ctx, moving)
		if err != nil {
			return section{}, err
		}
		next, _ := s.groupsOn(tr, useful)
		return next, nil
	}
	for name, part := range first.parts {
		groups.bounds[name] = bounds{make([]int, s.Variables), part.degree(), part.degree()}
	}
	for i, axis := range s.axes {
		next, _ := s.groupsOn(axis, useful)
		for name, b := range groups.bounds {
			b.degrees[s.free[i]] = max(next.parts[name].degree(), 0)
		}
	}
	found, err := groups.interpolate(ctx)
	if err != nil {
		return err
	}
	return s.liftGroups(ctx, found)
}

func (s *survey) liftGroups(ctx context.Context, found map[label]surface) error {
	for name, group := range found {
		terms, primes := s.groups.lift(s.ring, name, group, s.margin())
		if terms == nil {
			if s.MaxPrimes > 0 && primes >= s.MaxPrimes {
				return s.tooFewPrimes()
			}
			s.fruitless = 0
			continue
		}
		factors, err := split(ctx, primitive(s.Variables, terms), s.fits)
		if err != nil {
			return err
		}
		for _, factor := range factors {
			s.Factors.add(s.restored(factor.terms()))
		}
	}
	return nil
}

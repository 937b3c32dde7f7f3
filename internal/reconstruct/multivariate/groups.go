package multivariate

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A factor that cannot be guessed is interpolated from lines. On a line it falls into pieces, which are recognised by
// their powers in the denominators of several combinations: of all the functions, of half of them, a quarter, and so on.
// If that leaves a large product, they are also recognised by the variables that move them. The factors that agree in
// all this form a group, which is interpolated as one polynomial and then split.

// combinationsPerSize is the number of combinations that are tried with each share of the functions.
const combinationsPerSize = 2

// functionsPerJob is the size of a combination that is worth another goroutine.
const functionsPerJob = 1 << 10

// A sieve gives a polynomial on a line, in which a factor has the same power whatever the line and the prime.
type sieve struct {
	name string
	on   func(ctx context.Context, tr *trace) (modular, error)
}

// combinations returns sieves that give the denominator of a combination of some targets.
func (s *survey) combinations() (sieves []sieve) {
	for n := range 1 + combinationsPerSize*bits.Len(uint(len(s.targets)-1)) {
		halvings := (n + combinationsPerSize - 1) / combinationsPerSize
		members := rand.New(rand.NewPCG(s.Seed, uint64(n)))
		part := s.mixture.some(func() bool { return members.IntN(1<<halvings) == 0 })
		sieves = append(sieves, sieve{fmt.Sprint("c", n), func(ctx context.Context, tr *trace) (modular, error) {
			mixed := ff.NewBlocks(len(tr.sheets))
			err := parallel.Do(ctx, min(s.Jobs, 1+len(part.functions)/functionsPerJob), len(mixed), func() parallel.Worker {
				return func(_ context.Context, i int) error {
					mixed[i] = part.on(s.Kernel, s.ring, tr.sheets[i])
					return nil
				}
			})
			if err != nil {
				return nil, err
			}
			thiele := univariate.NewThiele(s.Field)
			thiele.Feed(tr.t, tr.sums(mixed))
			_, denominator := thiele.Fraction()
			return denominator, nil
		}})
	}
	return sieves
}

// shifts returns sieves that move the line along a variable, and so keep the factors that do not hold it.
func (s *survey) shifts(variables []int) (sieves []sieve) {
	for _, v := range variables {
		sieves = append(sieves, sieve{fmt.Sprint("v", v), func(ctx context.Context, tr *trace) (modular, error) {
			moved := line{slices.Clone(tr.origin), tr.direction}
			moved.origin[v] = s.Random(s.random)
			other, err := s.traceOf(ctx, moved)
			return other.common, err
		}})
	}
	return sieves
}

func (s *survey) traceOf(ctx context.Context, l line) (*trace, error) {
	t := s.newTracer(l)
	return t.trace, s.follow(ctx, t)
}

// groupsOn returns the groups on a line, and the sieves that their labels name: all, or else those that told some apart.
func (s *survey) groupsOn(ctx context.Context, tr *trace, sieves []sieve, keepAll bool) (groups section, kept []sieve, err error) {
	groups = section{tr.line, map[label]modular{}}
	if rest := s.unexplained(tr.common, tr.line); rest.degree() > 0 {
		groups.parts[""] = s.radical(rest)
	}
	for i := 0; i < len(sieves) && len(groups.parts) > 0; i++ {
		sifted, err := sieves[i].on(ctx, tr)
		if err != nil {
			return section{}, nil, err
		}
		finer := map[label]modular{}
		for name, group := range groups.parts {
			for power, part := range s.byMultiplicity(group, sifted) {
				if part.degree() > 0 {
					finer[label(fmt.Sprintf("%s %s^%d", name, sieves[i].name, power))] = part
				}
			}
		}
		if keepAll || len(finer) > len(groups.parts) {
			groups.parts, kept = finer, append(kept, sieves[i])
		}
	}
	return groups, kept, nil
}

// interpolateFactors takes an image of each group, and adds the factors of those that have enough images.
func (s *survey) interpolateFactors(ctx context.Context) error {
	var held []int
	for i, axis := range s.axes {
		if s.unexplained(axis.common, axis.line).degree() > 0 {
			held = append(held, s.free[i])
		}
	}
	moving, others := s.moving()
	if !slices.Contains(held, 0) {
		moving = others
	}
	scout, err := s.scout(ctx, held, moving)
	if err != nil {
		return err
	}
	groups, err := s.sifted(ctx, scout, held, s.combinations())
	if err == nil && groups.largest(held) > largeGroup {
		groups, err = s.sifted(ctx, scout, held, slices.Concat(s.combinations(), s.shifts(held)))
	}
	if err != nil {
		return err
	}
	found, err := groups.interpolate(ctx)
	if err != nil {
		return err
	}
	return s.liftGroups(ctx, found)
}

// scout returns a line that meets all the unknown factors. If they hold one variable, its axis will do.
func (s *survey) scout(ctx context.Context, held, moving []int) (tr *trace, err error) {
	if len(held) == 1 {
		return s.axes[slices.Index(s.free, held[0])], nil
	}
	tr, err = s.traceOf(ctx, s.randomLine(s.random, s.base, moving))
	s.slanted[len(moving)] = tr
	return tr, err
}

// A group that may have more terms than largeGroup is worth the lines that the shifts take.
const largeGroup = 2048

// sifted returns the groups that some sieves tell apart on a random line, with their bounds from the axes.
func (s *survey) sifted(ctx context.Context, scout *trace, held []int, sieves []sieve) (*surfaces, error) {
	first, useful, err := s.groupsOn(ctx, scout, sieves, false)
	if err != nil {
		return nil, err
	}
	groups := &surfaces{
		ring: s.ring, kernel: s.Kernel, random: s.random, order: held, bounds: map[label]bounds{}, spare: []section{first}, fits: s.fits,
	}
	groups.cut = func(ctx context.Context, moving []int) (next section, err error) {
		tr, err := s.traceOf(ctx, s.randomLine(s.random, s.base, moving))
		if err == nil {
			next, _, err = s.groupsOn(ctx, tr, useful, true)
		}
		return next, err
	}
	for name, part := range first.parts {
		groups.bounds[name] = bounds{make([]int, s.Variables), part.degree(), part.degree()}
	}
	for i, axis := range s.axes {
		next := first
		if axis != scout {
			if next, _, err = s.groupsOn(ctx, axis, useful, true); err != nil {
				return nil, err
			}
		}
		for name, b := range groups.bounds {
			b.degrees[s.free[i]] = max(next.parts[name].degree(), 0)
		}
		groups.spare = append(groups.spare, next)
	}
	return groups, nil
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

package walk

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// CheckVanishing fails unless the scalars that must vanish do so, at a random d modulo a prime that no search uses.
// A user's numbers may make any one prime singular, so it takes the next if need be.
func (s Scalars) CheckVanishing(seed uint64) error {
	const firstPrime, mostPrimes = 32, 64
	if !slices.ContainsFunc(s, func(d ScalarDefinition) bool { return d.Vanishes }) {
		return nil
	}
	random := rand.New(rand.NewPCG(seed, firstPrime))
	for prime := range mostPrimes {
		field := ff.Prime(firstPrime + prime)
		values, regular := s.modulo(field, field.Random(random))
		if !regular {
			continue
		}
		for i := range s {
			if s[i].Vanishes && values[i] != 0 {
				return errors.New("the check modulo another prime failed: terms that a rule has dropped do not cancel")
			}
		}
		return nil
	}
	return errors.New("the check modulo another prime failed: a rule divides by 0")
}

// modulo evaluates the scalars, unless one of them divides by zero.
func (s Scalars) modulo(field ff.Field, d ff.Element) (values []ff.Element, regular bool) {
	values = make([]ff.Element, len(s))
	for i := range s {
		var value ff.Element
		for _, c := range slices.Backward(s[i].Polynomial) {
			value = field.Add(field.Mul(value, d), field.FromBig(c))
		}
		if s[i].Polynomial == nil {
			for _, t := range s[i].Terms {
				linear := field.Add(field.FromInt(int64(t.A)), field.Mul(field.FromInt(int64(t.B)), d))
				value = field.Add(value, field.Mul(linear, values[t.X]))
			}
			value = field.Mul(value, values[s[i].Scale])
		}
		if s[i].Inverted {
			if value == 0 {
				return nil, false
			}
			value = field.Inv(value)
		}
		values[i] = value
	}
	return values, true
}

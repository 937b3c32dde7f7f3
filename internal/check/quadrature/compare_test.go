package quadrature

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"
)

// Masters rarely converge where the integrals do, so they never get values. Instead they are eliminated, exactly:
// that leaves each relation that the reductions claim between the convergent integrals, and the numbers must obey it.

// A sum has a coefficient for each name.
type sum map[string]*big.Rat

func (s sum) addMultiple(c *big.Rat, other sum) {
	for name, x := range other {
		total := new(big.Rat).Mul(c, x)
		if known := s[name]; known != nil {
			total.Add(total, known)
		}
		if s[name] = total; total.Sign() == 0 {
			delete(s, name)
		}
	}
}

// An equation says that a sum of integrals is a sum of masters.
type equation struct {
	integrals, masters sum
	pivot              string
}

// A reduced integral has both its number and its result.
type reduced struct {
	integral
	result sum
}

// relations returns sums of integrals whose results cancel. Each integral is in the first that it can be in.
func relations(list []reduced) (found []sum) {
	var solved []equation
	for _, r := range list {
		e := equation{integrals: sum{r.String(): big.NewRat(1, 1)}, masters: maps.Clone(r.result)}
		for _, earlier := range solved {
			if c := e.masters[earlier.pivot]; c != nil {
				c = new(big.Rat).Quo(c, earlier.masters[earlier.pivot])
				e.integrals.addMultiple(c.Neg(c), earlier.integrals)
				e.masters.addMultiple(c, earlier.masters)
			}
		}
		if len(e.masters) == 0 {
			found = append(found, e.integrals)
			continue
		}
		e.pivot = slices.Min(slices.Collect(maps.Keys(e.masters)))
		solved = append(solved, e)
	}
	return found
}

// violations counts the relations, and describes those that the numbers do not obey.
func violations(list []reduced) (count int, broken []string) {
	numbers := map[string]integral{}
	for _, r := range list {
		numbers[r.String()] = r.integral
	}
	all := relations(list)
	for _, relation := range all {
		var total, uncertainty float64
		var terms []string
		for _, name := range slices.Sorted(maps.Keys(relation)) {
			c, _ := relation[name].Float64()
			total += c * numbers[name].value
			uncertainty += math.Abs(c) * numbers[name].uncertainty()
			terms = append(terms, fmt.Sprintf("%+.6g*%s [%.8g]", c, name, numbers[name].value))
		}
		if holds := math.Abs(total) <= uncertainty; !holds {
			broken = append(broken, fmt.Sprintf("%s = %.3g ± %.1g", strings.Join(terms, " "), total, uncertainty))
		}
	}
	return len(all), broken
}

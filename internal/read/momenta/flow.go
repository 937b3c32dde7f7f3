package momenta

import "math/big"

// Flow finds the momentum whose square a line is, but for a factor and a mass, among those that were squared in writing it.
// It returns the sign of the first loop momentum in that, or 0 if there is none.
func Flow(line Polynomial, squared []Polynomial, loops []string) int {
	for _, q := range squared {
		for _, loop := range loops {
			weight := q.derivative(loop).Number()
			if weight == nil || weight.Sign() == 0 {
				continue
			}
			factor := line.derivative(loop).derivative(loop).Times(Constant(big.NewRat(1, 2)))
			rest := line.Times(Constant(new(big.Rat).Mul(weight, weight))).Minus(factor.Times(q).Times(q))
			if rest.IsFreeOf(loops) {
				return weight.Sign()
			}
			break
		}
	}
	return 0
}

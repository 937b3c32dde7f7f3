package integer

import (
	"math/big"
	"slices"
)

// Factors returns the prime factors of a positive integer in order, each as often as it divides.
// A product of primes beyond about 2³² may be left as one factor.
func Factors(n *big.Int) []*big.Int {
	if n.BitLen() <= 1 {
		return nil
	}
	divisor := properDivisor(n)
	if divisor == nil {
		return []*big.Int{n}
	}
	factors := append(Factors(divisor), Factors(new(big.Int).Quo(n, divisor))...)
	slices.SortFunc(factors, (*big.Int).Cmp)
	return factors
}

// properDivisor tries small numbers, and then Pollard's rho method. It returns nil if it finds none.
func properDivisor(n *big.Int) *big.Int {
	const smallLimit, mostSteps, mostTries, mostBits = 1000, 1 << 17, 20, 256
	for small := big.NewInt(2); small.Int64() < smallLimit && small.Cmp(n) < 0; small.SetInt64(small.Int64() + 1) {
		if new(big.Int).Mod(n, small).Sign() == 0 {
			return small
		}
	}
	if n.BitLen() > mostBits || n.ProbablyPrime(0) {
		return nil
	}
	for try := range int64(mostTries) {
		shift := big.NewInt(try + 1)
		step := func(x *big.Int) { x.Mod(x.Add(x.Mul(x, x), shift), n) }
		slow, fast, divisor := big.NewInt(2), big.NewInt(2), big.NewInt(1)
		for steps := 0; divisor.BitLen() == 1; steps++ {
			if steps == mostSteps {
				return nil
			}
			step(slow)
			step(fast)
			step(fast)
			divisor.GCD(nil, nil, divisor.Sub(slow, fast), n)
		}
		if divisor.Cmp(n) != 0 {
			return divisor
		}
	}
	return nil
}

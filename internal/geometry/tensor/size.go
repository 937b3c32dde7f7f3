package tensor

import (
	"errors"
	"slices"
)

// MaxProducts bounds the work of multiplying one average out: it counts terms before like ones are collected.
const MaxProducts = 1 << 22

// ErrTooLarge refuses an average that is past MaxProducts.
var ErrTooLarge = errors.New("the average over the free directions has too many terms; it has fewer if some free vectors are the same")

// estimateProducts tells the work on an average before any is done, so that a hopeless one is refused at once.
// A split has a term for each way to pair its loop momenta and each way to pair its free vectors. With external
// vectors, each transverse product is a sum of at least two, and the powers of those of loop momenta collect.
func estimateProducts(parts []split, hasParallel bool) (products int) {
	counter := pairingCounter{}
	for _, s := range parts {
		loops, free := map[int]uint8{}, map[int]uint8{}
		for _, f := range s.transverse {
			loops[f.Loop] += uint8(f.Power)
			free[f.Free] += uint8(f.Power)
		}
		pairs := Rank(s.transverse) / 2
		each := 2 * pairs
		if hasParallel {
			each = (pairs + 1) << (pairs + 1)
		}
		products += each * counter.count(copiesOf(loops), 0) * counter.count(copiesOf(free), 0)
	}
	return products
}

// copies has how often each of some vectors occurs.
type copies [MaxRank]uint8

func copiesOf(byVector map[int]uint8) (c copies) {
	i := 0
	for _, n := range byVector {
		c[i] = n
		i++
	}
	slices.Sort(c[:])
	return c
}

type pairingProblem struct {
	left    copies
	partner int
}

// A pairingCounter remembers its counts.
type pairingCounter map[pairingProblem]int

// count returns the number of distinct sets of scalar products that use the vectors up.
// The first vector that is left takes its partners in ascending order, from the given one on.
func (c pairingCounter) count(left copies, partner int) int {
	first := slices.IndexFunc(left[:], func(n uint8) bool { return n > 0 })
	if first < 0 {
		return 1
	}
	problem := pairingProblem{left, partner}
	total, known := c[problem]
	if known {
		return total
	}
	left[first]--
	for i := max(first, partner); i < len(left); i++ {
		if left[i] == 0 {
			continue
		}
		rest, next := left, i
		rest[i]--
		if rest[first] == 0 {
			next = 0
		}
		total += c.count(rest, next)
	}
	c[problem] = total
	return total
}

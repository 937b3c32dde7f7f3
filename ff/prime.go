package ff

import (
	"fmt"
	"math/big"
	"sync"
)

// maxOffset bounds c in a modulus 2^63 − c. Every reduction relies on it.
const maxOffset = 1 << 24

// firstOffsets holds c for the primes that all but enormous jobs stay within.
var firstOffsets = [...]uint32{
	25, 165, 259, 301, 375, 387, 391, 409, 457, 471, 517, 529, 549, 627, 649, 669,
	711, 735, 751, 849, 871, 891, 915, 1011, 1069, 1095, 1129, 1179, 1221, 1237, 1249, 1297,
	1299, 1309, 1357, 1395, 1467, 1489, 1501, 1531, 1551, 1561, 1575, 1609, 1629, 1635, 1755, 1809,
	1831, 1855, 1909, 1941, 2025, 2169, 2247, 2251, 2289, 2301, 2319, 2331, 2365, 2379, 2401, 2455,
}

// found continues firstOffsets as far as anyone has asked.
var found = struct {
	sync.Mutex
	offsets []uint32
}{offsets: firstOffsets[:]}

// Prime returns the field of the i-th largest prime below 2^63, counting from 0.
// The sequence will never change. It is safe for concurrent use.
//
// Prime panics if i is negative or the prime is below 2^63 − 2^24. That leaves
// some 380,000 primes, whose product has seven million digits.
func Prime(i int) Field {
	if i < 0 {
		panic(fmt.Sprintf("ff: no prime %d", i))
	}
	if i < len(firstOffsets) {
		return fieldAt(firstOffsets[i])
	}
	found.Lock()
	defer found.Unlock()
	for len(found.offsets) <= i {
		c := nextOffset(found.offsets[len(found.offsets)-1])
		if c >= maxOffset {
			panic(fmt.Sprintf("ff: no prime %d: the sequence has %d", i, len(found.offsets)))
		}
		found.offsets = append(found.offsets, c)
	}
	return fieldAt(found.offsets[i])
}

func fieldAt(c uint32) Field { return Field{p: 1<<63 - uint64(c), c: uint64(c)} }

// nextOffset returns the least offset of a prime after the odd number c.
func nextOffset(c uint32) uint32 {
	var n big.Int
	for {
		c += 2
		if n.SetUint64(fieldAt(c).p).ProbablyPrime(0) { // exact below 2^64
			return c
		}
	}
}

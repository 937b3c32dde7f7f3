package workdir

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

const (
	// A part has at least smallestPart statements: fewer are better split by prime, since they share one recursion.
	smallestPart = 16
	// A part has at most largestPart statements, and bytesPerStatement of the memory for each. A table with six
	// dots takes a quarter of that, which leaves room for higher indices.
	largestPart       = 1 << 15
	bytesPerStatement = 32 << 10
	// usualPart is the size of a part when the number of shards is not given.
	usualPart = 2000
	// mostSharers bounds the shards that share the primes of one part. Few jobs need so many primes.
	mostSharers = 64
)

// MostShards is far above any use.
const MostShards = 100000

// UsualShards returns a number of shards that suits so many statements.
func UsualShards(statements int) int { return max(1, ceilDiv(statements, usualPart)) }

// upTo returns 0 to n−1.
func upTo(n int) (all []int) {
	for i := range n {
		all = append(all, i)
	}
	return all
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// MostAtOnce returns the number of statements whose results should be in memory together. A limit of 0 is none.
func MostAtOnce(maxMemory uint64) int {
	if maxMemory == 0 {
		return largestPart
	}
	return int(max(smallestPart, min(largestPart, maxMemory/bytesPerStatement)))
}

// countParts returns a multiple of the number of shards, if there are enough statements.
func countParts(statements, shards int, maxMemory uint64) int {
	parts := shards * ceilDiv(ceilDiv(statements, MostAtOnce(maxMemory)), shards)
	return min(statements, max(1, min(parts, statements/smallestPart)))
}

// split returns the positions of the statements of each part, ascending. The parts are equal runs in an order that
// keeps neighbours together: by family, by sector, and then by the indices from the last to the first, which starts
// with the numerators. Of the orders tried, it gave eight parts the fewest nodes: on one sector little over half as many
// as the indices from the first, and on mixed sectors a quarter fewer than without the sector.
func split(statements []amplitude.Statement, count int) []part {
	order := upTo(len(statements))
	if count > 1 {
		keys := make([]string, len(statements))
		for i := range statements {
			keys[i] = neighbourhood(&statements[i])
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), a-b) })
	}
	parts := make([]part, count)
	for i := range parts {
		members := order[i*len(order)/count : (i+1)*len(order)/count]
		slices.Sort(members)
		parts[i] = newPart(members)
	}
	return parts
}

// neighbourhood returns the sort key of a statement's first integral.
func neighbourhood(s *amplitude.Statement) string {
	for _, sum := range s.Sums {
		for _, term := range sum.Terms {
			if len(term.Product.Integrals) == 0 {
				continue
			}
			integral := &term.Product.Integrals[0]
			written := integral.Written()
			key := append([]byte(integral.Family.Name()), 0, byte(len(written)))
			for _, n := range slices.Backward(written[:integral.Family.Signature().Denominators]) {
				key = append(key, byte(min(max(n.Whole, 0), 1)))
			}
			for _, n := range slices.Backward(written) {
				key = append(key, byte(n.Whole)+128)
			}
			return string(key)
		}
	}
	return ""
}

// A Shard is share I of N, counting from 1.
type Shard struct{ I, N int }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.I, s.N) }

// owners returns the shards, from 1, that share a part. Of these, number i has the univariate.Share{i, len(owners)}.
// Parts are dealt to shards in turn or, if there are more shards, shards to parts.
// The points of an open job can be shared by any number.
func (j *Job) owners(part, shards int) []int {
	all, parts := []int{part%shards + 1}, len(j.parts)
	for next := part + parts; next < shards && (len(all) < mostSharers || j.IsOpen()); next += parts {
		all = append(all, next+1)
	}
	return all
}

package tensor

import (
	"iter"
	"math/big"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// Contracting the products of metrics of two pairings σ and τ gives D^(their cycles). The weights W are the inverse
// of that matrix, which has (2n − 1)!! rows for n pairs. But W(σ,τ) depends only on the lengths of the cycles, a
// partition of n. On such functions the matrix acts as a small one, M, with a row for each partition.
//
// The eigenvectors of M do not depend on D, and it has an eigenvalue Z(D) = Π (D + 2j − i) for each Young diagram with
// n cells (i,j), counted from 0. So the unit is split into eigenvectors u at one number D, and W = Σ u/Z(D).

// cycles counts the cycles of each length, in pairs.
type cycles [maxPairs + 1]uint8

// weights are W(σ,τ) = numerators[cycles]/denominator, as polynomials in D.
type weights struct {
	numerators  map[cycles]poly.Poly
	denominator poly.Poly
}

// weightsByPairs computes the weights for each number of pairs once.
var weightsByPairs = func() (list [maxPairs + 1]func() *weights) {
	for n := range list {
		list[n] = sync.OnceValue(func() *weights { return newWeights(n) })
	}
	return list
}()

// sampleDimension is a D at which the eigenvalues differ.
const sampleDimension = 101

func newWeights(n int) *weights {
	classes, matrix := contractionMatrix(n)
	var eigenvalues []poly.Poly
	common := poly.New(1)
	for _, class := range classes {
		z := eigenvalue(class)
		eigenvalues = append(eigenvalues, z)
		common = common.Mul(z.ExactDiv(poly.GCD(common, z)))
	}
	parts := splitUnit(matrix, eigenvalues)
	content := slices.Concat(parts...).Content()
	w := &weights{map[cycles]poly.Poly{}, common.Scale(content.Rat().Denom())}
	for k, part := range parts {
		cofactor := common.ExactDiv(eigenvalues[k]).Scale(content.Rat().Num())
		for i, class := range classes {
			share := cofactor.Scale(part[i].Quo(content).Rat().Num())
			w.numerators[class] = w.numerators[class].Add(share)
		}
	}
	return w
}

// splitUnit returns the parts of the first unit vector in each eigenspace.
func splitUnit(matrix []rational.Vector, eigenvalues []poly.Poly) []rational.Vector {
	values := make(rational.Vector, len(eigenvalues))
	for k, z := range eigenvalues {
		values[k] = rational.FromRat(z.Eval(big.NewRat(sampleDimension, 1)))
	}
	parts := make([]rational.Vector, len(values))
	for k, own := range values {
		part := rational.Unit(len(matrix), 0)
		for _, other := range slices.Concat(values[:k], values[k+1:]) {
			image := part.Times(other.Neg())
			for column, x := range part {
				image.AddMultiple(x, matrix[column])
			}
			part = image.Times(own.Sub(other).Inv())
		}
		parts[k] = part
	}
	return parts
}

// eigenvalue returns Z(D) for the Young diagram that has a row for each cycle.
func eigenvalue(diagram cycles) poly.Poly {
	z := poly.New(1)
	row := 0
	for length := maxPairs; length > 0; length-- {
		for range diagram[length] {
			for column := range length {
				z = z.Mul(poly.New(int64(2*column-row), 1))
			}
			row++
		}
	}
	return z
}

// contractionMatrix returns the partitions of n, with that of σ = τ first, and the columns of M at the sample dimension.
func contractionMatrix(n int) (classes []cycles, columns []rational.Vector) {
	all := slices.Collect(pairings(2 * n))
	var representatives []pairing
	for _, p := range all {
		if class := cyclesOf(all[0], p, 2*n); !slices.Contains(classes, class) {
			classes = append(classes, class)
			representatives = append(representatives, p)
		}
	}
	for range classes {
		columns = append(columns, make(rational.Vector, len(classes)))
	}
	for _, p := range all {
		column := columns[slices.Index(classes, cyclesOf(all[0], p, 2*n))]
		for row, other := range representatives {
			contraction := rational.Int(sampleDimension).Pow(cyclesOf(other, p, 2*n).count())
			column[row] = column[row].Add(contraction)
		}
	}
	return classes, columns
}

// A pairing has the partner of each slot.
type pairing [MaxRank]uint8

// pairings yields all pairings of the first slots.
func pairings(slots int) iter.Seq[pairing] {
	return func(yield func(pairing) bool) {
		if slots == 0 {
			yield(pairing{})
			return
		}
		// The last slot takes each partner in turn, and the one before it takes that partner's place.
		last, spare := uint8(slots-1), uint8(slots-2)
		for shorter := range pairings(slots - 2) {
			for partner := range last {
				p := shorter
				if partner != spare {
					p.join(spare, shorter[partner])
				}
				p.join(last, partner)
				if !yield(p) {
					return
				}
			}
		}
	}
}

func (p *pairing) join(a, b uint8) {
	p[a] = b
	p[b] = a
}

// cyclesOf returns the cycles that two pairings make together.
func cyclesOf(a, b pairing, slots int) (found cycles) {
	var seen [MaxRank]bool
	for start := range uint8(slots) {
		length := 0
		for slot := start; !seen[slot]; slot = b[a[slot]] {
			seen[slot] = true
			seen[a[slot]] = true
			length++
		}
		if length > 0 {
			found[length]++
		}
	}
	return found
}

func (c cycles) count() (total int) {
	for _, n := range c {
		total += int(n)
	}
	return total
}

package merging

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// A bound says that slopes·z ≥ least.
type bound struct {
	slopes rational.Vector
	least  rational.Number
}

// lightest returns a z within some bounds that has the least Σ costs[k]·|z[k]|, or nil if there is none. The costs are positive.
//
// It is the dual simplex method with Bland's rule, which cannot cycle. The unknowns are the positive and the negative part of
// each z[k], and the excess of each bound. Each row of the tableau says that Σ row[j]·unknown j is its last entry.
func lightest(costs rational.Vector, bounds []bound) rational.Vector {
	count := len(costs)
	last := 2*count + len(bounds)
	objective := slices.Concat(costs, costs, make(rational.Vector, len(bounds)+1))
	rows, basic := make([]rational.Vector, len(bounds)), make([]int, len(bounds))
	for i, b := range bounds {
		rows[i] = slices.Concat(b.slopes.Times(rational.Int(-1)), b.slopes, rational.Unit(len(bounds), i), rational.Vector{b.least.Neg()})
		basic[i] = 2*count + i
	}
	for {
		leaving := -1
		for i, row := range rows {
			if row[last].Sign() < 0 && (leaving < 0 || basic[i] < basic[leaving]) {
				leaving = i
			}
		}
		if leaving < 0 {
			break
		}
		entering := cheapestColumn(objective, rows[leaving][:last])
		if entering < 0 {
			return nil
		}
		pivot := rows[leaving].Times(rows[leaving][entering].Inv())
		for _, row := range append(slices.Clip(rows), objective) {
			row.AddMultiple(row[entering].Neg(), pivot)
		}
		rows[leaving], basic[leaving] = pivot, entering
	}
	unknowns := make(rational.Vector, last)
	for i, j := range basic {
		unknowns[j] = rows[i][last]
	}
	z := unknowns[:count]
	z.AddMultiple(rational.Int(-1), unknowns[count:2*count])
	return z
}

// cheapestColumn returns the first unknown that mends a row at the least cost, or −1 if none can.
func cheapestColumn(objective, row rational.Vector) int {
	best := -1
	for j, c := range row {
		if c.Sign() < 0 && (best < 0 || objective[j].Quo(c).Sub(objective[best].Quo(row[best])).Sign() > 0) {
			best = j
		}
	}
	return best
}

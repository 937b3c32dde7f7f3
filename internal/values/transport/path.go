package transport

import (
	"math"
	"math/cmplx"
	"slices"
)

// The cost of a chart is its number of terms, which is the inverse of the logarithm of its ratio of convergence,
// and a share for setting it up. That at the origin has more series, but cheaper ones.
const (
	worstRatio = 0.62
	setupCost  = 0.12
)

// The corners of a path lie on a grid in log x.
const (
	gridStep   = 0.17
	gridAngles = 5
	gridReach  = 14 // the most steps of the grid in one disc
)

// shortestPath returns the cheapest points from a positive start to one at which the series about 0 converge,
// such that one disc reaches from each to the next. System.Degree explains the degree.
func shortestPath(start float64, poles []complex128, degree, variant int) []complex128 {
	nearest := 4 * start
	for _, p := range poles {
		nearest = min(nearest, cmplx.Abs(p))
	}
	// Each variant has a grid of its own.
	_, offset := math.Modf(0.3 + float64(variant)*(math.Sqrt(5)-1)/2)
	opening := -math.Pi * 0.95
	if degree > 0 {
		opening *= float64(1-2*(variant%2)) / float64(max(degree, 2))
	}

	type corner struct {
		x      complex128
		column int
		cost   float64
		before *corner
	}
	corners := []*corner{{x: complex(start, 0)}}
	var last *corner
	best := math.Inf(1)
	for column := 1; ; column++ {
		radius := start * math.Exp(-gridStep*(float64(column)-offset))
		if last != nil && radius < nearest/16 {
			break
		}
		corners = slices.DeleteFunc(corners, func(c *corner) bool { return c.column < column-gridReach })
		earlier := corners
		for k := range gridAngles {
			to := &corner{x: cmplx.Rect(radius, opening*(float64(k)+0.2+0.8*offset)/gridAngles), column: column, cost: math.MaxFloat64}
			for _, from := range earlier {
				if from.cost >= to.cost {
					continue
				}
				if cost := from.cost + stretchCost(from.x, to.x, poles, to.cost-from.cost, nil); cost < to.cost {
					to.cost, to.before = cost, from
				}
			}
			corners = append(corners, to)
			if ratio := radius / nearest; ratio < worstRatio && to.cost+chartCost(ratio) < best {
				best, last = to.cost+chartCost(ratio), to
			}
		}
	}

	var points []complex128
	for c := last; c.before != nil; c = c.before {
		var stretch []complex128
		stretchCost(c.before.x, c.x, poles, math.MaxFloat64, &stretch)
		points = append(stretch, points...)
	}
	return append([]complex128{complex(start, 0)}, points...)
}

func chartCost(ratio float64) float64 { return setupCost - 1/math.Log(ratio) }

// stretchCost returns the cost of going straight in log x, or more than the budget. It halves the way until the
// series converge well, and can list the point after each disc.
func stretchCost(from, to complex128, poles []complex128, budget float64, points *[]complex128) float64 {
	center := between(from, to)
	reach := discVariable(to, center)
	if budget < setupCost || reach < 1e-9 {
		return math.Inf(1)
	}
	radius := 1.0
	for _, p := range poles {
		radius = min(radius, norm(p-center)/norm(p+center))
	}
	if ratio := reach / math.Sqrt(radius); ratio < worstRatio {
		if points != nil {
			*points = append(*points, to)
		}
		return chartCost(ratio)
	}
	first := stretchCost(from, center, poles, budget, points)
	return first + stretchCost(center, to, poles, budget-first, points)
}

// between returns the point halfway in log x.
func between(from, to complex128) complex128 { return from * cmplx.Sqrt(to/from) }

// discVariable returns |u| at x, in the disc about a center.
func discVariable(x, center complex128) float64 { return math.Sqrt(norm(x-center) / norm(x+center)) }

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

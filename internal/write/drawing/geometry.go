package drawing

import (
	"math"
	"math/cmplx"
)

// A point is x + iy in pixels. As in SVG, y grows downward.
type point = complex128

const degree = math.Pi / 180

func scaled(p point, by float64) point { return complex(real(p)*by, imag(p)*by) }
func dot(a, b point) float64           { return real(a)*real(b) + imag(a)*imag(b) }
func cross(a, b point) float64         { return real(a)*imag(b) - imag(a)*real(b) }
func distance(a, b point) float64      { return math.Sqrt(dot(a-b, a-b)) }

// A curve runs from t = 0 to t = 1.
type curve func(t float64) point

// arc returns the circular arc that leaves the chord from a to b at an angle, to the left if that is positive.
func arc(a, b point, angle float64) curve {
	if angle == 0 {
		return func(t float64) point { return a + scaled(b-a, t) }
	}
	return func(t float64) point { return a + (b-a)*cmplx.Rect(math.Sin(angle*t)/math.Sin(angle), angle*(t-1)) }
}

// petal returns a loop at a that points in a direction, and leaves it by an angle on either side.
func petal(a point, length, direction, angle float64) curve {
	return func(t float64) point { return a + cmplx.Rect(length*math.Sin(math.Pi*t), direction+angle*(2*t-1)) }
}

// part returns piece i of n.
func (c curve) part(i, n int) curve {
	return func(t float64) point { return c((float64(i) + t) / float64(n)) }
}

// normal returns the unit vector to the left of the curve.
func (c curve) normal(t float64) point {
	a, b := c(t-0.01), c(t+0.01)
	return scaled((b-a)*-1i, 1/distance(a, b))
}

func (c curve) sampled(segments int) polyline {
	line := make(polyline, segments+1)
	for i := range line {
		line[i] = c(float64(i) / float64(segments))
	}
	return line
}

type polyline []point

func (l polyline) length() float64 {
	sum := 0.0
	for i, p := range l[1:] {
		sum += distance(l[i], p)
	}
	return sum
}

func (l polyline) distance(to point) float64 {
	least := math.Inf(1)
	for i, b := range l[1:] {
		along, gap := b-l[i], to-l[i]
		if t, whole := dot(gap, along), dot(along, along); t >= whole {
			gap -= along
		} else if t > 0 {
			gap -= scaled(along, t/whole)
		}
		if square := dot(gap, gap); square < least {
			least = square
		}
	}
	return math.Sqrt(least)
}

// crossings returns where the lines cross. A common end is no crossing.
func (l polyline) crossings(other polyline) []point {
	var found []point
	for i, b := range l[1:] {
		for j, d := range other[1:] {
			a, c := l[i], other[j]
			before, after := cross(d-c, a-c), cross(d-c, b-c)
			if (before > 0) == (after > 0) || (cross(b-a, c-a) > 0) == (cross(b-a, d-a) > 0) {
				continue
			}
			if p := a + scaled(b-a, before/(before-after)); distance(p, l[0]) > 1 && distance(p, l[len(l)-1]) > 1 {
				found = append(found, p)
			}
		}
	}
	return found
}

// nearest returns the distance from p to the nearest of some points.
func nearest(p point, among []point) float64 {
	least := math.Inf(1)
	for _, q := range among {
		least = min(least, distance(p, q))
	}
	return least
}

// A box is an upright rectangle, given by its top left and bottom right corners.
type box struct{ low, high point }

func boxAround(points ...point) box {
	b := box{points[0], points[0]}
	for _, p := range points {
		b.low = complex(min(real(b.low), real(p)), min(imag(b.low), imag(p)))
		b.high = complex(max(real(b.high), real(p)), max(imag(b.high), imag(p)))
	}
	return b
}

func (b box) size() point { return b.high - b.low }

// gap returns the distance between two boxes, which is 0 if they meet.
func (b box) gap(other box) float64 {
	before, after := other.low-b.high, b.low-other.high
	return distance(0, complex(max(real(before), real(after), 0), max(imag(before), imag(after), 0)))
}

// clearance returns the distance to the nearest of some points.
func (b box) clearance(points []point) float64 {
	least := math.Inf(1)
	for _, p := range points {
		least = min(least, b.gap(box{p, p}))
	}
	return least
}

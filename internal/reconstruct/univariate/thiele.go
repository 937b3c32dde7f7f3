package univariate

import (
	"context"

	"github.com/grinder-ff/grinder-ff/ff"
)

// Thiele's continued fraction through the points (xₖ, yₖ) has convergents Pₖ/Qₖ. Both Pₖ and Qₖ,
// and so also the error eₖ = y·Qₖ(x) − Pₖ(x) at any point (x, y), obey
//
//	eₖ = aₖ·eₖ₋₁ − bₖ·(x − xₖ₋₁)·eₖ₋₂,
//
// where aₖ and bₖ are chosen so that the error vanishes at the k-th point. Their ratio is the
// usual inverse difference; keeping them apart saves every inversion. A function whose numerator
// and denominator have degrees up to n is reached after at most 2n + 1 points, and from then on
// every error is zero. A zero that comes earlier is an accident, and its point is passed over.

// agreements is the number of zero errors in a row that end an interpolation.
const agreements = 2

// thiele is a continued fraction under construction.
type thiele struct {
	field        ff.Field
	kernel       ff.Kernel
	nodes        []node
	spans        []span // of the first nodes
	seen, agreed int
}

type node struct{ x, a, b ff.Element }

func (r *run) newThiele(at *samples) *thiele { return &thiele{field: at.field, kernel: r.Kernel} }

func (t *thiele) reset() { *t = thiele{field: t.field, kernel: t.kernel} }

func (t *thiele) done() bool { return t.agreed >= agreements }

// add takes a point that has been through some nodes, where older is (x − xₖ₋₁)·eₖ₋₂ and newer is eₖ₋₁.
func (t *thiele) add(x, older, newer ff.Element, through int) {
	f := t.field
	for _, n := range t.nodes[through:] {
		older, newer = f.Mul(newer, f.Sub(x, n.x)), f.Sub(f.Mul(n.a, newer), f.Mul(n.b, older))
	}
	t.seen++
	if newer == 0 {
		t.agreed++
		return
	}
	t.agreed = 0
	if older != 0 || len(t.nodes) == 0 {
		t.nodes = append(t.nodes, node{x, older, newer})
	}
}

// feed adds the points below limit that t has not seen, until it is done.
func (t *thiele) feed(ctx context.Context, at *samples, limit int, values func(sheet int) *ff.Block) error {
	for !t.done() && t.seen < limit {
		if err := ctx.Err(); err != nil {
			return err
		}
		s := t.seen / ff.Lanes
		x := at.sheets[s].points
		older := *values(s)
		var newer ff.Block
		for lane := range newer {
			newer[lane] = t.field.Neg(1)
		}
		through := t.crossSpans(x, &older, &newer)
		for lane := t.seen % ff.Lanes; lane < ff.Lanes && !t.done() && t.seen < limit; lane++ {
			t.add(x[lane], older[lane], newer[lane], through)
		}
	}
	return nil
}

// result returns the shape and the image of the last convergent.
func (t *thiele) result(roots []root) (shape, []ff.Element) {
	return split(t.field, roots, t.convergent(nil, []ff.Element{1}), t.convergent([]ff.Element{1}, nil))
}

// convergent runs the whole recurrence on polynomials, starting from two constants.
func (t *thiele) convergent(older, newer []ff.Element) []ff.Element {
	older, newer = t.expandSpans(older, newer)
	_, last := expand(t.field, t.nodes[len(t.spans)*spanNodes:], older, newer)
	return trimmed(last)
}

// expand takes two polynomials through some nodes. Every second node may raise their degree.
func expand(f ff.Field, nodes []node, first, second []ff.Element) (older, newer []ff.Element) {
	terms := max(len(first), len(second)) + 1
	older, newer = make([]ff.Element, terms+len(nodes)/2), make([]ff.Element, terms+len(nodes)/2)
	copy(older, first)
	copy(newer, second)
	for k, n := range nodes {
		var below ff.Element
		for i, c := range newer[:terms+k/2] {
			newer[i] = f.Sub(f.Mul(n.a, c), f.Mul(n.b, older[i]))
			older[i], below = f.Sub(below, f.Mul(n.x, c)), c
		}
	}
	return older, newer
}

func trimmed(p []ff.Element) []ff.Element {
	for len(p) > 0 && p[len(p)-1] == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// Thiele interpolates one function modulo a prime, from points that the caller chooses at random.
type Thiele struct{ fraction thiele }

// NewThiele returns an interpolation without any points.
func NewThiele(field ff.Field) *Thiele { return &Thiele{thiele{field: field}} }

// Feed takes all the points so far, and reports whether they determine the function.
func (t *Thiele) Feed(x, y []ff.Element) bool {
	c := &t.fraction
	for !c.done() && c.seen < len(x) {
		c.add(x[c.seen], y[c.seen], c.field.Neg(1), 0)
	}
	return c.done()
}

// Fraction returns the function in lowest terms, with the coefficients from x⁰ upward.
func (t *Thiele) Fraction() (above, below []ff.Element) {
	return t.fraction.convergent(nil, []ff.Element{1}), t.fraction.convergent([]ff.Element{1}, nil)
}

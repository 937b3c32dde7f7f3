package quadrature

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A momentum is a sum of the loop momenta k and l and the external vectors p and q.
type momentum [4]int

var vectorNames = [len(momentum{})]string{"k", "l", "p", "q"}

var (
	k, l = momentum{1, 0, 0, 0}, momentum{0, 1, 0, 0}
	p, q = momentum{0, 0, 1, 0}, momentum{0, 0, 0, 1}
)

func (m momentum) plus(times int, other momentum) momentum {
	for i := range m {
		m[i] += times * other[i]
	}
	return m
}

func (m momentum) negated() momentum { return momentum{}.plus(-1, m) }

// A line is multiple·(constant − left·right − i0). A square has one momentum twice, and a linear line has twice
// an external vector on the right.
type line struct {
	multiple, constant int
	left, right        momentum
}

func (d line) isLinear() bool { return d.left != d.right }

// hasOpenSide reports whether nothing but a stated i0 tells where the line's pole is.
func (d line) hasOpenSide() bool { return d.isLinear() && d.constant == 0 }

type family struct {
	name  string
	loops int
	lines []line
}

// kinematics has the products of the external vectors, and says which flow through squares and which make linear lines.
type kinematics struct {
	name             string
	pp, pq, qq       int
	legs, directions []momentum
}

var allKinematics = []kinematics{
	{"vacuum", -1, 0, -1, nil, nil},
	{"one leg", -2, 0, -1, []momentum{p}, nil},
	{"a leg on shell", 1, 0, -1, []momentum{p}, []momentum{p}},
	{"two legs", -1, 1, -3, []momentum{p, q}, nil},
	{"equal legs", -2, -1, -2, []momentum{p, q}, nil},
	{"light-like legs", 0, 1, 0, []momentum{p, q}, nil},
	{"one light-like leg", 0, 1, -1, []momentum{p, q}, nil},
	{"parallel legs", -1, -2, -4, []momentum{p, q}, nil},
	{"a light-like leg across another", 0, 0, -1, []momentum{p, q}, nil},
	{"parallel light-like legs", 0, 0, 0, []momentum{p, q}, nil},
	{"a velocity", 1, 0, -1, nil, []momentum{p}},
	{"a velocity of length 2", 4, 0, -1, nil, []momentum{p}},
	{"a velocity across a leg", 1, 0, -1, []momentum{q}, []momentum{p}},
	{"a velocity and a light-like leg", 1, 1, 0, []momentum{q}, []momentum{p}},
	{"a cusp", 1, 2, 1, nil, []momentum{p, q}},
	{"a cusp without an angle", 1, 1, 1, nil, []momentum{p, q}},
	{"a light-like line", 0, 0, -1, nil, []momentum{p}},
	{"a light-like line across a leg", 0, 0, -1, []momentum{q}, []momentum{p}},
	{"a light-like line along a leg", 0, 1, -1, []momentum{q}, []momentum{p}},
	{"a light-like line and a velocity", 0, 1, 1, nil, []momentum{p, q}},
	{"two light-like lines", 0, 1, 0, nil, []momentum{p, q}},
}

// externalProduct ignores the loop momenta.
func (kin kinematics) externalProduct(a, b momentum) int {
	return kin.pp*a[2]*b[2] + kin.pq*(a[2]*b[3]+a[3]*b[2]) + kin.qq*a[3]*b[3]
}

// A job is a random family, and copies of it that are the same in disguise, or nearly so.
type job struct {
	kinematics
	families []family
	// statesSides chooses FeynCalc's notation, which has the signs of i0, over LiteRed's.
	statesSides bool
}

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

func randomJob(rng *rand.Rand, kin kinematics, loops int) job {
	first := randomFamily(rng, kin, loops)
	second, third := first.disguised(rng, "g", kin), first.altered(rng).disguised(rng, "h", kin)
	j := job{kinematics: kin, families: []family{first, second, third}}
	j.statesSides = rng.IntN(2) == 0 || slices.ContainsFunc(first.lines, line.hasOpenSide)
	return j
}

// randomFamily draws from few masses and momenta, so that lines are often equal or dependent.
func randomFamily(rng *rand.Rand, kin kinematics, loops int) family {
	flows := []momentum{k}
	if loops == 2 {
		flows = []momentum{k, l, k.plus(-1, l)}
	}
	square := func(flow momentum) line {
		if len(kin.legs) > 0 {
			flow = flow.plus(pick(rng, 0, 1, 1, 1, -1), pick(rng, kin.legs...))
		}
		return line{1, pick(rng, 0, 0, 1, 1, 2), flow, flow}
	}
	f := family{name: "f", loops: loops}
	for _, flow := range flows {
		f.lines = append(f.lines, square(flow))
	}
	for range 2 + rng.IntN(3-loops) {
		flow := pick(rng, flows...)
		if len(kin.directions) == 0 || rng.IntN(5) == 0 {
			f.lines = append(f.lines, square(flow))
			continue
		}
		direction := momentum{}.plus(pick(rng, 2, 2, 2, -2), pick(rng, kin.directions...))
		f.lines = append(f.lines, line{1, pick(rng, 0, 0, 1, 1, 2), flow, direction})
	}
	return f
}

// altered turns round the i0 of a line with an open side, or else changes a constant.
func (f family) altered(rng *rand.Rand) family {
	f.lines = slices.Clone(f.lines)
	if i := slices.IndexFunc(f.lines, line.hasOpenSide); i >= 0 {
		f.lines[i].multiple *= -1
		f.lines[i].right = f.lines[i].right.negated()
		return f
	}
	f.lines[rng.IntN(len(f.lines))].constant++
	return f
}

// disguised changes the loop momenta, and the order and the multiples of the lines.
func (f family) disguised(rng *rand.Rand, name string, kin kinematics) family {
	images := pick(rng, [2]momentum{k, l}, [2]momentum{k.negated(), l.negated()})
	if f.loops == 2 {
		images = pick(rng, images, [2]momentum{l, k}, [2]momentum{k.plus(1, l), l})
	}
	if len(kin.legs) > 0 && !slices.ContainsFunc(f.lines, line.isLinear) {
		images[0] = images[0].plus(pick(rng, 0, 1, -1), pick(rng, kin.legs...))
	}
	reroute := func(m momentum) momentum {
		return momentum{0, 0, m[2], m[3]}.plus(m[0], images[0]).plus(m[1], images[1])
	}
	other := family{name: name, loops: f.loops}
	for _, i := range rng.Perm(len(f.lines)) {
		d := f.lines[i]
		other.lines = append(other.lines, line{d.multiple * pick(rng, 1, 1, -1, 2, -3), d.constant, reroute(d.left), reroute(d.right)})
	}
	return other
}

// text writes the line without its i0, with a name for the scalar product.
func (d line) text(product string) string {
	terms := []string{fmt.Sprint(d.multiple * d.constant)}
	for a, left := range d.left {
		for b, right := range d.right {
			if left*right != 0 {
				terms = append(terms, fmt.Sprintf("%+d %s[%s,%s]", -d.multiple*left*right, product, vectorNames[a], vectorNames[b]))
			}
		}
	}
	return strings.Join(terms, " ")
}

// side returns the sign of the line's i0.
func (d line) side() int { return -d.multiple / max(d.multiple, -d.multiple) }

// script writes the families, with the sign of i0 that a function gives each line.
func (j job) script(side func(line) int) string {
	var text strings.Builder
	if !j.statesSides {
		fmt.Fprintf(&text, "Declare[{k,l,p,q}, Vector]; sp[p,p] = %d; sp[p,q] = %d; sp[q,q] = %d;\n", j.pp, j.pq, j.qq)
	}
	for _, f := range j.families {
		var list []string
		for _, d := range f.lines {
			if j.statesSides {
				list = append(list, fmt.Sprintf("GFAD[{{%s, %d}, 1}]", d.text("SPD"), side(d)))
			} else {
				list = append(list, d.text("sp"))
			}
		}
		lines, loops := strings.Join(list, ", "), strings.Join(vectorNames[:f.loops], ",")
		if j.statesSides {
			fmt.Fprintf(&text, "FCTopology[%s, {%s}, {%s}, {p,q}, {SPD[p,p] -> %d, SPD[p,q] -> %d, SPD[q,q] -> %d}, {}];\n",
				f.name, lines, loops, j.pp, j.pq, j.qq)
		} else {
			fmt.Fprintf(&text, "NewDsSet[%s, {%s}, {%s}];\n", f.name, lines, loops)
		}
	}
	return text.String()
}

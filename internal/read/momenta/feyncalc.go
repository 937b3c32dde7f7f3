package momenta

import "slices"

// A Propagator of FeynCalc is 1/(Momentum² + Rest + Side·i0)^Power, with parts that are still expressions.
type Propagator[E any] struct{ Momentum, Rest, Side, Power E }

// FeynCalc takes propagators apart, both in scripts and in integrands, which each have their own type of expression.
type FeynCalc[E any] struct {
	Zero, One E
	// Split returns the head of a call, or "List", with the arguments. Anything else has no head.
	Split func(E) (head string, arguments []E)
	// Apply makes an expression with the head Plus, Minus or Times.
	Apply func(head string, arguments ...E) E
}

// Propagator reads an argument of the function with that head. Side is the sign of i0 where a short form states none.
// The short forms subtract the mass, and StandardPropagatorDenominator adds it.
func (f FeynCalc[E]) Propagator(head string, argument, side E) (p Propagator[E], ok bool) {
	ok = true
	// padded returns the items of a list, or else the expression alone, with defaults for the second and later ones.
	padded := func(e E, defaults ...E) []E {
		items := []E{e}
		if head, listed := f.Split(e); head == "List" {
			items = listed
		}
		if len(items) == 0 || len(items) > 1+len(defaults) {
			ok, items = false, []E{e}
		}
		return slices.Concat(items, defaults[len(items)-1:])
	}
	lessSquare := func(mass E) E { return f.Apply("Minus", f.Apply("Times", mass, mass)) }
	switch inner, parts := f.Split(argument); {
	case head == "SFAD": // {{q, a.b}, {m^2, side}, power}
		items := padded(argument, f.Zero, f.One)
		flow, mass := padded(items[0], f.Zero), padded(items[1], side)
		p = Propagator[E]{flow[0], f.Apply("Plus", flow[1], f.Apply("Minus", mass[0])), mass[1], items[2]}
	case head == "FAD": // {q, m, power}
		items := padded(argument, f.Zero, f.One)
		p = Propagator[E]{items[0], lessSquare(items[1]), side, items[2]}
	case head == "GFAD": // {{x, side}, power}
		items := padded(argument, f.One)
		line := padded(items[0], side)
		p = Propagator[E]{f.Zero, line[0], line[1], items[1]}
	case head != "FeynAmpDenominator":
		ok = false
	case (inner == "PropagatorDenominator" || inner == "PD") && (len(parts) == 1 || len(parts) == 2): // [q, m]
		parts = append(slices.Clip(parts), f.Zero)
		p = Propagator[E]{parts[0], lessSquare(parts[1]), f.One, f.One}
	case inner == "StandardPropagatorDenominator" && len(parts) == 4: // [q, a.b, -m^2, {power, side}]
		last := padded(parts[3], f.One)
		p = Propagator[E]{parts[0], f.Apply("Plus", parts[1], parts[2]), last[1], last[0]}
	case inner == "GenericPropagatorDenominator" && len(parts) == 2: // [x, {power, side}]
		last := padded(parts[1], f.One)
		p = Propagator[E]{f.Zero, parts[0], last[1], last[0]}
	default:
		ok = false
	}
	return p, ok
}

package catalog

import "github.com/grinder-ff/grinder-ff/internal/geometry/feynman"

// MasterOf returns the master that is an integral of the user's. In a result it stands for the true,
// dimensionful integral.
func MasterOf(integral Integral) feynman.Master {
	plain := feynman.Integral[feynman.Family]{Family: integral.Family, Whole: integral.Whole, Halves: integral.Halves}
	return feynman.ElementOf(plain).Master()
}

// IntegralOf returns the integral that MasterOf was given, or false for a built-in element.
func IntegralOf(element feynman.Element) (Integral, bool) {
	plain, ok := element.Integral()
	if !ok {
		return Integral{}, false
	}
	return Integral{Family: plain.Family.(Family), Whole: plain.Whole, Halves: plain.Halves}, true
}

// SoleIntegral returns the integral that MasterOf was given, or false for any other master.
func SoleIntegral(master feynman.Master) (Integral, bool) {
	for element := range master.Factors() {
		if element.Master() == master {
			return IntegralOf(element)
		}
	}
	return Integral{}, false
}

// MasterScale returns the factor that the integrals in a master lack in the units of their shapes:
// all of it, or only what is required. Built-in elements are numbers.
func MasterScale(master feynman.Master, all bool) feynman.Scale {
	var product feynman.Scale
	for element, power := range master.Factors() {
		integral, ok := IntegralOf(element)
		if !ok {
			continue
		}
		scale, required := integral.Family.Scale(&integral.Whole, &integral.Halves)
		if own := integral.Family.Custom(); own != nil {
			scale, required = own.ShapeScale(&integral.Whole)
		}
		if all || required {
			product = product.Times(scale.Power(power))
		}
	}
	return product
}

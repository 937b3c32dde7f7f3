package mpoly

// FromCoefficients returns Σ coefficients[i]·sⁱ, where s is before all their symbols. It keeps the list.
func FromCoefficients(s Symbol, coefficients []Poly) Poly { return in(s, coefficients) }

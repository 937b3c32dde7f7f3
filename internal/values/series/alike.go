package series

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Each source writes a scale in its own way: one has (−2ω)^(2d − 10), another ω⁻¹⁰·(−2ω)^(2d), and a third ω⁻¹⁰·(−ω)^(2d).
// Poles cancel only within one factor, so factors that differ by a number are all written like the shortest of them.

// A spelling is a factor parted into what is free of numbers and the rest. The factor is
// number·size^(d/2)·numbers times what key stands for.
type spelling struct {
	key          string
	number, size *big.Rat
	// symbolic is the factor without numbers, which are the powers that will join the decimals.
	symbolic amplitude.Factor
	numbers  feynman.Scale
	// unit is the power of I, which is in neither, so that both parts of a complex value are written alike.
	unit amplitude.Monomial
}

func (r Request) spell(factor *amplitude.Factor) spelling {
	var s spelling
	for _, p := range factor.Symbols {
		if p.Symbol == amplitude.ImaginaryUnit {
			s.unit = append(s.unit, p)
		} else {
			s.symbolic.Symbols = append(s.symbolic.Symbols, p)
		}
	}
	for _, p := range factor.Scale {
		if r.hasDecimals() && p.Base.Symbol == "" && p.Base.Numerator > 0 {
			s.numbers = append(s.numbers, p)
		} else {
			s.symbolic.Scale = append(s.symbolic.Scale, p)
		}
	}
	var number, size rational.Number
	s.key, number, size = s.symbolic.WithoutNumbers()
	s.number, s.size = number.Rat(), size.Rat()
	if !r.hasDecimals() {
		s.key = size.String() + " " + s.key
	}
	return s
}

// writeAlike gives one form to the factors of some terms that differ by a number.
func (r Request) writeAlike(terms []valuedTerm) {
	spellings, models := make([]spelling, len(terms)), map[string]*spelling{}
	for i := range terms {
		s := &spellings[i]
		*s = r.spell(terms[i].Factor)
		if model := models[s.key]; model == nil || s.length() < model.length() {
			models[s.key] = s
		}
	}
	for i, s := range spellings {
		model := models[s.key]
		size := new(big.Rat).Quo(s.size, model.size)
		if s.symbolic.Compare(model.symbolic) == 0 || !size.Num().IsInt64() || !size.Denom().IsInt64() {
			continue
		}
		scale := model.symbolic.Scale.Times(s.numbers)
		if base := (feynman.Base{Numerator: size.Num().Int64(), Denominator: size.Denom().Int64()}); base.Numerator != base.Denominator {
			scale = scale.Times(feynman.Scale{{Base: base, Exponent: dim.Exponent{Halves: 1}}})
		}
		terms[i].Factor = &amplitude.Factor{Symbols: model.symbolic.Symbols.Times(s.unit), Scale: scale}
		terms[i].Coefficient = terms[i].Coefficient.Times(new(big.Rat).Quo(s.number, model.number))
	}
}

func (s *spelling) length() int { return len(s.symbolic.Symbols) + len(s.symbolic.Scale) }

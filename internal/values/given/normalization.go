package given

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/given/entry"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

var four = big.NewRat(4, 1)

// loopFactors word each normalization.
var loopFactors = map[numeric.Normalization]string{
	numeric.ExpGamma:      "the factor exp(EulerGamma*eps)",
	numeric.GammaFunction: "the factor 1/Gamma(1 + eps)",
	numeric.None:          "no factor",
}

// normalizationOf returns the factor that each loop has in an entry. Unless the file states it, a series without
// Γ functions is taken to be as expand prints it, and any other value to be the integral itself.
func (s *solver) normalizationOf(e *entry.Entry) numeric.Normalization {
	stated := map[entry.Normalization]numeric.Normalization{entry.ExpGamma: numeric.ExpGamma, entry.GammaFunction: numeric.GammaFunction, entry.NoFactor: numeric.None}
	if normalization, isStated := stated[e.Normalization]; isStated {
		return normalization
	}
	normalization, subject := numeric.None, "a formula, a number, or a series with Gamma or EulerGamma"
	if e.Kind == entry.Series && !e.HasGamma {
		normalization, subject = s.request.Normalization, "a series without Gamma or EulerGamma"
	}
	s.noteOnce(e, fmt.Sprintf("%s is taken to have %s for each loop, beside d^dk/(i*pi^(d/2)); "+
		"a line 'normalization = exp', 'gamma' or 'none' before it settles that", subject, loopFactors[normalization]))
	return normalization
}

// factorOfLoop returns what a normalization gives each loop at d = 4 − 2ε.
func factorOfLoop(normalization numeric.Normalization) amplitude.Monomial {
	switch normalization {
	case numeric.ExpGamma:
		return amplitude.Monomial{amplitude.Carried(series.EulerExponential, 1)}
	case numeric.GammaFunction:
		argument := amplitude.NewNode(amplitude.SumNode, amplitude.Leaf(amplitude.NumberNode, "1"), amplitude.Leaf(amplitude.EpsilonNode, "eps"))
		return amplitude.Monomial{amplitude.Carried(amplitude.NewCall("Gamma", false, argument), -1)}
	default:
		return nil
	}
}

// timesLoops returns terms of so many loops, with a factor for each loop that is in no master.
func (s *solver) timesLoops(terms []amplitude.ResultTerm, loops int, factor amplitude.Monomial) []amplitude.ResultTerm {
	terms = slices.Clone(terms)
	for i, t := range terms {
		terms[i].Factor = &amplitude.Factor{Symbols: t.Factor.Symbols.Times(factor.Power(loops - s.loops(t.Master))), Scale: t.Factor.Scale}
	}
	return terms
}

func (s *solver) loops(master feynman.Master) (loops int) {
	for element, power := range master.Factors() {
		if integral, isOwn := catalog.IntegralOf(element); isOwn {
			loops += power * integral.Family.Loops()
		} else {
			loops += power * s.Families.RuleSet().Loops(element.Master())
		}
	}
	return loops
}

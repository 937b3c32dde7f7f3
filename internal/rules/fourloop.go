package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/bubble"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// The families without rules have one loop more than the others, and a basis of their own. It ranks after RuleSet.Basis.

// A Core is the factor of an Irreducible basis integral that is no product of Γ functions.
// It is a two-loop integral, or else the basis integral with the given name.
type Core struct {
	bubble.TwoLoop
	Name string
}

// FourLoopBasis returns the basis of the families without rules.
func (b *RuleSet) FourLoopBasis() []BasisIntegral {
	if b.MakeFourLoopBasis == nil {
		return nil
	}
	return b.MakeFourLoopBasis()
}

// WholeBasis lists the basis integrals of all families, by rank.
func (b *RuleSet) WholeBasis() []BasisIntegral { return slices.Concat(b.Basis, b.FourLoopBasis()) }

// BasisAt returns the basis integral with a rank, or nil.
func (b *RuleSet) BasisAt(rank int) *BasisIntegral {
	if rank < len(b.Basis) {
		return &b.Basis[rank]
	}
	if further := b.FourLoopBasis(); rank-len(b.Basis) < len(further) {
		return &further[rank-len(b.Basis)]
	}
	return nil
}

// Rank returns the rank of the named basis integral of any family, or −1.
func (b *RuleSet) Rank(name string) int {
	if !strings.HasPrefix(name, b.FourLoopPrefix) {
		return b.BasisPosition(name)
	}
	return b.firstRank(func(basis *BasisIntegral) bool { return basis.Name == name })
}

// FirstWithCore returns the first basis integral that has the core of the given one.
func (b *RuleSet) FirstWithCore(integral *BasisIntegral) *BasisIntegral {
	return b.BasisAt(b.firstRank(func(basis *BasisIntegral) bool { return basis.Core == integral.Core }))
}

func (b *RuleSet) firstRank(matches func(*BasisIntegral) bool) int {
	for rank := 0; b.BasisAt(rank) != nil; rank++ {
		if matches(b.BasisAt(rank)) {
			return rank
		}
	}
	return -1
}

// AsFourLoop writes a product of basis integrals as one of the families without rules, if there is one with its loops,
// its core and its class of Γ functions. The product is that master times the rational function that is returned.
func (b *RuleSet) AsFourLoop(product feynman.Master) (feynman.Master, gamma.Product, bool) {
	var core Core
	for basis, power := range b.Factors(product) {
		if basis.Irreducible && (power != 1 || core != Core{}) {
			return product, nil, false
		}
		if basis.Irreducible {
			core = basis.Core
		}
	}
	loops, gammas := b.Loops(product), b.Gammas(product)
	for i, basis := range b.FourLoopBasis() {
		if basis.Loops == loops && basis.Core == core && basis.Gammas.Class() == gammas.Class() {
			return b.masterAt(len(b.Basis) + i), gammas.Times(basis.Gammas, -1), true
		}
	}
	return product, nil, false
}

// NewBasisIntegral names an HQET integral without numerators, and takes out of it what lower loops give.
// The integral must be one that no rule writes in simpler sectors.
func (b *RuleSet) NewBasisIntegral(name string, integral Integral) BasisIntegral {
	basis := BasisIntegral{Name: name, Loops: integral.Family.Loops, Diagram: integral.String(), Definition: integral.String()}
	var present []bubble.Line
	for i, l := range integral.Family.Lines {
		if n := integral.Whole[i]; n != 0 {
			present = append(present, bubble.Line{Line: l, Index: dim.Exponent{Whole: int(n)}})
		}
	}
	diagram := bubble.Reduce(basis.Loops, present)
	factors, twoLoop, isTwoLoop := diagram.AsTwoLoop()
	switch {
	case diagram.CoreLoops == 0:
		basis.Formula = formatProduct(diagram.Factors, "")
		factors = diagram.Factors
	case isTwoLoop:
		basis.Core = Core{TwoLoop: twoLoop}
		basis.Formula = formatProduct(factors, twoLoop.String())
	case diagram.CoreLoops == b.MaxLoops() && !slices.ContainsFunc(diagram.Core, func(l bubble.Line) bool { return l.Index != bubble.One }):
		// Only one master of the families with rules has no insertion.
		basis.Core = b.Basis[slices.IndexFunc(b.Basis, func(m BasisIntegral) bool { return m.Core.Name != "" })].Core
		basis.Formula = formatProduct(diagram.Factors, basis.Core.Name)
		factors = diagram.Factors
	default:
		basis.Core = Core{Name: name}
		factors = nil
	}
	basis.Irreducible = basis.Core != Core{}
	for _, loop := range factors {
		basis.Gammas = basis.Gammas.Times(b.oneLoop(loop), 1)
	}
	return basis
}

func (b *RuleSet) oneLoop(loop bubble.Loop) gamma.Product {
	i := slices.IndexFunc(b.Families, func(f *Family) bool { return f.Loops == 1 && f.Massless() != loop.Heavy })
	integral := Integral{Family: b.Families[i]}
	for line, n := range loop.Indices {
		integral.Whole[line] = int16(n.Whole)
		integral.Halves[line] = int16(n.Halves)
	}
	return Gammas(integral)
}

// formatProduct writes a product as in "I(1,1)^2*J(1,1,3-d,1,1)". The last factor may be empty.
func formatProduct(loops []bubble.Loop, last string) string {
	var words []string
	powers := map[bubble.Loop]int{}
	for _, loop := range loops {
		powers[loop]++
	}
	for i, loop := range loops {
		switch {
		case slices.Index(loops, loop) < i:
		case powers[loop] == 1:
			words = append(words, loop.String())
		default:
			words = append(words, fmt.Sprintf("%v^%d", loop, powers[loop]))
		}
	}
	return strings.TrimSuffix(strings.Join(append(words, last), "*"), "*")
}

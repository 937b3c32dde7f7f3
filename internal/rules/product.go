package rules

import (
	"errors"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Product is a product of integrals in the form that the recursion can start from.
// It is the rational part of Gammas times either Master or, if there is one, Core with its cofactor.
type Product struct {
	Gammas gamma.Product
	Core   Integral // the factor that has no formula; its family is nil if there is none
	Master feynman.Master

	cofactor cofactor
}

// A cofactor is what multiplies an integral: Γ functions of b·d/2, divided by a master.
// The divisor is cancelled, as far as it can be, in each master that the integral comes to.
type cofactor struct {
	class   gamma.Class
	divisor feynman.Master
}

func (c cofactor) times(class gamma.Class) cofactor { return cofactor{c.class.Times(class), c.divisor} }

// CoreKey names the product's core with its cofactor.
func (in *Interpreter) CoreKey(p *Product) Key {
	return in.numbering.origin(variantID{p.Core.Family, p.Core.Halves, p.cofactor}).Shifted(&p.Core.Whole)
}

// Resolve prepares the product of some integrals and a master, or tells why it is outside the rule set.
//
// A non-integer index stands for an insertion. If that insertion is not among the factors, the product is
// multiplied by a basis integral that can take its place, and the results are divided by that one.
func (b *RuleSet) Resolve(integrals []Integral, master feynman.Master) (Product, error) {
	if len(integrals) == 1 && master == (feynman.Master{}) && integrals[0].Halves == (Indices{}) {
		return Product{Core: integrals[0]}, nil
	}
	r, err := b.collect(integrals, master)
	if err != nil {
		return Product{}, err
	}
	for _, divisor := range append([]feynman.Master{r.divisor}, b.insertions(b.MaxLoops()-r.loops)...) {
		if r.loops+b.Loops(divisor) > b.MaxLoops() {
			continue
		}
		if p, ok := r.over(divisor); ok {
			return p, nil
		}
	}
	if !slices.ContainsFunc(integrals, func(in Integral) bool { return in.Halves != Indices{} }) {
		return Product{}, errors.New("this quotient of integrals is no diagram")
	}
	return Product{}, fmt.Errorf("no HQET diagram of up to %d loops gives these non-integer indices: "+
		"each must come from an insertion, which is either another factor or left out", b.MaxLoops())
}

// A resolution is the factors of a product, sorted by kind.
type resolution struct {
	ruleSet     *RuleSet
	gammas      gamma.Product
	core        Integral
	irreducible string
	divisor     feynman.Master // as written
	loops       int            // less those of the divisor
}

func (b *RuleSet) collect(integrals []Integral, master feynman.Master) (resolution, error) {
	r := resolution{ruleSet: b, gammas: b.Gammas(master), loops: b.Loops(master)}
	others := 0 // the factors that are not products of Γ functions
	for basis, power := range b.Factors(master) {
		switch {
		case power < 0 && !basis.Insertion:
			return r, fmt.Errorf("division by the integral %s", basis.Name)
		case power < 0:
			r.divisor = r.divisor.Times(b.Master(basis.Name), -power)
		case power > 0 && basis.Irreducible:
			r.irreducible = basis.Name
			others += power
		}
	}
	for _, integral := range integrals {
		r.loops += integral.Family.Loops
		if integral.Family.Formula != "" {
			r.gammas = r.gammas.Times(Gammas(integral), 1)
		} else {
			r.core = integral
			others++
		}
	}
	switch {
	case r.loops > b.MaxLoops() || others > 1:
		return r, fmt.Errorf("this product of integrals has %d loops, and the limit is %d", r.loops+b.Loops(r.divisor), b.MaxLoops())
	case r.loops <= 0 && r.divisor == feynman.Master{}:
		return r, errors.New("this term has no integral")
	case r.loops <= 0:
		return r, errors.New("division by an integral")
	}
	return r, nil
}

// insertions lists the products of insertions that have up to so many loops, the shortest first.
func (b *RuleSet) insertions(loops int) []feynman.Master {
	list := []feynman.Master{{}}
	for k := 0; k < len(list); k++ {
		for i, basis := range b.Basis {
			longer := list[k].Times(b.masterAt(i), 1)
			if basis.Insertion && b.Loops(longer) <= loops && !slices.Contains(list, longer) {
				list = append(list, longer)
			}
		}
	}
	return list
}

// over returns the product if, multiplied by the divisor, it reduces to the basis.
func (r *resolution) over(divisor feynman.Master) (Product, bool) {
	b := r.ruleSet
	p := Product{Gammas: r.gammas.Times(b.Gammas(divisor), 1), Core: r.core}
	p.cofactor = cofactor{p.Gammas.Class(), divisor}
	if r.core.Family != nil {
		return p, b.reduces(r.core, p.cofactor.class)
	}
	master, gammas, ok := b.quotient(p.cofactor, r.irreducible)
	p.Master = master
	p.Gammas = p.Gammas.Times(gammas, -1)
	return p, ok
}

// reduces reports whether the rules take an integral, times Γ functions of the class, to the basis.
func (b *RuleSet) reduces(core Integral, class gamma.Class) bool {
	if core.Halves != (Indices{}) {
		strategy, _, ok := core.Family.Derive().StrategyFor(core.Halves)
		return ok && class == b.Gammas(b.Master(strategy.Insertion)).Class()
	}
	return !slices.ContainsFunc(b.Basis, func(basis BasisIntegral) bool {
		if basis.Loops != core.Family.Loops || basis.Massless != core.Family.Massless() || basis.Irreducible {
			return false
		}
		_, ok := b.FindMaster(class.Times(basis.Gammas.Class()), "")
		return !ok
	})
}

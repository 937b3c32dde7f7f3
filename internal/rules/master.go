package rules

import (
	"iter"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Master returns the named basis integral.
func (b *RuleSet) Master(name string) feynman.Master { return b.masterAt(b.Rank(name)) }

func (b *RuleSet) masterAt(position int) feynman.Master {
	return feynman.Element{Rank: position, Name: b.BasisAt(position).Name}.Master()
}

// Factors yields the basis integrals in a master, each with its power.
func (b *RuleSet) Factors(m feynman.Master) iter.Seq2[*BasisIntegral, int] {
	return func(yield func(*BasisIntegral, int) bool) {
		for element, power := range m.Factors() {
			if !yield(b.BasisAt(element.Rank), power) {
				return
			}
		}
	}
}

// Gammas returns the Γ functions in a master.
func (b *RuleSet) Gammas(m feynman.Master) gamma.Product {
	var product gamma.Product
	for basis, power := range b.Factors(m) {
		product = product.Times(basis.Gammas, power)
	}
	return product
}

// MaxLoops returns the most loops of any family with rules.
func (b *RuleSet) MaxLoops() int {
	return slices.MaxFunc(b.Basis, func(x, y BasisIntegral) int { return x.Loops - y.Loops }).Loops
}

// FindMaster returns the shortest product of basis integrals whose Γ functions are of the class,
// and whose only irreducible factor is the named one, if any.
func (b *RuleSet) FindMaster(class gamma.Class, irreducible string) (feynman.Master, bool) {
	type product struct {
		master feynman.Master
		class  gamma.Class
		loops  int
	}
	level := []product{{}}
	if irreducible != "" {
		basis := b.Basis[b.BasisPosition(irreducible)]
		level[0] = product{b.Master(irreducible), basis.Gammas.Class(), basis.Loops}
	}
	for maxLoops := b.MaxLoops(); len(level) > 0; {
		var next []product
		if i := slices.IndexFunc(level, func(p product) bool { return p.class == class }); i >= 0 {
			return level[i].master, true
		}
		for _, p := range level {
			for i, basis := range b.Basis {
				if !basis.Irreducible && p.loops+basis.Loops <= maxLoops {
					longer := product{p.master.Times(b.masterAt(i), 1), p.class.Times(basis.Gammas.Class()), p.loops + basis.Loops}
					next = append(next, longer)
				}
			}
		}
		level = next
	}
	return feynman.Master{}, false
}

// Loops returns the loops of a master's factors, less those of its divisors.
func (b *RuleSet) Loops(m feynman.Master) int {
	loops := 0
	for basis, power := range b.Factors(m) {
		loops += power * basis.Loops
	}
	return loops
}

// HasMassless reports whether a factor of a master is massless.
func (b *RuleSet) HasMassless(m feynman.Master) bool {
	for basis := range b.Factors(m) {
		if basis.Massless {
			return true
		}
	}
	return false
}

// DiagramOf returns the integral that a basis integral's Diagram names.
func (b *RuleSet) DiagramOf(basis *BasisIntegral) Integral {
	words := strings.FieldsFunc(basis.Diagram, func(r rune) bool { return strings.ContainsRune("(,;)", r) })
	var indices []int
	for _, word := range words[1:] {
		indices = append(indices, notation.Int(word))
	}
	integral, err := b.NewIntegral(words[0], indices)
	if err != nil {
		panic("rules: the diagram of " + basis.Name + ": " + err.Error())
	}
	return integral
}

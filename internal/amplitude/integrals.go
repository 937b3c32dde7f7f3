package amplitude

import (
	"iter"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

// Integrals yields each integral in each term of some statements.
func Integrals(statements []Statement) iter.Seq[*catalog.Integral] {
	return func(yield func(*catalog.Integral) bool) {
		for i := range statements {
			for _, sum := range statements[i].Sums {
				for _, term := range sum.Terms {
					for k := range term.Product.Integrals {
						if !yield(&term.Product.Integrals[k]) {
							return
						}
					}
				}
			}
		}
	}
}

package multivariate

import (
	"context"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// load takes over the stored images.
func (r *run) load() error {
	stored, err := r.Store.Load()
	if err != nil {
		return err
	}
	shared := map[*Polynomial]*Polynomial{}
	for _, m := range stored {
		if m.Prime < 0 || m.Prime >= univariate.MostPrimes || r.MaxPrimes > 0 && r.stats.Primes == r.MaxPrimes {
			continue
		}
		field := ff.Prime(m.Prime)
		for _, f := range m.Fractions {
			if !r.isWellFormed(field, f) {
				return fmt.Errorf("reconstruct: the stored image at prime %d is not one of these functions", m.Prime)
			}
			f = withoutZeros(f, r.Variables)
			f.Powers = slices.Clone(f.Powers)
			for i, p := range f.Powers {
				if shared[p.Factor] == nil {
					shared[p.Factor] = r.Factors.add(*p.Factor)
				}
				f.Powers[i].Factor = shared[p.Factor]
			}
			r.histories[f.Function].take(field, f, r.Variables)
		}
		r.taken[m.Prime], r.loaded = true, append(r.loaded, m.Prime)
		r.stats.Primes++
	}
	return nil
}

// releasePartialPrimes lets the functions that a stored image has left out take its prime too.
func (r *run) releasePartialPrimes() {
	for _, prime := range r.loaded {
		if len(r.lacking(ff.Prime(prime))) > 0 {
			delete(r.taken, prime)
			r.stats.Primes--
		}
	}
}

// withoutZeros drops the terms that only another prime showed, so that no result can have a coefficient 0.
func withoutZeros(f Fraction, variables int) Fraction {
	if f.Residues = slices.Clip(f.Residues); !slices.Contains(f.Residues, 0) {
		return f
	}
	all := f
	f.Exponents, f.Residues = nil, nil
	for i, residue := range all.Residues {
		if residue != 0 {
			f.Exponents, f.Residues = append(f.Exponents, all.Exponents[i*variables:][:variables]...), append(f.Residues, residue)
		}
	}
	return f
}

func (r *run) isWellFormed(field ff.Field, f Fraction) bool {
	for i := r.Variables; i+r.Variables <= len(f.Exponents); i += r.Variables {
		if slices.Compare(f.Exponents[i-r.Variables:i], f.Exponents[i:i+r.Variables]) <= 0 {
			return false
		}
	}
	isForeign := func(p Power) bool {
		return p.Factor.variables != r.Variables || p.Factor.Terms() == 0 || p.Exponent <= 0
	}
	return f.Function >= 0 && f.Function < r.Count && len(f.Exponents) == len(f.Residues)*r.Variables &&
		!slices.ContainsFunc(f.Powers, isForeign) &&
		!slices.ContainsFunc(f.Residues, func(e ff.Element) bool { return uint64(e) >= field.Modulus() })
}

// save stores what some functions have at a prime.
func (r *run) save(ctx context.Context, prime int, functions []int) error {
	m := &Image{Prime: prime}
	for _, i := range functions {
		if j := slices.Index(r.histories[i].fields, ff.Prime(prime)); j >= 0 {
			m.Fractions = append(m.Fractions, r.histories[i].fraction(i, j))
		}
	}
	return r.Store.Save(ctx, m)
}

package lines

// Scaleless reports whether every integral vanishes whose positive indices are those of the sector.
//
// This is Lee's criterion (arXiv:1310.1145). Give line i the Feynman parameter xᵢ. The sector is
// scaleless if some rescaling xᵢ → t^wᵢ·xᵢ multiplies the polynomial U + F by t, that is, if
// Σ wᵢ·eᵢ = 1 can hold for the exponents e of all its monomials at once.
func (s Set) Scaleless(sector Mask) bool {
	monomials := echelon{columns: MaxLines, rows: make([]row, 0, sector.Count())}
	solvable := true
	s.symanzikMonomials(sector, func(once, again Mask) {
		if !solvable {
			return
		}
		var r row
		for i := range s.Lines {
			r[i] = int(once>>i&1 + again>>i&1)
		}
		r[MaxLines] = 1
		switch monomials.add(&r) {
		case dependent:
			solvable = r[MaxLines] == 0
		case tooLarge:
			panic("lines: the elimination of exponents 0, 1 and 2 has passed 31 bits")
		}
	})
	return solvable
}

// symanzikMonomials lists the monomials of U + F, as the lines that occur and those that occur squared.
// By the Cauchy–Binet formula each comes from a set of momenta with a non-zero determinant.
// F's products of two different heavy lines are left out: their exponents are averages of the others.
func (s Set) symanzikMonomials(sector Mask, monomial func(once, again Mask)) {
	var heavy Mask
	for i := range sector.All() {
		if s.Lines[i].Kind == KindHeavy {
			heavy |= 1 << i
		}
	}
	for subset := range sector.Subsets(s.Loops) {
		if (subset&heavy).Count() > 1 || momentumDeterminant(s.Lines, subset, 1) == 0 {
			continue
		}
		monomial(subset, subset&heavy)
		if subset&heavy == 0 {
			for i := range heavy.All() {
				monomial(subset|1<<i, 0)
			}
		}
	}
	if !s.Massless() {
		return
	}
	for subset := range sector.Subsets(s.Loops + 1) {
		if momentumDeterminant(s.Lines, subset, 0) != 0 {
			monomial(subset, 0)
		}
	}
}

// momentumDeterminant is the determinant of the subset's momenta, from component first onward.
func momentumDeterminant(all []Line, subset Mask, first int) int {
	momenta := make([]Vector, 0, 1+MaxLoops)
	for i := range subset.All() {
		momenta = append(momenta, all[i].Momentum)
	}
	return determinant(momenta, first)
}

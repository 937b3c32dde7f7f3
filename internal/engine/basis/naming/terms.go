package naming

import (
	"cmp"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Term of a result is Factor·Master times a sum of entries of the graph.
type Term struct {
	Factor  *amplitude.Factor
	Master  feynman.Master
	Entries []graph.Entry

	residue ff.Element // of that sum at the probe's point, once it is probed
}

// An Image is one term of what a master is replaced by.
type Image struct {
	Factor *amplitude.Factor
	Master feynman.Master
	Weight graph.Scalar
}

// scalar returns the image number·scale, without a master. An integer power of a base becomes one of its symbol.
func (n *Namer) scalar(number rational.Number, scale feynman.Scale) Image {
	factor, rest := new(amplitude.Factor).Over(scale.Power(-1))
	return Image{Factor: factor, Weight: n.number(number.Mul(rest))}
}

func (n *Namer) number(c rational.Number) graph.Scalar {
	s, known := n.numbers[c]
	if !known {
		s = n.walker.Table.Number(c)
		n.numbers[c] = s
	}
	return s
}

// product returns a·b.
func (n *Namer) product(a, b Image) Image {
	factor, number := a.Factor.Times(b.Factor)
	table := n.walker.Table
	return Image{factor, a.Master.Times(b.Master, 1), table.Times(table.Times(a.Weight, b.Weight), n.number(number))}
}

func (n *Namer) products(a, b []Image) (sum []Image) {
	for _, x := range a {
		for _, y := range b {
			sum = append(sum, n.product(x, y))
		}
	}
	return sum
}

// weighted returns a probed term times a scalar.
func (n *Namer) weighted(t Term, weight graph.Scalar) (Term, error) {
	t.Entries = slices.Clone(t.Entries)
	for i, e := range t.Entries {
		t.Entries[i].Weight = n.walker.Table.Times(e.Weight, weight)
	}
	if err := n.probe.Extend(n.walker.Table.Scalars()); err != nil {
		return t, err
	}
	t.residue = graph.ProbeField.Mul(t.residue, n.probe.Scalar(weight))
	return t, nil
}

// Residue returns the value at the probe's point of a term that has been through [Namer.DropZeros].
func (t *Term) Residue() ff.Element { return t.residue }

// DropZeros drops the terms that are 0 at the probe's point, and gives the others their residues.
func (n *Namer) DropZeros(results [][]Term) error {
	var roots []graph.Node
	for _, terms := range results {
		for _, t := range terms {
			for _, e := range t.Entries {
				roots = append(roots, e.Root)
			}
		}
	}
	components, err := n.probe.Components(n.walker.Graph, roots)
	if err != nil {
		return err
	}
	field := graph.ProbeField
	for i, terms := range results {
		for k, t := range terms {
			terms[k].residue = 0
			for _, e := range t.Entries {
				for _, c := range components[0] {
					if n.walker.Leaves[c.Leaf].Node == e.Leaf {
						terms[k].residue = field.Add(terms[k].residue, field.Mul(c.Value, n.probe.Scalar(e.Weight)))
					}
				}
				components = components[1:]
			}
		}
		results[i] = n.withoutZeros(terms)
	}
	return nil
}

// withoutZeros drops the terms that are 0 at the probe's point, and keeps their sums for the final check.
func (n *Namer) withoutZeros(terms []Term) []Term {
	return slices.DeleteFunc(terms, func(t Term) bool {
		if t.residue == 0 {
			n.Vanishing = append(n.Vanishing, t.Entries)
		}
		return t.residue == 0
	})
}

// replaced returns probed terms with sums in place of masters. For each master, steps returns a factor of it and the
// sum that this factor is.
func (n *Namer) replaced(terms []Term, steps func(feynman.Master) *step) ([]Term, error) {
	if !slices.ContainsFunc(terms, func(t Term) bool { return !steps(t.Master).factor.IsOne() }) {
		return terms, nil
	}
	var sum []Term
	for _, t := range terms {
		s := steps(t.Master)
		if s.factor.IsOne() {
			sum = append(sum, t)
			continue
		}
		for _, image := range s.value {
			product := n.product(Image{Factor: t.Factor, Master: t.Master.Times(s.factor, -1)}, image)
			term, err := n.weighted(Term{product.Factor, product.Master, t.Entries, t.residue}, product.Weight)
			if err != nil {
				return nil, err
			}
			sum = append(sum, term)
		}
	}
	return n.collected(sum)
}

// sortTerms brings terms to the order of a result, and lets those with one factor share its pointer.
func sortTerms(terms []Term) {
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Or(a.Factor.Compare(*b.Factor), a.Master.Compare(b.Master)) })
	for i := 1; i < len(terms); i++ {
		if previous := terms[i-1].Factor; previous.Compare(*terms[i].Factor) == 0 {
			terms[i].Factor = previous
		}
	}
}

// hasLikeFactors reports whether the factors of some sorted terms differ by a rational number, as (4)^(d) and
// (2)^(2*d - 1) do.
func hasLikeFactors(terms []Term) bool {
	if !slices.ContainsFunc(terms, func(t Term) bool { return len(t.Factor.Scale) > 0 }) || terms[0].Factor == terms[len(terms)-1].Factor {
		return false
	}
	seen := map[string]bool{}
	for i, t := range terms {
		if i > 0 && t.Factor == terms[i-1].Factor {
			continue
		}
		rest, _ := t.Factor.Irrational()
		if seen[rest] {
			return true
		}
		seen[rest] = true
	}
	return false
}

// collected adds each probed term to the first that it is a multiple of. It reorders its argument.
func (n *Namer) collected(terms []Term) (sum []Term, err error) {
	type key struct {
		irrational string
		master     feynman.Master
	}
	sortTerms(terms)
	var numbers []rational.Number
	positions := map[key]int{}
	counts := map[feynman.Master]int{}
	for _, t := range terms {
		counts[t.Master]++
	}
	if len(counts) == len(terms) {
		return n.withoutZeros(slices.Clone(terms)), nil
	}
	for _, t := range terms {
		irrational, number := t.Factor.Irrational()
		i, seen := positions[key{irrational, t.Master}]
		if !seen {
			positions[key{irrational, t.Master}] = len(sum)
			sum, numbers = append(sum, t), append(numbers, number)
			continue
		}
		if t, err = n.weighted(t, n.number(number.Quo(numbers[i]))); err != nil {
			return nil, err
		}
		sum[i].Entries = slices.Concat(sum[i].Entries, t.Entries)
		sum[i].residue = graph.ProbeField.Add(sum[i].residue, t.residue)
	}
	return n.withoutZeros(sum), nil
}

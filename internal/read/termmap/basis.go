package termmap

import (
	"slices"
	"strings"
)

// shareVectors lets a subdiagram have the masters that it has in a larger diagram, whatever its routing. Families share
// a basis only if they have the same external vectors, so one with fewer gets the others, in numerators that no term uses.
// Families with a heavy line are left alone: a further vector would only slow down their way to the built-in basis.
func (m *Mapper) shareVectors(families []*family) {
	families = slices.DeleteFunc(slices.Clone(families), func(f *family) bool { return slices.ContainsFunc(f.top.denominators, m.isHeavy) })
	externals := make([][]string, len(families))
	for i, f := range families {
		externals[i] = f.top.externals()
	}
	for i, f := range families {
		loops, widest := m.loopNames(f.top.loops), externals[i]
		for k, other := range families {
			if len(externals[k]) > len(widest) && other.top.loops.count() == len(loops) && len(without(externals[i], externals[k])) == 0 {
				widest = externals[k]
			}
		}
		var numerators []*line
		for _, vector := range without(widest, externals[i]) {
			pair := []string{loops[0], vector}
			slices.Sort(pair)
			numerators = append(numerators, m.productAtom(strings.Join(pair, ".")).line)
		}
		if fits(f.lines, numerators) {
			f.add(numerators)
		}
	}
}

// isHeavy reports whether a line has no product of two loop momenta.
func (m *Mapper) isHeavy(l *line) bool {
	return !slices.ContainsFunc(l.form.Names(), func(name string) bool {
		left, right, _ := strings.Cut(name, ".")
		return m.IsLoop(left) && m.IsLoop(right)
	})
}

// externals returns the external vectors of the denominators, in order.
func (s *sector) externals() []string {
	var vectors []string
	for _, l := range s.denominators {
		vectors = append(vectors, l.externals...)
	}
	slices.Sort(vectors)
	return slices.Compact(vectors)
}

func without(names, others []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(others, name) })
}

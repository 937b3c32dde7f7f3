package termmap

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// Unruled returns the scalar products without a value, such as "u.v", that the denominators of the last source need.
func (m *Mapper) Unruled() []string { return m.unruled }

func (m *Mapper) findUnruled(families []*family) {
	var names []string
	for _, f := range families {
		externals := f.top.externals()
		for i, a := range externals {
			for _, b := range externals[i:] {
				form, _ := m.dot(momenta.Variable(a), momenta.Variable(b)) // A product of two names is real.
				names = append(names, form.Names()...)
			}
		}
		for _, l := range f.top.denominators {
			names = append(names, l.form.Names()...)
		}
	}
	slices.Sort(names)
	isOther := func(name string) bool { return !strings.Contains(name, ".") || m.isMovingProduct(name) }
	m.unruled = slices.DeleteFunc(slices.Compact(names), isOther)
}

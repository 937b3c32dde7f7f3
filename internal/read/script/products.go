package script

import (
	"slices"
	"strings"
)

// A productRule is an assignment such as sp[v, v] = 1, which holds for the families after it.
type productRule struct {
	key            string
	product, value *expr
	names          []string // in the product
}

// productKey is the same for all ways to write the product of two named vectors.
func (r *reader) productKey(product *expr) string {
	names := namesIn(product)
	isPlain := !slices.ContainsFunc(product.args, func(arg *expr) bool { return arg.kind != nameToken && !arg.is("Momentum") })
	if !isPlain {
		return r.text[product.start:product.end]
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " ")
}

func namesIn(e *expr) (names []string) {
	if e.kind == nameToken {
		return []string{e.text}
	}
	for _, arg := range e.args {
		names = append(names, namesIn(arg)...)
		if e.is("Momentum") {
			break // The rest is its dimension.
		}
	}
	return names
}

func (r *reader) setProduct(product, value *expr) error {
	product = r.resolve(product)
	if slices.ContainsFunc(product.args, func(arg *expr) bool { return arg.kind == otherToken }) {
		return product.errorf("a rule with a pattern cannot be followed; write one for each scalar product")
	}
	rule := productRule{r.productKey(product), product, value, namesIn(product)}
	r.steps -= len(r.products) + len(r.families)
	r.products = slices.DeleteFunc(r.products, func(earlier productRule) bool { return earlier.key == rule.key })
	r.products = append(r.products, rule)
	if slices.ContainsFunc(r.families, func(f *family) bool { return rule.isAbout(f.Kinematics.Vectors) }) {
		r.note(product, "the rule for %s holds only for the families that are defined after it", r.quote(product))
	}
	return nil
}

func (rule productRule) isAbout(vectors []string) bool {
	return !slices.ContainsFunc(rule.names, func(name string) bool { return !slices.Contains(vectors, name) })
}

// requireAssigned adds the assignments so far that are about the family's vectors.
func (s *space) requireAssigned() error {
	s.steps -= len(s.products)
	for _, rule := range s.products {
		if !rule.isAbout(s.vectors) {
			continue
		}
		if err := s.require(rule.product, s.resolve(rule.value)); err != nil {
			return err
		}
	}
	return nil
}

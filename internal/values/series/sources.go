package series

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	formulas "github.com/grinder-ff/grinder-ff/internal/values/basis"
	"github.com/grinder-ff/grinder-ff/internal/values/closed"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
	"github.com/grinder-ff/grinder-ff/internal/values/massless"
	"github.com/grinder-ff/grinder-ff/internal/values/stored"
)

// sources lists what may know a master, in the order in which each takes over where the one before it ends.
// The computation comes after all of them.
func (r Request) sources(ruleSet *rules.RuleSet) []known.Source {
	var list []known.Source
	if !r.KeepMasters {
		list = append(list, closed.Source, stored.Source(ruleSet))
	}
	return append(list, formulas.Source(ruleSet), massless.Source(ruleSet, !r.KeepMasters))
}

// A library has the values of masters that need no computation. It is safe for concurrent use.
type library struct {
	request Request
	sources []known.Source
	lists   memo[feynman.Element, []known.Value]
}

func newLibrary(ruleSet *rules.RuleSet, request Request) *library {
	return &library{request: request, sources: request.sources(ruleSet)}
}

// values returns those of a master that the request can use, through the first that is a closed formula.
func (l *library) values(element feynman.Element) []known.Value {
	return l.lists.get(element, func(feynman.Element) (list []known.Value) {
		for _, source := range l.sources {
			for _, value := range source(element) {
				if l.request.canUse(&value) {
					list = append(list, value)
				}
				if value.IsClosed() {
					return list
				}
			}
		}
		return list
	})
}

// canUse reports whether a value is about the request's d, and has the kind of terms that it asks for.
func (r Request) canUse(value *known.Value) bool {
	isElsewhere := func(p known.Product) bool { return p.Series != nil && p.Series.Center.Cmp(r.Center()) != 0 }
	isExact := func(p known.Product) bool { return p.Series == nil || len(p.Series.Exact.Terms) > 0 }
	switch {
	case value.IsClosed():
		return true
	case slices.ContainsFunc(value.Products, isElsewhere), r.D != nil && r.KeepMasters && value.Origin == massless.Origin:
		return false
	}
	return r.hasDecimals() || slices.ContainsFunc(value.Products, isExact)
}

// Center returns the value of d at which ε is 0.
func (r Request) Center() *big.Rat {
	switch {
	case r.D != nil:
		return r.D
	case r.Around != nil:
		return r.Around
	}
	return four
}

var four = big.NewRat(4, 1)

// IsAroundFour reports whether ε is that of d = 4 − 2ε.
func (r Request) IsAroundFour() bool { return r.Center().Cmp(four) == 0 }

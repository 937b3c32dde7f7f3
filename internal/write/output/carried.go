package output

import (
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// carried is what the factors of some statements hold, beside plain symbols.
type carried struct {
	nodes   map[string]*amplitude.Node // by their text
	special wordSet                    // symbols that each system spells in its own way
	// ordered is the text of some product whose factors may not commute.
	ordered string
}

func isSpecial(symbol string) bool {
	isConstant := symbol == amplitude.ImaginaryUnit || symbol == amplitude.EulerGamma || amplitude.IsPi(symbol)
	return isConstant || amplitude.IsBracketed(symbol) || hasGreek(symbol)
}

func hasGreek(name string) bool {
	return strings.ContainsFunc(name, func(r rune) bool { return r == '\\' || r > '~' })
}

// addSymbol adds a symbol to a set of plain ones, unless it is special.
func (c *carried) addSymbol(plain wordSet, symbol string) {
	if plain[symbol] {
		return
	}
	if !isSpecial(symbol) {
		plain[symbol] = true
		return
	}
	if c.special == nil {
		c.special = wordSet{}
	}
	c.special[symbol] = true
}

func (u *userNames) addMonomial(m amplitude.Monomial) {
	c := &u.carried
	if _, ordered := m.Split(); len(ordered) > 1 && c.ordered == "" {
		c.ordered = ordered.String()
	}
	for _, p := range m {
		if p.Node == nil {
			c.addSymbol(u.symbols, p.Symbol)
			continue
		}
		if c.nodes == nil {
			c.nodes = map[string]*amplitude.Node{}
		}
		if c.nodes[p.Symbol] == nil {
			c.nodes[p.Symbol] = p.Node
			u.addFreeSymbols(p.Node)
		}
	}
}

// addSeries adds the factors that an expansion has made, such as logarithms.
func (u *userNames) addSeries(table *series.Table) {
	u.addInvariants(table.OpenInvariants())
	for _, result := range table.Results {
		for _, term := range result.Terms {
			u.addFactor(term.Factor)
		}
	}
}

func (c *carried) holds(test func(*amplitude.Node) bool) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(c.nodes)), func(factor *amplitude.Node) bool { return factor.Holds(test) })
}

// mentions reports whether a symbol stands anywhere within a factor.
func (c *carried) mentions(symbol string) bool {
	return c.holds(func(n *amplitude.Node) bool { return n.Text == symbol })
}

// calls reports whether some factor holds one of the known functions.
func (c *carried) calls(functions ...amplitude.Function) bool {
	return c.holds(func(n *amplitude.Node) bool { return slices.Contains(functions, n.Function()) })
}

// addFreeSymbols adds the names that are surely symbols: those outside all functions and scalar products.
func (u *userNames) addFreeSymbols(n *amplitude.Node) {
	if n.Kind == amplitude.SymbolNode {
		u.carried.addSymbol(u.symbols, n.Text)
	}
	if n.Kind == amplitude.DotNode || n.Kind == amplitude.CallNode && n.Function() == amplitude.UnknownFunction {
		return
	}
	for _, part := range n.Parts {
		u.addFreeSymbols(part)
	}
}

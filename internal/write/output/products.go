package output

import (
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// Where a '.' means something else, or nothing, the scalar product p.q is the function sp(p,q), which needs no vectors
// to be declared. A system without functions gets the symbol sp_p_q.
const productName = "sp"

// nameProducts chooses the name of the scalar product, if the system needs one.
func (s *script) nameProducts() {
	syntax := s.factors.syntax
	if !s.factors.hasProduct || syntax.dot != "" {
		return
	}
	name := s.names.own(productName)
	if syntax.hasNoFunctions {
		s.notes = append(s.notes, name+"_a_b is the scalar product a.b.")
		return
	}
	s.functions["."] = name // It is declared with the user's functions.
	s.notes = append(s.notes, name+"(a,b) is the scalar product a.b.")
}

// spellNode writes a factor.
func (s *script) spellNode(n *amplitude.Node) string {
	if s.factors.syntax.hasNoFunctions {
		n = n.Replaced(s.productAsSymbol)
	}
	return n.Spell(s.frameOf)
}

func (s *script) productAsSymbol(n *amplitude.Node) *amplitude.Node {
	if n.Kind != amplitude.DotNode {
		return nil
	}
	name := s.names.own(productName) + "_" + s.spelt[n.Parts[0].Text] + "_" + s.spelt[n.Parts[1].Text]
	return amplitude.Leaf(amplitude.SymbolNode, s.names.own(name))
}

func (s *script) dotFrame() amplitude.Frame {
	if dot := s.factors.syntax.dot; dot != "" {
		return amplitude.Frame{Between: dot}
	}
	return amplitude.Frame{Open: s.names.own(productName) + "(", Between: ",", Close: ")"}
}

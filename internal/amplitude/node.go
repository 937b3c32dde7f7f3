package amplitude

import (
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Node is an expression that holds no integral, and is carried along as it was written. It is never changed.
// Brackets are nodes too, so writing one takes no rules of precedence.
type Node struct {
	Kind  NodeKind
	Text  string // digits, a name, or the head of a call
	Parts []*Node
	// Square tells that a call has Mathematica's brackets.
	Square bool
	// Ordered tells that it may not commute with others of its kind, as FORM's functions need not.
	Ordered  bool
	DependsD bool
}

// A NodeKind is what a [Node] does with its parts.
type NodeKind uint8

// An Inverse stands only in a product, and not first. A Negative stands only first in a product or in a term.
const (
	NumberNode NodeKind = iota
	SymbolNode
	DimensionNode
	EpsilonNode
	CallNode
	ListNode
	GroupNode
	SumNode
	NegativeNode
	ProductNode
	InverseNode
	PowerNode
	DotNode
)

// Leaf returns a number, a symbol, d or ε.
func Leaf(kind NodeKind, text string) *Node {
	return &Node{Kind: kind, Text: text, DependsD: kind == DimensionNode || kind == EpsilonNode || NamesDimension(text)}
}

// NewNode returns an operation on some parts.
func NewNode(kind NodeKind, parts ...*Node) *Node {
	n := &Node{Kind: kind}
	for _, part := range parts {
		n.Extend(part)
	}
	return n
}

// Extend adds a part to a node that is still being built.
func (n *Node) Extend(part *Node) {
	n.Parts = append(n.Parts, part)
	n.Ordered = n.Ordered || part.Ordered
	n.DependsD = n.DependsD || part.DependsD
}

// NewCall returns a function with its arguments.
func NewCall(head string, square bool, arguments ...*Node) *Node {
	n := NewNode(CallNode, arguments...)
	n.Text, n.Square = head, square
	n.Ordered = n.Ordered || !square && n.Function() == UnknownFunction && head != "d_" && head != "e_"
	return n
}

// AsOperand returns the node, in brackets unless it is one word, a call, or in brackets already.
func (n *Node) AsOperand() *Node {
	if n.Kind <= GroupNode {
		return n
	}
	return NewNode(GroupNode, n)
}

// Bare returns the node without the brackets around it.
func (n *Node) Bare() *Node {
	for n.Kind == GroupNode {
		n = n.Parts[0]
	}
	return n
}

// IsInteger reports whether the node is an integer, with any signs and brackets.
func (n *Node) IsInteger() bool {
	for n.Kind == GroupNode || n.Kind == NegativeNode {
		n = n.Parts[0]
	}
	return n.Kind == NumberNode
}

// Holds reports whether the node, or any within it, passes a test.
func (n *Node) Holds(test func(*Node) bool) bool {
	return test(n) || slices.ContainsFunc(n.Parts, func(part *Node) bool { return part.Holds(test) })
}

// Replaced returns the node with others in place of some within it. The function returns nil for a node that stays,
// and is then asked about its parts. If nothing changes, the result is the node itself.
func (n *Node) Replaced(replacement func(*Node) *Node) *Node {
	if other := replacement(n); other != nil {
		return other
	}
	changed := *n
	changed.Parts = make([]*Node, len(n.Parts))
	changed.DependsD = false
	for i, part := range n.Parts {
		changed.Parts[i] = part.Replaced(replacement)
		changed.DependsD = changed.DependsD || changed.Parts[i].DependsD
	}
	if slices.Equal(changed.Parts, n.Parts) {
		return n
	}
	return &changed
}

// A Frame is the text before a node's parts, between them, and after them. A leaf is all in Open.
type Frame struct{ Open, Between, Close string }

// Frame returns the frame that is read back as this node.
func (n *Node) Frame() Frame {
	switch n.Kind {
	case CallNode:
		if n.Square {
			return Frame{n.Text + "[", ",", "]"}
		}
		return Frame{n.Text + "(", ",", ")"}
	case ListNode:
		return Frame{"{", ",", "}"}
	case GroupNode:
		return Frame{"(", "", ")"}
	case SumNode:
		return Frame{Between: " + "}
	case NegativeNode:
		return Frame{Open: "-"}
	case ProductNode:
		return Frame{Between: "*"}
	case InverseNode:
		return Frame{Open: "/"}
	case PowerNode:
		return Frame{Between: "^"}
	case DotNode:
		return Frame{Between: "."}
	default:
		return Frame{Open: n.Text}
	}
}

func (n *Node) String() string { return n.Spell((*Node).Frame) }

// Spell writes the node with the frames of some notation.
func (n *Node) Spell(frameOf func(*Node) Frame) string {
	var text strings.Builder
	n.write(&text, frameOf, false)
	return text.String()
}

// write leaves out the sign that the node starts with, if that is written already.
func (n *Node) write(text *strings.Builder, frameOf func(*Node) Frame, signWritten bool) {
	frame := frameOf(n)
	if n.Kind != NegativeNode || !signWritten {
		text.WriteString(frame.Open)
	}
	for i, part := range n.Parts {
		isSubtracted := n.Kind == SumNode && i > 0 && part.startsWithMinus()
		if isSubtracted {
			text.WriteString(" - ")
		} else if i > 0 && part.Kind != InverseNode {
			text.WriteString(frame.Between)
		}
		part.write(text, frameOf, isSubtracted || signWritten && i == 0 && n.Kind == ProductNode)
	}
	text.WriteString(frame.Close)
}

func (n *Node) startsWithMinus() bool {
	return n.Kind == NegativeNode || n.Kind == ProductNode && n.Parts[0].startsWithMinus()
}

// Multiple returns an integer times some factors, none of which is a sum or starts with a sign.
func Multiple(number *big.Int, factors ...*Node) *Node {
	if size := new(big.Int).Abs(number).String(); size != "1" || len(factors) == 0 {
		factors = append([]*Node{Leaf(NumberNode, size)}, factors...)
	}
	product := factors[0]
	if len(factors) > 1 {
		product = NewNode(ProductNode, factors...)
	}
	if number.Sign() < 0 {
		return NewNode(NegativeNode, product)
	}
	return product
}

// ScaleNode returns a power in a scale as an expression, with its exponent in ε.
func ScaleNode(p feynman.ScalePower) *Node {
	var factors []*Node
	if p.Base.Symbol != "" {
		factors = []*Node{SymbolPower{Symbol: p.Base.Symbol, Power: p.Base.Power}.AsNode()}
	}
	base := Multiple(big.NewInt(p.Base.Numerator), factors...)
	if p.Base.Denominator != 1 {
		base = NewNode(ProductNode, base, NewNode(InverseNode, Multiple(big.NewInt(p.Base.Denominator))))
	}
	exponent := Multiple(big.NewInt(int64(-p.Exponent.Halves)), Leaf(EpsilonNode, dim.Eps.String()))
	if whole := p.Exponent.Whole + 2*p.Exponent.Halves; whole != 0 {
		exponent = NewNode(SumNode, Multiple(big.NewInt(int64(whole))), exponent)
	}
	return NewNode(PowerNode, base.AsOperand(), exponent.AsOperand())
}

// Names reports whether the node is a symbol, or hides it in one of FORM's names in brackets.
func (n *Node) Names(symbol string) bool {
	if n.Kind != SymbolNode {
		return false
	}
	isBreak := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }
	return n.Text == symbol || IsBracketed(n.Text) && slices.Contains(strings.FieldsFunc(n.Text, isBreak), symbol)
}

package input

import (
	"errors"
	"fmt"

	"github.com/grinder-ff/grinder-ff/topologies"
)

// maxNameBytes keeps a run of junk letters out of a message.
const maxNameBytes = 64

// A parser reads integrals:
//
//	integral = name "(" indices ")" | name "[" indices "]"
//	indices  = list [ ";" list ]
//	list     = integer { "," integer }
type parser struct {
	cursor
	lineCounts map[*topologies.Family]int // remembered, as Family.Lines formats every line

	// These describe the current integral.
	indices         []int
	indexOffsets    []int
	semicolonOffset int
	beforeSemicolon int // the number of indices before ';', or 0 if there is none
}

func (p *parser) integral() (topologies.Integral, error) {
	var none topologies.Integral
	if r, _ := p.peek(); r > 'z' || !isLetter(byte(r)) {
		return none, p.expected("an integral: a family's name, then its indices in brackets")
	}
	nameOffset := p.offset
	name := p.take(func(b byte) bool { return isLetter(b) || isDigit(b) || b == '_' })
	if len(name) > maxNameBytes {
		return none, p.errorAt(nameOffset, "unknown family \"%s…\"", name[:maxNameBytes])
	}
	var closer rune
	switch {
	case p.accept('('):
		closer = ')'
	case p.accept('['):
		closer = ']'
	default:
		return none, p.expected(fmt.Sprintf("'(' or '[' after %q", name))
	}
	if err := p.indexList(closer); err != nil {
		return none, err
	}

	integral, err := topologies.NewIntegral(string(name), p.indices...)
	if err != nil {
		var fault *topologies.IndexError
		if !errors.As(err, &fault) {
			return none, err
		}
		if fault.Position < 0 {
			return none, p.errorAt(nameOffset, "%s", fault.Cause)
		}
		return none, p.errorAt(p.indexOffsets[fault.Position], "%s", fault.Cause)
	}
	return integral, p.checkSemicolon(integral.Family())
}

// indexList reads the indices and the closing bracket.
func (p *parser) indexList(closer rune) error {
	p.indices, p.indexOffsets, p.beforeSemicolon = p.indices[:0], p.indexOffsets[:0], 0
	for {
		if err := p.index(); err != nil {
			return err
		}
		switch {
		case p.accept(','):
		case p.accept(closer):
			return nil
		case p.beforeSemicolon == 0 && p.accept(';'):
			p.beforeSemicolon, p.semicolonOffset = len(p.indices), p.offset-1
		default:
			return p.expected(fmt.Sprintf("',' or %q", closer))
		}
	}
}

func (p *parser) index() error {
	p.peek()
	start := p.offset
	sign := 1
	if p.accept('-') || p.accept(unicodeMinus) {
		sign = -1
	} else {
		p.accept('+')
	}
	p.peek()
	digits := p.take(isDigit)
	if len(digits) == 0 {
		return p.expected("an integer index")
	}
	if r, _ := p.peek(); r == '.' || r == '/' {
		return p.errorAt(start, "an index must be an integer, written without %q", r)
	}
	magnitude := 0
	for _, digit := range digits {
		magnitude = 10*magnitude + int(digit-'0')
		if magnitude > topologies.MaxIndex {
			return p.errorAt(start, "the index is past the limit of ±%d", topologies.MaxIndex)
		}
	}
	p.indices = append(p.indices, sign*magnitude)
	p.indexOffsets = append(p.indexOffsets, start)
	return nil
}

// checkSemicolon refuses a ';' anywhere but between the lines and the
// numerators. Otherwise a forgotten index would silently shift the others.
func (p *parser) checkSemicolon(family *topologies.Family) error {
	if p.beforeSemicolon == 0 {
		return nil
	}
	lines, known := p.lineCounts[family]
	if !known {
		lines = len(family.Lines())
		p.lineCounts[family] = lines
	}
	switch {
	case p.beforeSemicolon == lines:
		return nil
	case len(family.Numerators()) == 0:
		return p.errorAt(p.semicolonOffset, "%s has no numerator powers, so it takes no ';'", family.Name())
	default:
		return p.errorAt(p.semicolonOffset, "%s takes %d indices before ';', not %d", family.Name(), lines, p.beforeSemicolon)
	}
}

func isLetter(b byte) bool { return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' }
func isDigit(b byte) bool  { return '0' <= b && b <= '9' }

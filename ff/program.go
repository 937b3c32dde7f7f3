package ff

import "fmt"

// A Slot is an index into the blocks that a Program runs on.
type Slot uint32

// NoScale stands for 1 as the scale of a step.
const NoScale = ^Slot(0)

// A Term stands for (A + B·d)·slots[X].
type Term struct {
	A, B int32
	X    Slot
}

// These limits let a kernel add up a whole step before it reduces.
const (
	MaxCoefficient = 1<<19 - 1 // the largest |A| and |B| of a Term
	MaxTerms       = 256       // the most terms in a step
)

// A Program is a sequence of steps, run by [Kernel.Run]. The zero value is
// empty. Many goroutines may run a Program while none appends to it. Don't
// append to a copy of a Program.
type Program struct {
	// The code is cut into pages of whole steps. So it grows without being
	// copied, and assembly, which cannot be preempted, returns after each page.
	pages [][]word
	tail  []word // the last page, still open
	slots uint64 // one more than the largest slot named
}

// A word is the unit of code. A step is evaluated as
//
//	scale · (Σ A·x + d · Σ B·x)
//
// and stored as the words
//
//	{header, out}, {A, x}…, {B, x}…, {0, scale}
//
// without the zero coefficients, and without the last word if there is no
// scale. Every word names a slot, so a kernel can prefetch without decoding.
type word struct {
	value int32
	slot  Slot
}

// A header holds the number of A words in its low bits, then that of B words,
// then flags.
const (
	countBits  = 12
	countMask  = 1<<countBits - 1
	scaledFlag = 1 << (2 * countBits)
	heavyFlag  = scaledFlag << 1 // Σ|A| + Σ|B| exceeds maxLightWeight

	// The IFMA kernel has a shortcut for steps with small coefficients.
	lightWeightBits = 15
	maxLightWeight  = 1 << lightWeightBits
)

const (
	pageWords = 1 << 13 // a page closes once it is this long
	lookahead = 32      // words after a page that a kernel may read to prefetch
)

// Grow makes room for that many more steps, with that many terms in all.
// It only saves allocations.
func (p *Program) Grow(steps, terms int) {
	if steps < 0 || terms < 0 {
		panic("ff: Grow by a negative count")
	}
	// A term takes a second word only if it has both an A and a B.
	p.room(2*steps + terms + terms/4)
}

// Step appends the step
//
//	slots[out] = slots[scale] · Σ (A + B·d)·slots[X]
//
// The slot out may be one of the inputs. No terms give 0. Step does not keep
// terms. It panics if they exceed [MaxTerms] or [MaxCoefficient].
func (p *Program) Step(out, scale Slot, terms []Term) {
	if len(terms) > MaxTerms {
		panic(fmt.Sprintf("ff: step has %d terms, more than %d", len(terms), MaxTerms))
	}
	code := p.room(2*len(terms) + 2)

	// Every word is written, and then kept only if its coefficient isn't zero:
	// that is cheaper than a branch nobody can predict.
	n, last := 1, out
	var weight uint64
	var anyB int32
	for _, t := range terms {
		code[n] = word{t.A, t.X}
		n += nonzero(t.A)
		weight += magnitude(t.A) + magnitude(t.B)
		anyB |= t.B
		last = max(last, t.X)
	}
	countA := n - 1
	if anyB != 0 {
		for _, t := range terms {
			code[n] = word{t.B, t.X}
			n += nonzero(t.B)
		}
	}
	header := int32(countA | (n-1-countA)<<countBits)
	if weight > maxLightWeight {
		requireCoefficients(terms) // a light step cannot exceed the limit
		header |= heavyFlag
	}
	if scale != NoScale {
		header |= scaledFlag
		code[n] = word{0, scale}
		n++
		last = max(last, scale)
	}
	code[0] = word{header, out}
	p.tail = p.tail[:len(p.tail)+n]
	p.slots = max(p.slots, uint64(last)+1)
}

func requireCoefficients(terms []Term) {
	for _, t := range terms {
		if max(magnitude(t.A), magnitude(t.B)) > MaxCoefficient {
			panic(fmt.Sprintf("ff: term %+v has a coefficient beyond ±%d", t, MaxCoefficient))
		}
	}
}

// room returns n unused words that directly follow the tail.
func (p *Program) room(n int) []word {
	if len(p.tail) >= pageWords {
		p.closePage()
	}
	if cap(p.tail)-len(p.tail) < n+lookahead {
		p.closePage()
		// Small programs stay small, and large ones allocate seldom.
		p.tail = make([]word, 0, max(n+lookahead, 1024<<min(len(p.pages), 6)))
	}
	return p.tail[len(p.tail):][:n]
}

func (p *Program) closePage() {
	if len(p.tail) > 0 {
		p.pages = append(p.pages, p.tail)
		p.tail = p.tail[len(p.tail):]
	}
}

func magnitude(n int32) uint64 { return uint64(uint32((n ^ n>>31) - n>>31)) }

func nonzero(n int32) int { return int(uint32(n|-n) >> 31) }

package univariate

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// Thiele's recurrence is linear, so a run of nodes acts on the two errors as a 2×2 matrix of polynomials in x, of half
// their number in degree. Dot products with the powers of x then take a whole block of points across the run.

const (
	spanNodes = 2 * ff.Lanes
	spanTerms = spanNodes/2 + 2
)

// A span is that matrix. Its rows give the older and the newer error after it. Each has the coefficients of the
// factor of the older error before it, and then those of the newer's.
type span struct{ older, newer []ff.Element }

func newSpan(f ff.Field, nodes []node) span {
	olderByOlder, newerByOlder := expand(f, nodes, []ff.Element{1}, nil)
	olderByNewer, newerByNewer := expand(f, nodes, nil, []ff.Element{1})
	return span{slices.Concat(olderByOlder, olderByNewer), slices.Concat(newerByOlder, newerByNewer)}
}

// expandSpans takes two constant polynomials through the spans. A block holds neighbouring coefficients, so a product is a dot
// product of shifted blocks.
func (t *thiele) expandSpans(older, newer []ff.Element) (_, _ []ff.Element) {
	if len(t.spans) == 0 {
		return older, newer
	}
	// Each span adds a block to the length. Zeros stand before the constant terms.
	size := spanTerms + (len(t.spans)+1)*ff.Lanes
	older = slices.Concat(make([]ff.Element, spanTerms), older, make([]ff.Element, size))[:size]
	newer = slices.Concat(make([]ff.Element, spanTerms), newer, make([]ff.Element, size))[:size]
	shifted := ff.NewBlocks(2 * spanTerms)
	for k, s := range t.spans {
		for start := spanTerms + (k+1)*ff.Lanes; start >= spanTerms; start -= ff.Lanes {
			for power := range spanTerms {
				shifted[power] = ff.Block(older[start-power:])
				shifted[spanTerms+power] = ff.Block(newer[start-power:])
			}
			t.kernel.Dot(t.field, (*ff.Block)(older[start:]), s.older, shifted)
			t.kernel.Dot(t.field, (*ff.Block)(newer[start:]), s.newer, shifted)
		}
	}
	return trimmed(older[spanTerms:]), trimmed(newer[spanTerms:])
}

// crossSpans takes the errors at a block of points through all the nodes that make up whole spans, and counts those.
func (t *thiele) crossSpans(x, older, newer *ff.Block) (nodes int) {
	f := t.field
	for len(t.spans) < len(t.nodes)/spanNodes {
		t.spans = append(t.spans, newSpan(f, t.nodes[len(t.spans)*spanNodes:][:spanNodes]))
	}
	if len(t.spans) == 0 {
		return 0
	}
	powers := ff.NewBlocks(spanTerms)
	for lane := range ff.Lanes {
		powers[0][lane] = 1
	}
	powers[1] = *x
	for i := 2; i < spanTerms; i++ {
		t.kernel.Mul(f, powers[i:i+1], powers[i-1:i], powers[1:2])
	}
	entries, errors := ff.NewBlocks(4), ff.NewBlocks(4)
	for _, s := range t.spans {
		for i, entry := range [][]ff.Element{s.older[:spanTerms], s.older[spanTerms:], s.newer[:spanTerms], s.newer[spanTerms:]} {
			t.kernel.Dot(f, &entries[i], entry, powers)
		}
		copy(errors, []ff.Block{*older, *newer, *older, *newer})
		t.kernel.Mul(f, entries, entries, errors)
		t.kernel.Dot(f, older, []ff.Element{1, 1}, entries[:2])
		t.kernel.Dot(f, newer, []ff.Element{1, 1}, entries[2:])
	}
	return len(t.spans) * spanNodes
}

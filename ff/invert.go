package ff

import "sync"

// scratchPool holds *[]Block, so that Invert seldom allocates.
var scratchPool = sync.Pool{New: func() any { return new([]Block) }}

// Invert replaces every element of blocks by its inverse, at the cost of three
// multiplications each and one inversion in all. It returns the lanes in which
// some block held 0. Those lanes' values are then unspecified; the others are right.
func (k Kernel) Invert(f Field, blocks []Block) (zero Mask) {
	n := len(blocks)
	if n == 0 {
		return 0
	}
	scratch := scratchPool.Get().(*[]Block)
	defer scratchPool.Put(scratch)
	if len(*scratch) < n {
		*scratch = NewBlocks(n)
	}

	// Montgomery's trick: prefix[i] is the product of blocks[0] to blocks[i].
	// Invert the whole product, then peel off one factor at a time.
	prefix := *scratch
	prefix[0] = blocks[0]
	for i := 1; i < n; i++ {
		k.Mul(f, prefix[i:i+1], prefix[i-1:i], blocks[i:i+1])
	}
	zero = f.invertLanes(&prefix[n-1])
	inverse := prefix[n-1 : n]
	for i := n - 1; i > 0; i-- {
		k.Mul(f, prefix[i-1:i], prefix[i-1:i], inverse)
		k.Mul(f, inverse, inverse, blocks[i:i+1])
		blocks[i] = prefix[i-1]
	}
	blocks[0] = inverse[0]
	return zero
}

// invertLanes plays the same trick across the lanes of b. It skips those that
// hold 0, and returns them.
func (f Field) invertLanes(b *Block) (zero Mask) {
	var before Block
	product := Element(1)
	for lane, x := range b {
		if x == 0 {
			zero |= 1 << lane
			continue
		}
		before[lane] = product
		product = f.Mul(product, x)
	}
	inverse := f.Inv(product)
	for lane := Lanes - 1; lane >= 0; lane-- {
		if x := b[lane]; x != 0 {
			b[lane] = f.Mul(inverse, before[lane])
			inverse = f.Mul(inverse, x)
		}
	}
	return zero
}

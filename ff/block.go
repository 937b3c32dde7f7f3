package ff

import "unsafe"

// Lanes is the number of elements in a Block.
const Lanes = 32

// A Block holds one element for each of Lanes independent computations.
type Block [Lanes]Element

// A Mask is a set of lanes: bit i stands for lane i.
type Mask uint32

const cacheLine = 64

// NewBlocks returns n zero blocks that start on a 64-byte boundary. Kernels
// accept any blocks, but are faster on these.
func NewBlocks(n int) []Block {
	if n < 0 {
		panic("ff: negative number of blocks")
	}
	spare := make([]Block, n+1)
	start := unsafe.Pointer(&spare[0])
	return unsafe.Slice((*Block)(unsafe.Add(start, -uintptr(start)%cacheLine)), n)
}

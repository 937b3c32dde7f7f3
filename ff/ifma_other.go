//go:build !amd64 || purego

package ff

// Without the assembly, hasIFMA keeps these functions from being called.
const (
	hasIFMA = false
	noIFMA  = "ff: the IFMA kernel is not in this build"
)

func runIFMA(uint64, []word, *Block, []Block)          { panic(noIFMA) }
func mulIFMA(_ uint64, _ int, _, _, _ *Block)          { panic(noIFMA) }
func mulSubIFMA(_ uint64, _ int, _, _, _, _, _ *Block) { panic(noIFMA) }
func dotIFMA(uint64, *Block, []Element, []Block)       { panic(noIFMA) }

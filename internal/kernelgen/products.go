package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func emitMul() {
	build.Implement("mulIFMA")
	f := loadField()
	dst, a, b := parameter("dst"), parameter("a"), parameter("b")
	countDown("block", parameter("n"), func() {
		product := f.newNumber()
		f.multiplyAndFold(product, split(at(a)), split(load(at(b))))
		f.storeResidue(product, at(dst))
		advance(blockBytes, dst, a, b)
	})
	leave()
}

func emitMulSub() {
	build.Implement("mulSubIFMA")
	f := loadField()
	dst, a, b, x, y := parameter("dst"), parameter("a"), parameter("b"), parameter("x"), parameter("y")
	countDown("block", parameter("n"), func() {
		sum, high := f.newNumber(), load(f.zero)
		multiply(sum, high, split(at(a)), split(load(at(b))))
		multiply(sum, high, split(at(x)), split(apply(build.VPSUBQ, at(y), f.p)))
		f.foldHigh(sum, high)
		f.storeResidue(sum, at(dst))
		advance(blockBytes, dst, a, b, x, y)
	})
	leave()
}

// emitDot's sums have room for 512 products.
//
// Intel's cores run IFMA on only one of their two vector ports. So the 11-bit
// top digit of each element is multiplied by the 32-bit halves of its weight
// instead, which either port can do.
func emitDot() {
	build.Implement("dotIFMA")
	f := loadField()
	weight, count := slice("weights")
	blocks := build.Load(build.Param("blocks").Base(), build.GP64())
	sum, high := f.newNumber(), load(f.zero)
	upper := number{sum.mid, high}
	byLowHalf, byHighHalf := load(f.zero), load(f.zero)

	countDown("term", count, func() {
		top := build.GP64()
		build.MOVQ(operand.Mem{Base: weight}, top)
		build.SHRQ(operand.U8(digitBits), top)
		w := factor{broadcast(operand.Mem{Base: weight}), broadcast(top)}
		highHalf := build.ZMM()
		build.VPBROADCASTD(operand.Mem{Base: weight, Disp: 4}, highHalf)

		// One vector at a time, for want of registers.
		for i, source := range at(blocks) {
			x, product := build.ZMM(), build.ZMM()
			build.VMOVDQU64(source, x)
			build.VPMADD52LUQ(x, w.low[i], sum.low[i])
			build.VPMADD52HUQ(x, w.low[i], sum.mid[i])
			build.VPMADD52LUQ(x, w.mid[i], upper.low[i])
			build.VPMADD52HUQ(x, w.mid[i], upper.mid[i])
			build.VPSRLQ(operand.U8(digitBits), x, x)
			build.VPMULUDQ(x, w.low[i], product)
			build.VPADDQ(product, byLowHalf[i], byLowHalf[i])
			build.VPMULUDQ(x, highHalf, product)
			build.VPADDQ(product, byHighHalf[i], byHighHalf[i])
		}
		advance(8, weight)
		advance(blockBytes, blocks)
	})

	each(build.VPADDQ, byLowHalf, sum.mid, sum.mid)
	upper.addProduct(byHighHalf, broadcastConstant(1<<32))
	f.foldHigh(sum, high)
	f.storeResidue(sum, at(parameter("dst")))
	leave()
}

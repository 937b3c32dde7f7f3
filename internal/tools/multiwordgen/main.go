// Multiwordgen writes the AVX-512 and AVX2 assembly of package multiword, whose portable.go shows what it does.
// It runs in that package's directory, through go generate.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a limb and of a product, in bytes.
const (
	vectorBytes = 64
	limbBytes   = 2 * vectorBytes

	lowField, forReField, forImField, lengthField, signField = 0, 8, 16, 24, 32
	productBytes                                             = 40
)

// A width is a size of register.
type width struct {
	name     string
	bytes    int
	window   int // as many columns as there are registers for
	register func() reg.VecVirtual
}

// constants has the address of each, with a copy for every lane.
type constants struct{ anchor, inverseBase, sizeMask operand.Mem }

func main() {
	build.Package("github.com/grinder-ff/grinder-ff/internal/arith/multiword")
	build.ConstraintExpr("amd64,!purego")
	c := constants{
		anchor:      inEveryLane("anchor", operand.F64(3<<95)),
		inverseBase: inEveryLane("inverseBase", operand.F64(1.0/(1<<44))),
		sizeMask:    inEveryLane("sizeMask", operand.U64(1<<63-1)),
	}
	for _, w := range []width{{"AVX512", 64, 6, build.ZMM}, {"AVX2", 32, 2, build.YMM}} {
		emitAccumulate(w, c)
		emitCarry(w, c)
	}
	build.Generate()
}

func inEveryLane(name string, value operand.Constant) operand.Mem {
	address := build.GLOBL(name, build.RODATA|build.NOPTR)
	for at := 0; at < vectorBytes; at += 8 {
		build.DATA(at, value)
	}
	return address
}

func at(pointer reg.Register, bytes int) operand.Mem { return operand.Mem{Base: pointer, Disp: bytes} }

func (w width) load(from operand.Op) reg.VecVirtual {
	x := w.register()
	build.VMOVUPD(from, x)
	return x
}

func (w width) zero() reg.VecVirtual {
	x := w.register()
	build.VXORPD(x, x, x)
	return x
}

// An accumulator emits the passes over all products, each for a window of columns.
type accumulator struct {
	width
	constants
	first, end, columns reg.Register
	// done counts the columns below the window.
	done reg.Register
	// labels counts those that were made.
	labels int
}

func (a *accumulator) label() operand.LabelRef {
	a.labels++
	return operand.LabelRef(fmt.Sprint("label", a.labels))
}

func place(label operand.LabelRef) { build.Label(string(label)) }

func emitAccumulate(w width, c constants) {
	build.Implement("accumulate" + w.name)
	a := &accumulator{width: w, constants: c, done: build.GP64()}
	a.first = build.Load(build.Param("products").Base(), build.GP64())
	a.end = build.Load(build.Param("products").Len(), build.GP64())
	a.columns = build.Load(build.Param("columns").Base(), build.GP64())
	count := build.Load(build.Param("count"), build.GP64())
	build.IMUL3Q(operand.U8(productBytes), a.end, a.end)
	build.ADDQ(a.first, a.end)
	build.XORQ(a.done, a.done)

	windows, finished := a.label(), a.label()
	a.passes(true)
	place(windows)
	build.ADDQ(operand.U8(w.window), a.done)
	build.CMPQ(a.done, count)
	build.JGE(finished)
	build.ADDQ(operand.U32(w.window*limbBytes), a.columns)
	a.passes(false)
	build.JMP(windows)
	place(finished)
	build.VZEROUPPER()
	build.RET()
}

func (a *accumulator) passes(isLowest bool) {
	for lanes := 0; lanes < vectorBytes; lanes += a.bytes {
		a.pass(lanes, isLowest)
	}
}

// A sum is the registers of one part of a column. The lowest column has no lower half.
type sum struct{ upper, lower reg.VecVirtual }

// pass adds all products to the window, in the lanes that start at some byte.
func (a *accumulator) pass(lanes int, isLowest bool) {
	sums := make([][2]sum, a.window)
	for r := range sums {
		for part := range 2 {
			sums[r][part].upper = a.load(a.anchor)
			if r > 0 || !isLowest {
				sums[r][part].lower = a.zero()
			}
		}
	}
	product := build.GP64()
	build.LEAQ(at(a.first, -productBytes), product)
	next, flush := a.label(), a.label()
	place(next)
	build.ADDQ(operand.U8(productBytes), product)
	build.CMPQ(product, a.end)
	build.JAE(flush)
	a.product(product, sums, lanes, next)
	place(flush)
	for r := range sums {
		for part, s := range sums[r] {
			own := at(a.columns, r*limbBytes+part*vectorBytes+lanes)
			if s.lower != nil {
				build.VADDPD(own, s.lower, s.lower)
				build.VMOVUPD(s.lower, own)
			}
			build.VSUBPD(a.anchor, s.upper, s.upper)
			higher := a.load(own.Offset(limbBytes))
			build.VFMADD231PD(a.inverseBase, s.upper, higher)
			build.VMOVUPD(higher, own.Offset(limbBytes))
		}
	}
}

// product adds one product row by row, and then jumps to next. A row is one limb of the first factor, times those
// of the second that fall into the window. The first rows make a triangle, and any others fill the window.
func (a *accumulator) product(product reg.Register, sums [][2]sum, lanes int, next operand.LabelRef) {
	rows, low, sign := build.GP64(), build.GP64(), a.register()
	tops := [2]reg.GPVirtual{build.GP64(), build.GP64()}
	build.MOVQ(at(product, lengthField), rows)
	build.SUBQ(a.done, rows)
	build.JLE(next)
	build.IMUL3Q(operand.U32(limbBytes), a.done, low)
	build.ADDQ(at(product, lowField), low)
	build.MOVQ(at(product, forReField), tops[0])
	build.MOVQ(at(product, forImField), tops[1])
	build.VBROADCASTSD(at(product, signField), sign)

	emitRow := func(row int) {
		factors := [2]reg.VecVirtual{a.register(), a.load(at(low, row*limbBytes+lanes))}
		build.VXORPD(sign, factors[1], factors[0])
		for r := range row + 1 {
			for part, s := range sums[r] {
				a.multiply(s, factors[part], at(tops[part], (r-row)*limbBytes+lanes))
			}
		}
		build.DECQ(rows)
		build.JZ(next)
	}
	for row := range a.window - 1 {
		emitRow(row)
	}
	full := a.label()
	place(full)
	emitRow(a.window - 1)
	build.ADDQ(operand.U32(limbBytes), low)
	build.SUBQ(operand.U32(limbBytes), tops[0])
	build.SUBQ(operand.U32(limbBytes), tops[1])
	build.JMP(full)
}

func (a *accumulator) multiply(s sum, x reg.VecVirtual, address operand.Mem) {
	if s.lower == nil {
		build.VFMADD231PD(address, x, s.upper)
		return
	}
	y, rest := a.load(address), a.register()
	build.VMOVAPD(s.upper, rest)
	build.VFMADD231PD(y, x, s.upper)
	build.VSUBPD(s.upper, rest, rest)
	build.VFMADD231PD(y, x, rest)
	build.VADDPD(rest, s.lower, s.lower)
}

func emitCarry(w width, c constants) {
	build.Implement("carry" + w.name)
	column := build.Load(build.Param("columns").Base(), build.GP64())
	top := build.Load(build.Param("columns").Len(), build.GP64())
	left := build.GP64()
	build.MOVQ(top, left)
	anchor, inverseBase := w.load(c.anchor), w.load(c.inverseBase)
	carried := make([]reg.VecVirtual, limbBytes/w.bytes)
	for i := range carried {
		carried[i] = w.zero()
	}
	build.Label("carry")
	for i, excess := range carried {
		x, own := w.load(at(column, i*w.bytes)), w.register()
		build.VADDPD(anchor, x, own)
		build.VSUBPD(anchor, own, own)
		build.VSUBPD(own, x, x)
		build.VFMADD231PD(inverseBase, excess, x)
		build.VMOVAPD(own, excess)
		build.VMOVUPD(x, at(column, i*w.bytes))
	}
	build.ADDQ(operand.U32(limbBytes), column)
	build.DECQ(left)
	build.JNZ(operand.LabelRef("carry"))
	emitTop(c, column, top)
}

// emitTop returns the highest column that is not 0. The pointer and the index start just above the last.
func emitTop(c constants, column, top reg.Register) {
	// These are older than AVX-512, and cannot name its further registers.
	mask, largest, other := reg.Y0, reg.Y1, reg.Y2
	build.VMOVUPD(c.sizeMask, mask)
	build.Label("down")
	build.VXORPD(largest, largest, largest)
	build.SUBQ(operand.U32(limbBytes), column)
	build.DECQ(top)
	build.JS(operand.LabelRef("found"))
	for bytes := 0; bytes < limbBytes; bytes += 32 {
		build.VANDPD(at(column, bytes), mask, other)
		build.VMAXPD(other, largest, largest)
	}
	build.VPTEST(largest, largest)
	build.JZ(operand.LabelRef("down"))
	build.Label("found")
	build.VEXTRACTF128(operand.U8(1), largest, other.AsX())
	build.VMAXPD(other.AsX(), largest.AsX(), largest.AsX())
	build.VUNPCKHPD(largest.AsX(), largest.AsX(), other.AsX())
	build.VMAXSD(other.AsX(), largest.AsX(), largest.AsX())
	build.VZEROUPPER()
	build.Store(top, build.Return("top"))
	build.Store(largest.AsX(), build.Return("largest"))
	build.RET()
}

//go:build amd64 && !purego

package multiword

import "golang.org/x/sys/cpu"

// kernels lists those that this processor can run, fastest first.
func kernels(lanes int) (available []kernel) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		available = append(available, kernel{name: "avx512", accumulate: accumulateAVX512, carry: carryAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		available = append(available, kernel{name: "avx2", accumulate: accumulateAVX2, carry: carryAVX2})
	}
	return append(available, portable(lanes).kernel())
}

//go:noescape
func accumulateAVX512(products []product, count int, columns []limb)

//go:noescape
func carryAVX512(columns []limb) (top int, largest float64)

//go:noescape
func accumulateAVX2(products []product, count int, columns []limb)

//go:noescape
func carryAVX2(columns []limb) (top int, largest float64)

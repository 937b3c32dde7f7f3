package multiword

//go:generate go run ../../tools/multiwordgen -out kernel_amd64.s

// A product is one part of a number, real or imaginary, times another number. The assembly knows its layout.
type product struct {
	// low is the lowest limb of that part that counts. The higher ones follow it.
	low *vector
	// These are the highest limbs of the other number's parts that go to the real and to the imaginary columns.
	forRe, forIm *vector
	// length counts the columns, from the lowest, that the product reaches.
	length int
	// signForRe is the sign bit of the factor that the real columns get.
	signForRe uint64
}

// A kernel is an implementation of the two inner loops. All give the same limbs.
type kernel struct {
	name string
	// accumulate adds products to the columns. The lower half of each product in column 0 is dropped.
	accumulate func(products []product, count int, columns []limb)
	// carry makes limbs of columns, the last of which must need no carry. It returns the highest that is not 0,
	// or −1, and the largest size in it.
	carry func(columns []limb) (top int, largest float64)
}

// spareColumns is how many columns a kernel may add 0 to, beyond those that the products reach.
const spareColumns = 8

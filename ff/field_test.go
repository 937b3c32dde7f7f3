package ff

import (
	"math"
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/consensys/gnark-crypto/field/goldilocks"
)

func newRand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// testFields include one of the last primes allowed, where the bounds of every
// reduction are tightest.
func testFields() []Field {
	return []Field{Prime(0), Prime(1), Prime(100), fieldAt(nextOffset(maxOffset - 301))}
}

// edges lists the elements next to 0, p and the boundaries of digits.
func edges(f Field) []Element {
	list := []Element{0, Element(f.c), Element(f.p / 2), Element(f.p/2 + 1)}
	for _, bit := range []int{1, 11, 31, 32, 52, 62} {
		for _, x := range []Element{1<<bit - 1, 1 << bit, 1<<bit + 1} {
			list = append(list, x, Element(f.p)-x)
		}
	}
	return append(list, 1<<63-1<<52-1, 1<<63-1<<52, 1<<63-1<<32-1, 1<<63-1<<32)
}

// edgyElements returns a source of elements, half of them edges.
func edgyElements(f Field, r *rand.Rand) func() Element {
	list := edges(f)
	return func() Element {
		if r.IntN(2) == 0 {
			return list[r.IntN(len(list))]
		}
		return f.Random(r)
	}
}

func toBig(x Element) *big.Int { return new(big.Int).SetUint64(uint64(x)) }

func bigProduct(a, b Element) *big.Int { return new(big.Int).Mul(toBig(a), toBig(b)) }

// residue reduces n with math/big alone.
func residue(f Field, n *big.Int) Element {
	return Element(new(big.Int).Mod(n, toBig(Element(f.Modulus()))).Uint64())
}

func TestScalarsMatchBig(t *testing.T) {
	r := newRand()
	for _, f := range testFields() {
		values := edges(f)
		for range 60 {
			values = append(values, f.Random(r))
		}
		for _, a := range values {
			for _, b := range values {
				got := [...]Element{f.Add(a, b), f.Sub(a, b), f.Neg(a), f.Mul(a, b)}
				want := [...]Element{
					residue(f, new(big.Int).Add(toBig(a), toBig(b))),
					residue(f, new(big.Int).Sub(toBig(a), toBig(b))),
					residue(f, new(big.Int).Neg(toBig(a))),
					residue(f, bigProduct(a, b)),
				}
				if got != want {
					t.Fatalf("mod %d, a=%d, b=%d: a+b, a−b, −a, a·b = %d, want %d", f.p, a, b, got, want)
				}
			}
			want := new(big.Int) // stays 0 if there is no inverse
			want.ModInverse(toBig(a), toBig(Element(f.p)))
			if got := f.Inv(a); uint64(got) != want.Uint64() {
				t.Fatalf("mod %d: Inv(%d) = %d, want %d", f.p, a, got, want)
			}
		}
	}
}

func TestConversionsMatchBig(t *testing.T) {
	r := newRand()
	for _, f := range testFields() {
		check := func(name string, n *big.Int, got Element) {
			if want := residue(f, n); got != want {
				t.Fatalf("mod %d: %s(%d) = %d, want %d", f.p, name, n, got, want)
			}
		}
		words := []uint64{math.MaxUint64, math.MaxUint64, math.MaxInt64, 1 << 63, 2 * f.p, -f.p}
		for _, x := range edges(f) {
			words = append(words, uint64(x), uint64(x)+f.p, -uint64(x), r.Uint64())
		}
		long := new(big.Int)
		check("FromBig", long, f.FromBig(long))
		for _, w := range words {
			check("FromUint", toBig(Element(w)), f.FromUint(w))
			check("FromInt", big.NewInt(int64(w)), f.FromInt(int64(w)))
			long.Lsh(long, 64).Add(long, toBig(Element(w)))
			for _, n := range []*big.Int{long, new(big.Int).Neg(long)} {
				check("FromBig", n, f.FromBig(n))
			}
		}
	}
}

func TestPrimesAreConsecutive(t *testing.T) {
	var want []uint64
	for n := uint64(1<<63 - 1); len(want) < 3*len(firstOffsets); n -= 2 {
		if toBig(Element(n)).ProbablyPrime(2) {
			want = append(want, n)
		}
	}
	var group sync.WaitGroup
	for i, p := range want {
		group.Go(func() {
			if got := Prime(i).Modulus(); got != p {
				t.Errorf("Prime(%d) = %d, want %d", i, got, p)
			}
		})
	}
	group.Wait()
}

// Goldilocks has another modulus, so it is an oracle only for results that are
// small integers: those are the same in every field. The way there, through
// fractions, uses residues of full size.
func TestBinomialsMatchGoldilocks(t *testing.T) {
	const n = 64 // the largest coefficient has 61 bits
	for _, f := range testFields() {
		numerator, denominator := Element(1), Element(1)
		want := goldilocks.One()
		for k := uint64(1); k <= n; k++ {
			numerator, denominator = f.Mul(numerator, f.FromUint(n+1-k)), f.Mul(denominator, f.FromUint(k))
			up, down := goldilocks.NewElement(n+1-k), goldilocks.NewElement(k)
			want.Mul(&want, &up).Div(&want, &down)
			if got := f.Mul(numerator, f.Inv(denominator)); uint64(got) != want.Uint64() {
				t.Fatalf("mod %d: %d choose %d = %d, want %d", f.p, n, k, got, want.Uint64())
			}
		}
	}
}

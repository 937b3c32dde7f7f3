package univariate

import (
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
)

const (
	// maxSurveys is how often a function may change its shape. Each change takes an unlucky prime.
	maxSurveys = 32
	// An image is tested against its shape whenever a point is left over. At one prime in
	// testEvery that point is asked for, even if it takes another block. A stored image is always tested.
	testEvery = 4
	// From manyFunctions on, one block of their values is worth a goroutine.
	manyFunctions = 1024
)

// A run is the reconstruction of the functions of one box. It trusts no image: a result is final only when it has
// passed the check.
type run struct {
	Options
	stored  bool // whether its images come from a store and go to it
	first   int  // of its functions in an image of all the boxes
	ready   func() error
	hints   hints
	random  *rand.Rand
	meter   *meter
	sampler *sampler
	checker *checker

	images   []residue.Image // in terms of the hints, by ascending prime
	known    []target        // the shapes of the last sample, in the order of survey
	lifting  []target        // room for the targets of a lift
	open     []int           // the functions that are not confirmed
	surveys  int
	doubtful bool // whether the last lift met a sign of a wrong image
	results  []Function
}

func newRun(box Box, options Options) *run {
	r := &run{
		Options: options,
		ready:   box.Ready,
		hints:   newHints(box.Poles),
		random:  rand.New(rand.NewPCG(options.Seed, 0)),
		meter:   newMeter(box.Progress),
		open:    upTo(box.Count),
		results: hugepage.Advise(make([]Function, box.Count)),
	}
	r.sampler = &sampler{box: box.BlackBox, count: box.Count, jobs: options.Jobs, random: r.random, meter: r.meter}
	r.checker = &checker{sampler: r.sampler, hints: r.hints}
	return r
}

// share returns the run's part of an image of all the boxes.
func (r *run) share(m residue.Image) residue.Image {
	m.Fractions = m.Fractions[r.first:][:len(r.results)]
	return m
}

// upTo returns 0 to n−1.
func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

func (r *run) find(prime int) (position int, held bool) {
	return slices.BinarySearchFunc(r.images, prime, func(m residue.Image, prime int) int { return m.Prime - prime })
}

// lacks reports whether an image at a prime would tell something new about an open function.
func (r *run) lacks(prime int) bool {
	if slices.Contains(r.sampler.spare, prime) {
		return false
	}
	j, held := r.find(prime)
	return slices.ContainsFunc(r.open, func(i int) bool { return !held || r.images[j].Fractions[i].Absent() })
}

// add takes over an image, in place of any other at its prime.
func (r *run) add(m residue.Image) {
	defer r.meter.resume()()
	if r.stored {
		r.hints.adopt(&m)
	}
	r.sampler.next = max(r.sampler.next, m.Prime+1) // Checks must keep clear of it.
	if j, held := r.find(m.Prime); held {
		r.images[j] = m
	} else {
		r.images = slices.Insert(r.images, j, m)
	}
}

// drop forgets the image at a prime, and every result, since it may have rested on that image.
func (r *run) drop(prime int) {
	r.images = slices.DeleteFunc(r.images, func(m residue.Image) bool { return m.Prime == prime })
	r.open = upTo(len(r.results))
}

// target is a function whose shape is known, and whose coefficients are sought.
type target struct {
	index int
	shape
	state state
}

type state uint8

const (
	open      state = iota // needs more primes
	lifted                 // its result awaits the check
	confirmed              // its result is final
	misfit                 // needs another survey
	disputed               // the primes agree on a result that fails the check
)

// blocksFor returns the number of blocks of points that an image of the targets needs.
func blocksFor(targets []target, tested bool) int {
	points := 1
	for i := range targets {
		points = max(points, targets[i].points(tested))
	}
	return blocksOf(points)
}

// blocksOf returns the number of blocks that n lanes take.
func blocksOf(n int) int { return (n + ff.Lanes - 1) / ff.Lanes }

// batch returns the i-th run of as many items as a block has lanes.
func batch[T any](items []T, i int) []T {
	return items[i*ff.Lanes : min((i+1)*ff.Lanes, len(items))]
}

package workdir

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/bits"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// A schedule is the work on one part of an open job, as a line: bundle after bundle, for each prime after prime, and
// for each piece after piece of its sample points. The line is cut into stretches of equal cost, one for each shard.
// So a light bundle stays with one shard, and a heavy one is spread over as many as it takes.
type schedule struct {
	// id tells the files of one program from those of another. It is also the point of their evidence.
	id     uint64
	sweeps [][]sweep // by bundle and prime
}

// A sweep is the points of one bundle at one prime.
type sweep struct {
	pieces int
	cost   uint64 // of each, in steps on a block
}

// A piece is the smallest share of the work that is saved.
type piece struct{ bundle, prime, index int }

const (
	// stepsPerValue is about what it takes to interpolate, lift, check and store a block of values.
	stepsPerValue = 200
	// usualPiece is a few seconds of work. A piece is larger if there would be more than mostPieces, and smaller if a
	// shard would have fewer than piecesPerShard.
	usualPiece     = 1 << 26
	mostPieces     = 4096
	piecesPerShard = 16
)

// A surveyed bundle has its outline, and the steps that one point takes.
type surveyed struct {
	outline *multivariate.Outline
	steps   int
}

// size returns the blocks of points at a prime, and the cost of them all.
func (s surveyed) size(prime int) (blocks, cost uint64) {
	points, values := s.outline.Size(prime)
	return uint64(points), uint64(points)*uint64(s.steps) + uint64(values)*stepsPerValue
}

func newSchedule(id uint64, bundles []surveyed, shards int) *schedule {
	var total uint64
	for _, b := range bundles {
		for prime := range b.outline.Primes() {
			_, cost := b.size(prime)
			total += cost
		}
	}
	wanted := max(usualPiece, total/mostPieces)
	if shards > 1 {
		wanted = min(wanted, 1+total/uint64(piecesPerShard*shards))
	}
	s := &schedule{id, make([][]sweep, len(bundles))}
	for i, b := range bundles {
		for prime := range b.outline.Primes() {
			blocks, cost := b.size(prime)
			pieces := min(1+cost/wanted, blocks)
			s.sweeps[i] = append(s.sweeps[i], sweep{int(pieces), cost / pieces})
		}
	}
	return s
}

// deal returns the sharer of each piece, counting from 0.
func (s *schedule) deal(sharers int) map[piece]int {
	var total, before uint64
	for _, sweeps := range s.sweeps {
		for _, own := range sweeps {
			total += uint64(own.pieces) * own.cost
		}
	}
	dealt := map[piece]int{}
	for bundle, sweeps := range s.sweeps {
		for prime, own := range sweeps {
			for index := range own.pieces {
				high, low := bits.Mul64(before+own.cost/2, uint64(sharers))
				sharer, _ := bits.Div64(high, low, total)
				dealt[piece{bundle, prime, index}] = int(sharer)
				before += own.cost
			}
		}
	}
	return dealt
}

// unitID returns the id of the unit that a sweep leads to.
func (s *schedule) unitID(bundle, prime int) uint64 {
	digest := sha256.Sum256([]byte(s.bundleName(bundle) + fmt.Sprint("-", prime)))
	return binary.LittleEndian.Uint64(digest[:]) | 1<<63
}

func (s *schedule) bundleName(bundle int) string { return fmt.Sprintf("%016x-%d", s.id, bundle) }

func (s *schedule) pieceName(p piece) string {
	return fmt.Sprintf("%s-%d-%d", s.bundleName(p.bundle), p.prime, p.index)
}

func (s *schedule) encode(e *encoder) {
	e.word(s.id)
	e.number(len(s.sweeps))
	for _, sweeps := range s.sweeps {
		e.number(len(sweeps))
		for _, own := range sweeps {
			e.number(own.pieces)
			e.word(own.cost)
		}
	}
}

func decodeSchedule(d *decoder) *schedule {
	s := &schedule{id: d.word()}
	s.sweeps = make([][]sweep, d.count())
	for i := range s.sweeps {
		for range d.count() {
			own := sweep{d.number(), d.word()}
			d.require(own.pieces > 0 && own.cost > 0)
			s.sweeps[i] = append(s.sweeps[i], own)
		}
	}
	return s
}

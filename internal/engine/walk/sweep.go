package walk

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A sweep walks many integrals region by region.
//
// On the way down it takes all the regions of the highest level that has requests, which make a wave. Each is walked
// by a scout, with a memo that is small enough for the cache, and what it needs of other regions becomes requests.
// On the way back the pieces join the graph, the last wave first. The rare step that leads to no lower level only
// makes a later wave walk that region afresh. Nothing of this depends on the number of goroutines.
type sweep struct {
	walker  *Walker
	jobs    int
	waiting []*piece // in the order of their first requests
	pieceOf map[rules.Region]*piece
	waves   [][]*piece

	mutex sync.Mutex // guards idle, and the walker while scouts are out
	idle  []*Walker
}

// A piece is the walk of one region in one wave.
type piece struct {
	region   rules.Region
	requests []*request
	asked    int // the keys in all of them

	network Network
	leaves  []Leaf
	imports []Node     // the graph's node for each import, once it has one
	wants   []*request // for the imports
	names   []Node     // see settle
}

// A request is the integrals that a piece needs of one region.
type request struct {
	region  rules.Region
	keys    []rules.Key
	nodes   []Node   // of the keys, in the piece that has walked them
	answers []Node   // the imports of the piece that asks,
	numbers []uint32 // and the position of each key among them
}

const (
	// maxWaves is several times the levels of a rule set. Rules that need more may be going round in a circle.
	maxWaves = 256
	// keysPerScout is about the work that pays for a scout, which derives the rules anew.
	keysPerScout = 1 << 10
	// An integral in a request takes a key until it is walked, and three numbers until it is answered.
	keyBytes       = int(unsafe.Sizeof(rules.Key{}))
	requestedBytes = keyBytes + 3*int(unsafe.Sizeof(Zero))
)

// visitAll returns the node of each integral.
func (w *Walker) visitAll(ctx context.Context, keys []rules.Key, jobs int) ([]Node, error) {
	s := &sweep{walker: w, jobs: jobs, pieceOf: map[rules.Region]*piece{}}
	spent := w.spent
	w.spent += len(keys) * requestedBytes
	nodes := make([]Node, len(keys))
	s.post(sortIntoRequests(w.Interpreter, keys, nodes))
	for w.options.Observe == nil && len(s.waiting) > 0 && len(s.waves) < maxWaves {
		if err := s.walk(ctx, s.nextWave()); err != nil {
			return nil, err
		}
	}
	s.idle = nil
	if err := s.visitRest(); err != nil {
		return nil, err
	}
	if err := s.join(ctx); err != nil {
		return nil, err
	}
	w.spent = spent
	return nodes, nil
}

// sortIntoRequests asks for the node of each key to be put into answers.
func sortIntoRequests(in *rules.Interpreter, keys []rules.Key, answers []Node) []*request {
	var requests []*request
	var sizes []int
	homes := make([]int32, len(keys))
	for i, key := range keys {
		region := in.Region(key)
		home := slices.IndexFunc(requests, func(r *request) bool { return r.region == region })
		if home < 0 {
			home = len(requests)
			requests = append(requests, &request{region: region, answers: answers})
			sizes = append(sizes, 0)
		}
		homes[i] = int32(home)
		sizes[home]++
	}
	for home, r := range requests {
		r.keys = make([]rules.Key, 0, sizes[home])
		r.numbers = make([]uint32, 0, sizes[home])
	}
	for i, home := range homes {
		r := requests[home]
		r.keys = append(r.keys, keys[i])
		r.numbers = append(r.numbers, uint32(i))
	}
	return requests
}

func (s *sweep) post(requests []*request) {
	for _, r := range requests {
		p := s.pieceOf[r.region]
		if p == nil {
			p = &piece{region: r.region}
			s.pieceOf[r.region] = p
			s.waiting = append(s.waiting, p)
		}
		p.requests = append(p.requests, r)
		p.asked += len(r.keys)
	}
}

// nextWave takes the waiting pieces of the highest level, the largest first.
func (s *sweep) nextWave() []*piece {
	level := 0
	for _, p := range s.waiting {
		level = max(level, p.region.Level())
	}
	var wave, lower []*piece
	for _, p := range s.waiting {
		if p.region.Level() == level {
			wave = append(wave, p)
			delete(s.pieceOf, p.region)
		} else {
			lower = append(lower, p)
		}
	}
	slices.SortStableFunc(wave, func(a, b *piece) int { return cmp.Compare(b.asked, a.asked) })
	s.waiting = lower
	s.waves = append(s.waves, wave)
	return wave
}

// each does something for every piece of a wave, with as many goroutines as that is worth.
func (s *sweep) each(ctx context.Context, wave []*piece, do func(i int) error) error {
	asked := 0
	for _, p := range wave {
		asked += p.asked
	}
	return parallel.Do(ctx, min(s.jobs, 1+asked/keysPerScout), len(wave), func() parallel.Worker {
		return func(_ context.Context, i int) error { return do(i) }
	})
}

func (s *sweep) walk(ctx context.Context, wave []*piece) error {
	err := s.each(ctx, wave, func(i int) error {
		scout := s.takeScout()
		defer s.returnScout(scout)
		return scout.walkPiece(wave[i])
	})
	for _, p := range wave {
		s.post(p.wants)
		p.wants = nil
	}
	return err
}

// visitRest leaves what is still waiting to the walker itself, which shows each step to Observe, and sees any cycle.
func (s *sweep) visitRest() error {
	for _, p := range s.waiting {
		for _, r := range p.requests {
			for i, key := range r.keys {
				node, err := s.walker.Visit(key)
				if err != nil {
					return err
				}
				r.answers[r.numbers[i]] = node
			}
		}
	}
	return nil
}

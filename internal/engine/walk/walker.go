package walk

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// ErrMemory is wrapped by the error of a walk that outgrows its memory.
var ErrMemory = errors.New("the job needs more memory than it may use")

// Options tunes a Walker.
type Options struct {
	// MaxMemory is in bytes. Zero means no limit.
	MaxMemory uint64
	// Observe sees each step before it is recorded, with only that step's terms, and may change it in place.
	Observe func(*rules.Step)
	// Progress is told the counts now and then.
	Progress func(Counts)
}

// A Walker records integrals, and sums of them, in one graph. It is for one goroutine, and of no use after an error.
type Walker struct {
	// Interpreter gives the keys that Visit takes.
	Interpreter *rules.Interpreter

	ruleSet   *rules.RuleSet
	options   Options
	cancelled func() error
	graph     Graph
	scalars   *scalarTable
	memo      Memo[rules.Key]
	frames    []frame
	step      rules.Step // its terms are a stack: those of all frames
	children  []Node     // a stack of the nodes of the terms walked so far
	scratch   []ff.Term
	spent     int // bytes in the interpreter's tables
	ticks     int
	counting  sync.Mutex
	recent    [256]recentInverse      // a cache in front of the scalars, for what nearly every step asks
	factors   map[scaledFactor]Scalar // and one for the rest
	scout     *scout                  // set if the walker keeps to one region at a time
}

// A frame is an integral whose terms are being walked.
type frame struct {
	record           *record[rules.Key]
	scale            Scalar
	negated          bool
	first, next, end int // in the stack of terms
}

type recentInverse struct {
	of     dim.Linear
	scalar Scalar
}

type scaledFactor struct {
	scale  Scalar
	factor *gamma.Product
}

// New returns a walker that stops when ctx is done.
func New(ctx context.Context, ruleSet *rules.RuleSet, options Options) *Walker {
	w := &Walker{ruleSet: ruleSet, options: options, cancelled: ctx.Err, scalars: newScalarTable()}
	w.memo.Reset(0)
	w.graph.Ends = []uint32{0}
	w.factors = map[scaledFactor]Scalar{}
	w.Interpreter = rules.NewInterpreter(ruleSet, w.Spend)
	return w
}

// Spend is the walker's rules.Spender.
func (w *Walker) Spend(bytes int) error {
	w.spent += bytes
	return w.tick()
}

// Count adds the work of a walk that is done apart. It is safe for concurrent use while the walker waits.
func (w *Walker) Count(integrals, searches int) {
	w.counting.Lock()
	defer w.counting.Unlock()
	w.graph.Integrals += integrals
	w.graph.Searches += searches
	if w.options.Progress != nil {
		w.options.Progress(w.graph.Counts)
	}
}

// Graph returns what has been recorded so far.
func (w *Walker) Graph() *Graph {
	graph := w.graph
	graph.Scalars = w.scalars.list
	return &graph
}

// Visit returns the node of an integral, or Zero.
func (w *Walker) Visit(key rules.Key) (Node, error) {
	w.step.Terms, w.children = append(w.step.Terms[:0], rules.StepTerm{Key: key}), w.children[:0]
	w.frames = append(w.frames[:0], frame{end: 1})
	for {
		top := &w.frames[len(w.frames)-1]
		if top.next == top.end {
			if len(w.frames) == 1 {
				return w.children[0], nil
			}
			w.leave(top)
			continue
		}
		key := w.step.Terms[top.next].Key
		top.next++
		switch entry, isNew := w.memo.find(key, key.Hash()); {
		case isNew && w.scout != nil && w.Interpreter.Region(key) != w.scout.region:
			if err := w.postpone(entry); err != nil {
				return Zero, err
			}
		case isNew:
			if err := w.enter(entry); err != nil {
				return Zero, err
			}
		case entry.node == unfinished:
			integral, _ := w.Interpreter.Integral(key)
			return Zero, fmt.Errorf("cannot reduce %s: the rules lead back to it", integral)
		default:
			w.children = append(w.children, entry.node)
		}
	}
}

// enter rewrites a new integral, and either settles its node at once or opens a frame.
func (w *Walker) enter(entry *record[rules.Key]) error {
	step, first := &w.step, len(w.step.Terms)
	if err := w.Interpreter.Expand(entry.key, step); err != nil {
		return err
	}
	if step.Rule != nil {
		w.graph.Integrals++
	}
	if w.options.Observe != nil {
		own := *step
		own.Terms = own.Terms[first:]
		w.options.Observe(&own)
		own.Terms = append(step.Terms[:first], own.Terms...)
		*step = own
	}
	scale, negated := w.scale(step)
	switch {
	case step.Master != feynman.Master{}:
		entry.node = w.combine(scale, negated, []rules.StepTerm{{Coefficient: [3]int64{1}}}, []Node{w.Leaf(step.Master)})
		w.children = append(w.children, entry.node)
	case len(step.Terms) == first:
		entry.node = Zero
		w.children = append(w.children, Zero)
	default:
		for i := first; i < len(step.Terms); i++ {
			w.memo.Touch(step.Terms[i].Key.Hash())
		}
		w.frames = append(w.frames, frame{entry, scale, negated, first, first, len(step.Terms)})
	}
	return w.keepRoom()
}

// keepRoom follows each new entry of the memo.
func (w *Walker) keepRoom() error {
	if w.memo.full() {
		if err := w.afford(2 * w.memo.tableBytes()); err != nil {
			return err
		}
		w.memo.grow()
	}
	return w.tick()
}

// leave records the integral of the top frame.
func (w *Walker) leave(top *frame) {
	terms := w.step.Terms[top.first:]
	rest := len(w.children) - len(terms)
	node := w.combine(top.scale, top.negated, terms, w.children[rest:])
	top.record.node = node
	w.children = append(w.children[:rest], node)
	w.step.Terms = w.step.Terms[:top.first]
	w.frames = w.frames[:len(w.frames)-1]
}

// scale returns the step's factor over its divisor, with the sign apart so that l and −l share an inversion.
func (w *Walker) scale(step *rules.Step) (scale Scalar, negated bool) {
	divisor := step.Divisor
	if negated = divisor.B < 0 || divisor.B == 0 && divisor.A < 0; negated {
		divisor = dim.Linear{A: -divisor.A, B: -divisor.B}
	}
	cached := &w.recent[uint8(divisor.A+67*divisor.B)]
	if cached.of != divisor {
		*cached = recentInverse{divisor, w.scalars.sharedScale(divisor, nil)}
	}
	if step.Factor == nil {
		return cached.scalar, negated
	}
	id := scaledFactor{cached.scalar, step.Factor}
	scale, known := w.factors[id]
	if !known {
		scale = w.scalars.sharedScale(divisor, step.Factor)
		w.factors[id] = scale
	}
	return scale, negated
}

// Leaf returns the node of a master.
func (w *Walker) Leaf(master feynman.Master) Node {
	for _, leaf := range w.graph.Leaves {
		if leaf.Master == master {
			return leaf.Node
		}
	}
	leaf := Leaf{master, w.graph.add(One)}
	w.graph.Leaves = append(w.graph.Leaves, leaf)
	return leaf.Node
}

// tick looks at the context and the memory once in a while.
func (w *Walker) tick() error {
	const interval = 1 << 12
	if w.ticks++; w.ticks%interval != 0 {
		return nil
	}
	if w.options.Progress != nil {
		w.options.Progress(w.graph.Counts)
	}
	if err := w.cancelled(); err != nil {
		return err
	}
	return w.afford(0)
}

// afford fails if the walk can't take that many more bytes.
func (w *Walker) afford(more int) error {
	if err := w.canNumber(0, 0); err != nil {
		return err
	}
	bytes := more + w.spent + w.memo.bytes() + w.graph.Bytes() + cap(w.step.Terms)*int(unsafe.Sizeof(rules.StepTerm{}))
	if w.scout != nil {
		return w.report(bytes)
	}
	bytes += w.scalars.sharedBytes()
	if limit := w.options.MaxMemory; limit != 0 && uint64(bytes) > limit {
		return fmt.Errorf("%w: the recursion has not ended after %d integrals", ErrMemory, w.graph.Integrals)
	}
	return nil
}

// RuleSet returns the rule set that the walker resolves products with.
func (w *Walker) RuleSet() *rules.RuleSet { return w.ruleSet }

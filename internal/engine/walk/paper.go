package walk

import (
	"fmt"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A paperWorker follows the paper's rules, and records their steps in a network.
type paperWorker struct {
	account
	interpreter *rules.Interpreter
	network     *graph.Network
	table       *graph.Table
	leaf        func(feynman.Master) graph.Node
	observe     func(*rules.Step)

	// With a region, it makes imports of the integrals in all others.
	region    rules.Region
	imports   uint32
	postponed []rules.Key
	numbers   []uint32 // of their imports

	memo     Memo[rules.Key]
	frames   []frame
	step     rules.Step   // its terms are a stack: those of all frames
	children []graph.Node // a stack of the nodes of the terms walked so far
	scratch  []ff.Term
	spent    int // bytes in the interpreter's tables
	ticks    int
	recent   [256]recentInverse            // a cache in front of the table, for what nearly every step asks
	factors  map[scaledFactor]graph.Scalar // and one for the rest
}

// A frame is an integral whose terms are being walked.
type frame struct {
	record           *record[rules.Key]
	scale            graph.Scalar
	negated          bool
	first, next, end int // in the stack of terms
}

type recentInverse struct {
	of     dim.Linear
	scalar graph.Scalar
}

type scaledFactor struct {
	scale  graph.Scalar
	factor *gamma.Product
}

func newPaperWorker(network *graph.Network, table *graph.Table, m *meter) *paperWorker {
	w := &paperWorker{account: account{meter: m}, network: network, table: table, factors: map[scaledFactor]graph.Scalar{}}
	w.memo.Reset(0)
	return w
}

// spend is the worker's rules.Spender.
func (w *paperWorker) spend(bytes int) error {
	w.spent += bytes
	return w.tick()
}

// visit returns the node of an integral, or Zero.
func (w *paperWorker) visit(key rules.Key) (graph.Node, error) {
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
		case isNew && w.region != 0 && w.interpreter.Region(key) != w.region:
			if err := w.postpone(entry); err != nil {
				return graph.Zero, err
			}
		case isNew:
			if err := w.enter(entry); err != nil {
				return graph.Zero, err
			}
		case entry.node == unfinished:
			integral, _ := w.interpreter.Integral(key)
			return graph.Zero, fmt.Errorf("cannot reduce %s: the rules lead back to it", integral)
		default:
			w.children = append(w.children, entry.node)
		}
	}
}

// enter rewrites a new integral, and either settles its node at once or opens a frame.
func (w *paperWorker) enter(entry *record[rules.Key]) error {
	step, first := &w.step, len(w.step.Terms)
	if err := w.interpreter.Expand(entry.key, step); err != nil {
		return err
	}
	if step.Rule != nil {
		w.visits++
	}
	if w.observe != nil {
		own := *step
		own.Terms = own.Terms[first:]
		w.observe(&own)
		own.Terms = append(step.Terms[:first], own.Terms...)
		*step = own
	}
	scale, negated := w.scale(step)
	switch {
	case step.Master != feynman.Master{}:
		entry.node = w.combine(scale, negated, []rules.StepTerm{{Coefficient: [3]int64{1}}}, []graph.Node{w.leaf(step.Master)})
		w.children = append(w.children, entry.node)
	case len(step.Terms) == first:
		entry.node = graph.Zero
		w.children = append(w.children, graph.Zero)
	default:
		for i := first; i < len(step.Terms); i++ {
			w.memo.Touch(step.Terms[i].Key.Hash())
		}
		w.frames = append(w.frames, frame{entry, scale, negated, first, first, len(step.Terms)})
	}
	return w.keepRoom()
}

// postpone makes a new integral of another region an import.
func (w *paperWorker) postpone(entry *record[rules.Key]) error {
	entry.node = graph.Import(int(w.imports))
	w.postponed, w.numbers = append(graph.Room(w.postponed, 1), entry.key), append(graph.Room(w.numbers, 1), w.imports)
	w.imports++
	w.children = append(w.children, entry.node)
	return w.keepRoom()
}

// keepRoom follows each new entry of the memo.
func (w *paperWorker) keepRoom() error {
	if w.memo.full() {
		if err := w.afford(2 * w.memo.tableBytes()); err != nil {
			return err
		}
		w.memo.grow()
	}
	return w.tick()
}

// leave records the integral of the top frame.
func (w *paperWorker) leave(top *frame) {
	terms := w.step.Terms[top.first:]
	rest := len(w.children) - len(terms)
	node := w.combine(top.scale, top.negated, terms, w.children[rest:])
	top.record.node = node
	w.children = append(w.children[:rest], node)
	w.step.Terms = w.step.Terms[:top.first]
	w.frames = w.frames[:len(w.frames)-1]
}

// scale returns the step's factor over its divisor, with the sign apart so that l and −l share an inversion.
func (w *paperWorker) scale(step *rules.Step) (scale graph.Scalar, negated bool) {
	divisor := step.Divisor
	if negated = divisor.B < 0 || divisor.B == 0 && divisor.A < 0; negated {
		divisor = dim.Linear{A: -divisor.A, B: -divisor.B}
	}
	cached := &w.recent[uint8(divisor.A+67*divisor.B)]
	if cached.of != divisor {
		*cached = recentInverse{divisor, w.table.LinearReciprocal(divisor)}
	}
	if step.Factor == nil {
		return cached.scalar, negated
	}
	id := scaledFactor{cached.scalar, step.Factor}
	scale, known := w.factors[id]
	if !known {
		scale = w.table.Times(cached.scalar, w.table.Gammas(step.Factor))
		w.factors[id] = scale
	}
	return scale, negated
}

// combine returns the node of ±scale·Σ terms, where children holds the node of each term's integral.
func (w *paperWorker) combine(scale graph.Scalar, negated bool, terms []rules.StepTerm, children []graph.Node) graph.Node {
	sum := w.scratch[:0]
	for i, x := range children {
		if x == graph.Zero {
			continue
		}
		a, b, c := terms[i].Coefficient[0], terms[i].Coefficient[1], terms[i].Coefficient[2]
		if negated {
			a, b, c = -a, -b, -c
		}
		if terms[i].Large != nil {
			x = w.scaled(poly.Poly{terms[i].Large}, x)
		}
		sum = w.appendTerm(sum, a, b, x)
		if c != 0 {
			sum = w.appendTerm(sum, 0, c, w.network.Add(graph.One, ff.Term{B: 1, X: x}))
		}
	}
	w.scratch = sum
	return w.network.Sum(scale, sum...)
}

// appendTerm appends (a + b·d)·x. A coefficient that is too large for a term becomes the scale of a new node.
func (w *paperWorker) appendTerm(terms []ff.Term, a, b int64, x graph.Node) []ff.Term {
	if graph.IsSmall(a, b) {
		return append(terms, ff.Term{A: int32(a), B: int32(b), X: x})
	}
	return append(terms, ff.Term{A: 1, X: w.scaled(poly.New(a, b), x)})
}

func (w *paperWorker) scaled(by poly.Poly, x graph.Node) graph.Node {
	return w.network.Add(w.table.Polynomial(by), ff.Term{A: 1, X: x})
}

// tick reports once in a while.
func (w *paperWorker) tick() error {
	const interval = 1 << 12
	if w.ticks++; w.ticks%interval != 0 {
		return nil
	}
	return w.afford(0)
}

// afford fails if the walk can't take that many more bytes, or must stop.
func (w *paperWorker) afford(more int) error {
	if err := w.network.CanNumber(int(w.memo.used), 0); err != nil {
		return err
	}
	stack := cap(w.step.Terms) * int(unsafe.Sizeof(rules.StepTerm{}))
	return w.report(more + w.spent + w.memo.bytes() + w.network.Bytes() + stack + len(w.postponed)*bytesPerImport)
}

package custom

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

const nonIntegerIndex = "has a non-integer index, which only the built-in families take"

// general is a family as found rules see it.
type general struct {
	// err is why no integral can be taken. Nothing else is set then.
	err error
	choice
	usable lines.Mask
	// fitting has the usable lines, and those that only a root of the symbol keeps out.
	fitting lines.Mask
	lines   []unitLine // with a weight, or an error
	// dividesBySymbols tells that a vector also gets the length 1 if its own is a product of symbols.
	dividesBySymbols bool
	shape            *shape.Family
}

func (f *Family) newGeneral() *general {
	if err := f.checkWhole(); err != nil {
		return &general{err: err}
	}
	denominators := f.denominators()
	var best *general
	for _, c := range f.choices() {
		g := f.admit(c, denominators)
		if best == nil || slices.Compare(g.merit(denominators), best.merit(denominators)) > 0 {
			best = g
		}
	}
	for i := range (f.Cut() &^ best.usable).All() {
		return &general{err: best.lines[i].err} // Every integral needs it.
	}
	f.weigh(best)
	if err := f.buildShape(best); err != nil {
		return &general{err: f.refuse(-1, "%v", err)}
	}
	return best
}

// merit ranks the choices of units, by the lines that they keep.
func (g *general) merit(denominators lines.Mask) []int {
	return []int{(g.fitting & denominators).Count(), g.fitting.Count(), g.usable.Count()}
}

func (f *Family) checkWhole() error {
	switch count := len(f.hqet); {
	case f.Loops() > shape.MaxLoops:
		return f.refuse(-1, "it has %d loops, and the limit is %d", f.Loops(), shape.MaxLoops)
	case count > shape.MaxLines:
		return f.refuse(-1, "it has %d lines, and the limit is %d", count, shape.MaxLines)
	}
	return nil
}

// admit takes each line that fits those before it, and begins with the denominators.
func (f *Family) admit(c choice, denominators lines.Mask) *general {
	g := &general{choice: c, lines: make([]unitLine, len(f.hqet))}
	for _, batch := range []lines.Mask{denominators, lines.FirstLines(len(f.hqet)) &^ denominators} {
		for i := range batch.All() {
			reason := f.Definition.whyUnusable(c, g.usable, i)
			if reason == "" || reason == needsRoot {
				g.fitting |= 1 << i
			}
			if reason == "" {
				g.usable |= 1 << i
			} else {
				g.lines[i].err = f.refuse(i, "%s", reason)
			}
		}
	}
	return g
}

// weigh finds the power of the base in each usable line.
func (f *Family) weigh(g *general) {
	if g.symbol == "" {
		for i := range g.usable.All() {
			if !g.required {
				g.lines[i].weight = f.restoredWeight(i)
			}
		}
		return
	}
	s := f.Definition.scalingOf(g.usable, g.loopPower())
	for i := range g.usable.All() {
		g.lines[i].weight, _ = f.Definition.weight(i, s)
	}
}

// buildShape writes the lines in numbers. An external vector whose length is a fraction gets the length 1,
// and an unusable line becomes the number 1.
func (f *Family) buildShape(g *general) (err error) {
	d := &f.Definition
	valueOf := func(string) rational.Number { return g.value }
	if d.IsOpen {
		valueOf = f.symbol
	}
	number := func(t Monomial) rational.Number { return t.at(valueOf).Mul(g.stretch.Pow(t.dimension())) }
	externals := d.externalsOf(g.usable)
	lengths := slices.Repeat(rational.Vector{rational.Int(1)}, len(externals))
	for k, external := range externals {
		if length := d.length(external); length != nil {
			lengths[k] = rational.FromRat(length)
		} else if g.dividesBySymbols {
			lengths[k] = f.symbolicLength(external)
		}
	}
	space := &shape.Space{Loops: f.Loops()}
	for i, a := range externals {
		row := make(rational.Vector, len(externals))
		for j, b := range externals {
			for _, t := range d.Gram[a][b].Terms {
				row[j] = row[j].Add(number(t).Quo(lengths[i].Mul(lengths[j])))
			}
		}
		space.Gram = append(space.Gram, row)
	}
	list := slices.Repeat([]shape.Line{space.NewLine(rational.Int(1))}, len(d.Lines))
	sides := make([]shape.Side, len(list))
	for i := range g.usable.All() {
		list[i] = space.NewLine(rational.Number{})
		if d.Lines[i].dimension() > 0 {
			sides[i] = shape.Side(d.Lines[i].Side)
		}
		for _, t := range d.Lines[i].Terms {
			switch k := slices.Index(externals, External(t.Left)); t.dimension() {
			case 0:
				list[i].AddMultiple(rational.Int(1), space.NewLine(number(t)))
			case 1:
				space.AddProduct(list[i], number(t).Mul(lengths[k]), t.Right-1, space.Loops+k)
			default:
				space.AddProduct(list[i], number(t), t.Left-1, t.Right-1)
			}
		}
	}
	d.applyCuts(space, externals, sides)
	var tops []lines.Mask
	for _, top := range d.TopSectors {
		tops = append(tops, top&g.usable)
	}
	g.shape, err = shape.NewFamilyWithSides(space, list, sides, tops)
	return err
}

// checkGeneral tells why found rules cannot take an integral, or returns nil.
func (f *Family) checkGeneral(whole, halves *feynman.Indices) error {
	g := f.general()
	if g.err != nil {
		return g.err
	}
	for i, l := range g.lines {
		switch {
		case halves[i] != 0:
			return f.refuse(i, nonIntegerIndex)
		case whole[i] != 0 && l.err != nil:
			return l.err
		}
	}
	present := SectorOf(whole)
	f.mutex.Lock()
	defer f.mutex.Unlock()
	culprits, known := f.pinches[present]
	if !known {
		culprits, _ = g.shape.List.Pinches(present)
		f.pinches[present] = culprits
	}
	if culprits == 0 {
		return f.checkRapidity(present)
	}
	if culprits&f.Cut() != 0 {
		return f.refusePinchOnCut(culprits)
	}
	return f.refuse(slices.Max(slices.Collect(culprits.All())),
		"makes a pinch: %s add up to 0 with weights of one sign when each is written with +i0, so their poles close in on the path of integration", lineNumbers(culprits))
}

func (f *Family) checkRapidity(present lines.Mask) error {
	list := f.general().shape.List
	rescaled := list.RapidityDivergence(present)
	if rescaled == 0 {
		return nil
	}
	culprits := slices.Collect(cmp.Or(list.Boostable(rescaled), rescaled).All())
	return f.refuse(slices.Max(culprits), "makes a rapidity divergence in the sector of %s, "+
		"which dimensional regularisation does not regulate", lineNumbers(present))
}

// lineNumbers writes "line 2" or "lines 1, 3".
func lineNumbers(chosen lines.Mask) string {
	var numbers []string
	for i := range chosen.All() {
		numbers = append(numbers, strconv.Itoa(i+1))
	}
	if len(numbers) == 1 {
		return "line " + numbers[0]
	}
	return "lines " + strings.Join(numbers, ", ")
}

// Shape returns the lines in rational numbers, with the declared top sectors. Callers must not change it.
// Its error is a *RefusalError.
func (f *Family) Shape() (*shape.Family, error) { return f.general().shape, f.general().err }

// ShapeScale returns the factor that an integral of the shape lacks, and whether a result would be wrong without it.
func (f *Family) ShapeScale(whole *feynman.Indices) (scale feynman.Scale, required bool) {
	g := f.general()
	return f.scale(g.units, g.lines, whole)
}

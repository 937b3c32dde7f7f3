package shape

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A Place is a sector of a list.
type Place struct {
	List  *List
	Lines lines.Mask
}

// A Sector is a place that is not scaleless. It has a Relation if its lines are dependent. Otherwise it has a Class,
// once it is classified.
type Sector struct {
	Place
	Form     *Form
	Relation *Relation
	Class    *Class

	canonical *form
	router    *router
	places    []int // of the lines in the class's frame, if no change of momenta leads there
}

// A Form is the sectors of an atlas with one canonical form, which have the same integrals without numerators.
// A sector with dependent lines has a form to itself.
type Form struct {
	Lines int
	// Classes mostly has one. There are more if no change of momenta relates the sectors, as when two insertions on
	// a line swap places.
	Classes []*Class

	sample *Sector
	below  []*Form // those with a line fewer, once they are asked for
}

// A Class is the sectors that a change of loop momenta turns into one another. Their integrals are written as those
// of its Representative, which is a sector of a frame.
type Class struct {
	Form           *Form
	Representative Place
	// Orders are the canonical orders of the representative's lines. Each is the first after a symmetry of the
	// integrals without numerators, and the first orders of the classes of a form correspond.
	Orders []Order
}

// Signature identifies a form with independent lines, in every atlas.
func (f *Form) Signature() Signature { return f.sample.canonical.signature() }

// Compare is an order of forms with independent lines that is the same in every run, with fewer lines first.
func (f *Form) Compare(other *Form) int {
	switch a, b := f.sample, other.sample; {
	case f == other || f.Lines != other.Lines:
		return f.Lines - other.Lines
	case a.canonical.hash != b.canonical.hash:
		return cmp.Compare(a.canonical.hash, b.canonical.hash)
	}
	return cmp.Compare(f.Signature().text, other.Signature().text)
}

// Compare is an order of classes that is the same in every run, with fewer lines first.
func (c *Class) Compare(other *Class) int {
	if c.Form != other.Form {
		return c.Form.Compare(other.Form)
	}
	return slices.Index(c.Form.Classes, c) - slices.Index(c.Form.Classes, other)
}

// Order returns the sector's lines in the order that corresponds to the first of its class.
func (s *Sector) Order() Order { return s.canonical.orders[0] }

// An Atlas sorts the sectors of lists with one space into forms and classes. It is safe for concurrent use, but for
// what its methods say.
type Atlas struct {
	mutex   sync.Mutex
	sectors map[Place]func() *Sector
	forms   map[uint64][]*Form
	frames  map[string]*List
}

// NewAtlas returns an atlas that has met no sector.
func NewAtlas() *Atlas {
	return &Atlas{sectors: map[Place]func() *Sector{}, forms: map[uint64][]*Form{}, frames: map[string]*List{}}
}

// Sector returns the sector of a place that is not scaleless. It may not be classified yet.
func (a *Atlas) Sector(place Place) *Sector {
	a.mutex.Lock()
	sector := a.sectors[place]
	if sector == nil {
		sector = sync.OnceValue(func() *Sector { return a.analyse(place) })
		a.sectors[place] = sector
	}
	a.mutex.Unlock()
	return sector()
}

// Sectors returns the classified sector of each place. The outcome depends on their order, but not on the number of jobs.
func (a *Atlas) Sectors(ctx context.Context, places []Place, jobs int) ([]*Sector, error) {
	sectors := make([]*Sector, len(places))
	err := parallel.Do(ctx, jobs, len(places), func() parallel.Worker {
		return func(_ context.Context, i int) error {
			sectors[i] = a.Sector(places[i])
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	for _, s := range sectors {
		a.Classify(s)
	}
	return sectors, nil
}

func (a *Atlas) analyse(place Place) *Sector {
	s := &Sector{Place: place, Relation: place.List.Relation(place.Lines)}
	s.Form = &Form{Lines: place.Lines.Count(), sample: s}
	if s.Relation != nil {
		return s
	}
	s.canonical, s.router = s.List.canonical(s.Lines), newRouter(s.List, s.Lines)
	a.mutex.Lock()
	defer a.mutex.Unlock()
	alike := a.forms[s.canonical.hash]
	if i := slices.IndexFunc(alike, func(f *Form) bool { return f.sample.canonical.equal(s.canonical) }); i >= 0 {
		s.Form = alike[i]
	} else {
		a.forms[s.canonical.hash] = append(alike, s.Form)
	}
	return s
}

// MayContain is false only if no subsector of one form has another. It looks two lines down, which is cheap.
// It is for one goroutine at a time.
func (a *Atlas) MayContain(upper, lower *Form) bool {
	if upper.Lines <= lower.Lines || upper.Lines > lower.Lines+2 {
		return upper == lower || upper.Lines > lower.Lines
	}
	if upper.below == nil {
		upper.below = []*Form{}
		for line := range upper.sample.Lines.All() {
			if place := (Place{upper.sample.List, upper.sample.Lines &^ (1 << line)}); !place.List.Scaleless(place.Lines) {
				upper.below = append(upper.below, a.Sector(place).Form)
			}
		}
	}
	return slices.ContainsFunc(upper.below, func(f *Form) bool { return a.MayContain(f, lower) })
}

// Classify gives a sector with independent lines its class. It is for one goroutine at a time for each form.
func (a *Atlas) Classify(s *Sector) {
	if s.Relation != nil || s.Class != nil || slices.ContainsFunc(s.Form.Classes, s.joins) {
		return
	}
	representative := Place{List: s.List}
	propagators, places := s.List.frameFor(s.Lines)
	if s.List.products() == nil {
		representative.List = a.frame(newList(s.List.Space, propagators))
	}
	for line := range s.Lines.All() {
		representative.Lines |= 1 << places[line]
	}
	s.places = places
	// Without squares to route by, equal lines are only recognised here.
	if i := slices.IndexFunc(s.Form.Classes, func(c *Class) bool { return c.Representative == representative }); i >= 0 {
		s.Class = s.Form.Classes[i]
		return
	}
	s.Class = &Class{Form: s.Form, Representative: representative}
	for _, order := range s.canonical.orders {
		moved := make(Order, len(order))
		for k, line := range order {
			moved[k] = places[line]
		}
		s.Class.Orders = append(s.Class.Orders, moved)
	}
	s.Form.Classes = append(s.Form.Classes, s.Class)
}

// frame returns the first list with the same lines.
func (a *Atlas) frame(list *List) *List {
	name := list.String()
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.frames[name] == nil {
		a.frames[name] = list
	}
	return a.frames[name]
}

// joins makes the sector a member of a class with its canonical form, if it can be one.
func (s *Sector) joins(class *Class) bool {
	if s.Place == class.Representative {
		s.Class = class
		return true
	}
	for range s.routings(class) {
		s.Class = class
		return true
	}
	return false
}

// routings yields the changes of momenta that turn the sector into the representative of a class.
func (s *Sector) routings(class *Class) iter.Seq[Routing] {
	return func(yield func(Routing) bool) {
		if s.router == nil {
			return
		}
		targets := make([]int, len(s.List.Propagators))
		for _, order := range class.Orders {
			for k, line := range s.Order() {
				targets[line] = order[k]
			}
			for routing := range s.router.routings(class.Representative.List, targets) {
				if !yield(routing) {
					return
				}
			}
		}
	}
}

// Images returns each line of the sector's list in the frame of its class, as [List.Express] does.
// Of several changes of momenta it takes the one that leaves the numerators with the fewest terms.
func (s *Sector) Images() []rational.Vector {
	// A sector with few lines has hundreds of routings, which mostly differ by its symmetries.
	const enough = 8
	if s.places != nil {
		images, _ := s.imagesAfter(nil)
		return images
	}
	var best []rational.Vector
	fewest, tried := math.MaxInt, 0
	for routing := range s.routings(s.Class) {
		images, terms := s.imagesAfter(routing)
		if terms < fewest {
			best, fewest = images, terms
		}
		tried++
		if tried == enough || terms <= len(images) {
			break
		}
	}
	return best
}

func (s *Sector) imagesAfter(routing Routing) (images []rational.Vector, terms int) {
	for _, p := range s.List.Propagators {
		line := p.Line
		if routing != nil {
			line = s.List.Space.Reroute(line, routing)
		}
		image := s.Class.Representative.List.Express(line)
		images = append(images, image)
		terms += image.Terms()
	}
	return images, terms
}

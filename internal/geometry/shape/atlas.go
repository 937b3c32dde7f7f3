package shape

import (
	"cmp"
	"context"
	"iter"
	"math"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A Place is a sector of a list.
type Place struct {
	List  *List
	Lines lines.Mask
}

// A Sector is a place that is not scaleless. It has a Relation if its lines are dependent, and else a Class.
type Sector struct {
	Place
	Relation *Relation
	Class    *Class

	form   *form
	router *router
	places []int // of the lines in the class's frame, if no change of momenta leads there
}

// A Class is the sectors that a change of loop momenta turns into one another. Their integrals are written as those
// of its Home, which is a sector of a frame.
type Class struct {
	Home Place
	// First is the sector that the atlas met first. The home has its lines.
	First *Sector
	// Twin is the first class whose integrals without numerators are those of this one, as when two insertions on
	// a line swap places. Mostly that is the class itself.
	Twin *Class
	// Serial numbers the classes of an atlas, in the order in which they were met.
	Serial int
	// Orders are the canonical orders of the home's lines. Each is the first after a symmetry of the integrals
	// without numerators, and the first orders of twins correspond.
	Orders []Order
}

// Signature identifies the class and its twins, in every atlas.
func (c *Class) Signature() Signature { return c.First.form.signature() }

// Order returns the sector's lines in the order that corresponds to the first of its class.
func (s *Sector) Order() Order { return s.form.orders[0] }

// An Atlas sorts the sectors of lists with one space into classes.
type Atlas struct {
	sectors map[Place]*Sector
	classes map[uint64][]*Class
	frames  map[string]*List
	count   int
}

// NewAtlas returns an atlas that has met no sector.
func NewAtlas() *Atlas {
	return &Atlas{sectors: map[Place]*Sector{}, classes: map[uint64][]*Class{}, frames: map[string]*List{}}
}

// Sectors returns the sector of each place. The places are distinct, and none is scaleless.
// The outcome depends on their order, but not on the number of jobs.
func (a *Atlas) Sectors(ctx context.Context, places []Place, jobs int) ([]*Sector, error) {
	sectors := make([]*Sector, len(places))
	var fresh []*Sector
	for i, place := range places {
		if sectors[i] = a.sectors[place]; sectors[i] == nil {
			sectors[i] = &Sector{Place: place}
			fresh = append(fresh, sectors[i])
		}
	}
	err := parallel.Do(ctx, jobs, len(fresh), func() parallel.Worker {
		return func(_ context.Context, i int) error {
			fresh[i].analyse()
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	for _, s := range fresh {
		a.sectors[s.Place] = s
		if s.Relation == nil {
			a.classify(s)
		}
	}
	return sectors, nil
}

func (s *Sector) analyse() {
	s.Relation = s.List.Relation(s.Lines)
	if s.Relation == nil {
		s.form = s.List.canonical(s.Lines)
		s.router = newRouter(s.List, s.Lines)
	}
}

func (a *Atlas) classify(s *Sector) {
	var twin *Class
	for _, class := range a.classes[s.form.hash] {
		if !class.First.form.equal(s.form) {
			continue
		}
		twin = class.Twin
		if s.joins(class) {
			return
		}
	}
	frame := s.List
	propagators, places := s.List.frameFor(s.Lines)
	if s.List.products() == nil {
		frame = a.frame(newList(s.List.Space, propagators))
	}
	class := &Class{Home: Place{List: frame}, First: s, Serial: a.count}
	class.Twin = cmp.Or(twin, class)
	for line := range s.Lines.All() {
		class.Home.Lines |= 1 << places[line]
	}
	// Without squares to route by, equal lines are only recognised here.
	for _, known := range a.classes[s.form.hash] {
		if known.Home == class.Home {
			s.Class, s.places = known, places
			return
		}
	}
	for _, order := range s.form.orders {
		moved := make(Order, len(order))
		for k, line := range order {
			moved[k] = places[line]
		}
		class.Orders = append(class.Orders, moved)
	}
	s.Class, s.places = class, places
	a.count++
	a.classes[s.form.hash] = append(a.classes[s.form.hash], class)
}

// frame returns the first list with the same lines.
func (a *Atlas) frame(list *List) *List {
	name := list.String()
	if a.frames[name] == nil {
		a.frames[name] = list
	}
	return a.frames[name]
}

// joins makes the sector a member of a class with its canonical form, if it can be one.
func (s *Sector) joins(class *Class) bool {
	if s.Place == class.Home {
		s.Class = class
		return true
	}
	for range s.routings(class) {
		s.Class = class
		return true
	}
	return false
}

// routings yields the changes of momenta that turn the sector into the home of a class.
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
			for routing := range s.router.routings(class.Home.List, targets) {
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
		image := s.Class.Home.List.Express(line)
		images = append(images, image)
		terms += image.Terms()
	}
	return images, terms
}

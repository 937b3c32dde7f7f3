// Package descent walks the rules that package found finds, from some integrals down to those that are left over.
//
// A step leads to simpler integrals of its own sector, or to sectors with fewer lines. So the sectors are taken level
// by level, by their number of lines, and those of one level side by side. Each class of sectors records a fragment of
// the graph, and passes the integrals with fewer lines on as requests. At the end the fragments are joined.
package descent

import (
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
)

// Options tunes a System.
type Options struct {
	Jobs int
	// MaxMemory is in bytes. Zero means no limit.
	MaxMemory uint64
	// Cache keeps rules between runs. It may be nil.
	Cache *cache.Folder
	// Progress is told, from any goroutine, how many more integrals have been visited and searched for.
	Progress func(integrals, searches int)
}

// A System is the classes and rules that descents in one space share. They run one at a time.
type System struct {
	Atlas   *shape.Atlas
	options Options
	idle    chan *worker

	mutex  sync.Mutex
	frames map[*shape.List]func() *frame
	images map[*shape.Sector][]rational.Vector
}

// A frame is the rules of a list's sectors.
type frame struct {
	*found.Frame
	sectors map[lines.Mask]*found.Sector
	stored  found.Archive
}

// NewSystem returns a system that knows no sector.
func NewSystem(options Options) *System {
	s := &System{
		Atlas: shape.NewAtlas(), options: options, idle: make(chan *worker, options.Jobs),
		frames: map[*shape.List]func() *frame{}, images: map[*shape.Sector][]rational.Vector{},
	}
	for range options.Jobs {
		s.idle <- new(worker)
	}
	return s
}

// dismissLarge replaces the workers after a descent of so many bytes, if their memory is worth having back.
func (s *System) dismissLarge(bytes int64) {
	const large = 16 << 20
	if bytes < large {
		return
	}
	for range s.options.Jobs {
		<-s.idle
		s.idle <- new(worker)
	}
}

// Options returns the system's options.
func (s *System) Options() Options { return s.options }

func cacheKey(list *shape.List) string { return found.ArchiveVersion + list.String() }

func (s *System) frame(list *shape.List) *frame {
	s.mutex.Lock()
	if s.frames[list] == nil {
		s.frames[list] = sync.OnceValue(func() *frame {
			stored := found.ReadArchive(s.options.Cache.Load(cacheKey(list)))
			return &frame{found.NewFrame(list), map[lines.Mask]*found.Sector{}, stored}
		})
	}
	load := s.frames[list]
	s.mutex.Unlock()
	return load()
}

// Rules returns the rules of a class's home. Only one goroutine at a time may ask for each class.
func (s *System) Rules(class *shape.Class) (*found.Sector, error) {
	f, mask := s.frame(class.Home.List), class.Home.Lines
	s.mutex.Lock()
	rules := f.sectors[mask]
	s.mutex.Unlock()
	if rules != nil {
		return rules, nil
	}
	rules, err := found.NewSector(f.Frame, mask)
	if err != nil {
		return nil, err
	}
	f.stored.Restore(rules)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	f.sectors[mask] = rules
	return rules, nil
}

// imagesOf is [shape.Sector.Images], once for each sector.
func (s *System) imagesOf(sector *shape.Sector) []rational.Vector {
	s.mutex.Lock()
	images := s.images[sector]
	s.mutex.Unlock()
	if images != nil {
		return images
	}
	images = sector.Images()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.images[sector] = images
	return images
}

// Save puts the rules that are new into the cache.
func (s *System) Save() {
	if s.options.Cache == nil {
		return
	}
	for list, load := range s.frames {
		f, changed := load(), false
		for _, rules := range f.sectors {
			if rules.Searches() > 0 {
				f.stored.Keep(rules)
				changed = true
			}
		}
		if changed {
			s.options.Cache.Store(cacheKey(list), f.stored.Bytes())
		}
	}
}

package walk

import (
	"cmp"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
)

// FoundRules is the classes and rules that walks in one space share. Those run one at a time.
type FoundRules struct {
	Atlas *shape.Atlas
	cache *cache.Folder
	pool  pool[foundWorker]
	table *graph.Table // in which the workers of the pool record

	mutex  sync.Mutex
	frames map[*shape.List]func() *frameRules
	images map[*shape.Sector][]rational.Vector
}

// A frameRules is the rules of a list's sectors.
type frameRules struct {
	*found.Frame
	sectors map[lines.Mask]*found.Sector
	stored  found.Archive
}

// NewFoundRules returns rules that know no sector. The cache keeps them between runs, and may be nil.
func NewFoundRules(folder *cache.Folder) *FoundRules {
	return &FoundRules{
		Atlas: shape.NewAtlas(), cache: folder,
		frames: map[*shape.List]func() *frameRules{}, images: map[*shape.Sector][]rational.Vector{},
	}
}

// dismissLargeWorkers ends a walk. It keeps the workers whose memory is not worth having back.
func (r *FoundRules) dismissLargeWorkers() (err error) {
	const large = 1 << 20
	r.pool.idle = slices.DeleteFunc(r.pool.idle, func(w *foundWorker) bool {
		err = cmp.Or(err, w.report(0))
		return w.fragment.Bytes() > large
	})
	return err
}

func cacheKey(list *shape.List) string { return found.ArchiveVersion + list.String() }

func (r *FoundRules) frame(list *shape.List) *frameRules {
	r.mutex.Lock()
	if r.frames[list] == nil {
		r.frames[list] = sync.OnceValue(func() *frameRules {
			stored := found.ReadArchive(r.cache.Load(cacheKey(list)))
			return &frameRules{found.NewFrame(list), map[lines.Mask]*found.Sector{}, stored}
		})
	}
	load := r.frames[list]
	r.mutex.Unlock()
	return load()
}

// Rules returns the rules of a class's representative sector. Only one goroutine at a time may ask for each class.
func (r *FoundRules) Rules(class *shape.Class) (*found.Sector, error) {
	f, mask := r.frame(class.Representative.List), class.Representative.Lines
	r.mutex.Lock()
	rules := f.sectors[mask]
	r.mutex.Unlock()
	if rules != nil {
		return rules, nil
	}
	rules, err := found.NewSector(f.Frame, mask)
	if err != nil {
		return nil, err
	}
	f.stored.Restore(rules)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	f.sectors[mask] = rules
	return rules, nil
}

// imagesOf is [shape.Sector.Images], once for each sector.
func (r *FoundRules) imagesOf(sector *shape.Sector) []rational.Vector {
	r.mutex.Lock()
	images := r.images[sector]
	r.mutex.Unlock()
	if images != nil {
		return images
	}
	images = sector.Images()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.images[sector] = images
	return images
}

// Save puts the rules that are new into the cache.
func (r *FoundRules) Save() {
	if r.cache == nil {
		return
	}
	for list, load := range r.frames {
		f, changed := load(), false
		for _, rules := range f.sectors {
			if rules.Searches() > 0 {
				f.stored.Keep(rules)
				changed = true
			}
		}
		if changed {
			r.cache.Store(cacheKey(list), f.stored.Bytes())
		}
	}
}

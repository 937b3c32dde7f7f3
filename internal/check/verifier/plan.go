package verifier

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A level sizes the checks.
type level struct {
	name string
	// A box grows by whole shells while it stays within both bounds.
	boxExcess, boxPoints int
	// Random points have the excess highExcess/loops².
	randomPoints, highExcess int
	exactIntegrals           int
	// Found rules reduce foundIntegrals of each of the paper's families, with the excess foundExcess/loops².
	foundIntegrals, foundExcess int
	// Any other family has identities at the first identitySeeds of each sector: its corner, an integral with
	// the excess sectorExcess/loops², and the corner's neighbours.
	identitySeeds, sectorExcess int
	cutSeeds                    int // about the most seeds of an elimination that counts masters
	hasFourLoops                bool
	sources                     relation.Size // of the formulas and the elimination
	firesEveryRule              bool
}

var levels = []level{
	{
		name: "quick", boxExcess: 3, boxPoints: 2000, randomPoints: 4, highExcess: 36, exactIntegrals: 4,
		foundIntegrals: 2, foundExcess: 20, identitySeeds: 2, sectorExcess: 20, cutSeeds: 300,
		sources: relation.Quick,
	},
	{
		name: "default", boxExcess: 6, boxPoints: 40000, randomPoints: 24, highExcess: 72, exactIntegrals: 16,
		foundIntegrals: 12, foundExcess: 54, identitySeeds: 6, sectorExcess: 36, cutSeeds: 1500,
		sources: relation.Default, firesEveryRule: true,
	},
	{
		name: "deep", boxExcess: 10, boxPoints: 200000, randomPoints: 100, highExcess: 90, exactIntegrals: 200,
		foundIntegrals: 50, foundExcess: 72, identitySeeds: 2 + feynman.MaxIndices, sectorExcess: 54, cutSeeds: 5000, hasFourLoops: true,
		sources: relation.Deep, firesEveryRule: true,
	},
}

// cornersOnly is what all the four-loop families together can afford.
var cornersOnly = level{identitySeeds: 1}

// excessAt scales a level's figure to a number of loops.
func excessAt(figure, loops int) int {
	const most = 24
	return min(max(figure/(loops*loops), 1), most)
}

// A task is a numbered list of cases that share one walk. A case states some checks, and is what shards deal out.
type task struct {
	id     string // "source:subject"
	family *rules.Family
	// unruled takes the place of a family that is not one of the paper's.
	unruled catalog.Family
	// postpones is set if the checks wait for the one walk of found rules.
	postpones bool
	size      func() int
	state     func(s *session, number int) error
}

// subject returns the name and the loops of the task's family.
func (t task) subject() (string, int) {
	if t.unruled != nil {
		return t.unruled.Name(), t.unruled.Loops()
	}
	return t.family.ID, t.family.Loops
}

// A checkID names a check within a level.
type checkID struct {
	task   string
	number int
	label  string // empty for the whole case
}

func (id checkID) String() string { return id.task + ":" + strconv.Itoa(id.number) + ":" + id.label }

// numbered tells apart the checks of a case that share a label.
func numbered(label string, count int) string { return label + "#" + strconv.Itoa(count) }

func parseCheckID(text string) (checkID, error) {
	if parts := strings.SplitN(text, ":", 4); len(parts) == 4 {
		if number, err := strconv.Atoi(parts[2]); err == nil && number >= 0 {
			return checkID{parts[0] + ":" + parts[1], number, parts[3]}, nil
		}
	}
	return checkID{}, inputErrorf("%q names no check; copy the name from a failure", text)
}

// A plan is the tasks that some options ask for.
type plan struct {
	options  Options
	level    level
	catalog  *catalog.Catalog
	families []*rules.Family
	only     checkID
	tasks    []task
}

func newPlan(ruleSet *rules.RuleSet, options Options) (p *plan, err error) {
	i := slices.IndexFunc(levels, func(l level) bool { return l.name == cmp.Or(options.Level, "default") })
	if i < 0 {
		return nil, inputErrorf("unknown level %q; the levels are quick, default and deep", options.Level)
	}
	if shard, of := options.Shard, options.Shards; (shard != 0 || of != 0) && (shard < 1 || shard > of) {
		return nil, inputErrorf("there is no shard %d/%d; shards count from 1 to their number", shard, of)
	}
	p = &plan{options: options, level: levels[i], catalog: cmp.Or(options.Own, catalog.New(ruleSet))}
	unruled, err := p.selectFamilies()
	if err != nil {
		return nil, err
	}
	if options.Only != "" {
		if options.Shards != 0 {
			return nil, inputErrorf("a single check has no shards")
		}
		if p.only, err = parseCheckID(options.Only); err != nil {
			return nil, err
		}
	}
	closed, eliminated := formulaSource(ruleSet, p.level), laportaSource(ruleSet, p.level)
	for _, family := range p.families {
		p.tasks = append(p.tasks, closed.task(family), eliminated.task(family), exactTask(family, p.level))
		p.tasks = append(p.tasks, lawTasks(ruleSet, family, p.level)...)
		p.tasks = append(p.tasks, foundTask(p.catalog, family, p.level))
	}
	sectors, err := sectorTasks("sector", p.catalog, unruled, p.level, options.Seed)
	if err != nil {
		return nil, err
	}
	p.tasks = append(p.tasks, sectors...)
	if p.level.hasFourLoops && options.Own == nil && options.Family == "" {
		corners, err := sectorTasks("corner", p.catalog, p.fourLoops(), cornersOnly, options.Seed)
		if err != nil {
			return nil, err
		}
		p.tasks = append(p.tasks, corners...)
	}
	if options.Only != "" {
		p.tasks = slices.DeleteFunc(p.tasks, func(t task) bool { return t.id != p.only.task })
	}
	return p, nil
}

// selectFamilies sets the paper's families that are to be checked, and returns the others.
func (p *plan) selectFamilies() (unruled []catalog.Family, err error) {
	name := p.options.Family
	var known []string
	var others []catalog.Family
	if p.options.Own != nil {
		for _, f := range p.catalog.Own() {
			others = append(others, f)
		}
	} else {
		for _, f := range p.catalog.RuleSet().Families {
			known = append(known, f.ID)
			if name == "" || name == f.ID || name == f.Name {
				p.families = append(p.families, f)
			}
		}
		others = p.fourLoops()
	}
	takesAll := p.options.Own != nil || p.options.Only != ""
	for _, f := range others {
		known = append(known, f.Name())
		if name == f.Name() || name == "" && takesAll {
			unruled = append(unruled, f)
		}
	}
	if p.families == nil && unruled == nil {
		return nil, inputErrorf("unknown family %q; the families are %s", name, strings.Join(known, ", "))
	}
	return unruled, nil
}

func (p *plan) fourLoops() []catalog.Family {
	var list []catalog.Family
	for _, f := range p.catalog.RuleSet().FourLoopFamilies() {
		list = append(list, p.catalog.Builtin(rules.Integral{Family: f}).Family)
	}
	return list
}

// cases yields the cases of task i that are this run's. They are dealt to the shards like cards, since
// neighbours cost about the same. Each task starts one shard further on, which spreads those with a single case.
func (p *plan) cases(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		size, shards := p.tasks[i].size(), max(p.options.Shards, 1)
		if p.options.Only != "" {
			if p.only.number < size {
				yield(p.only.number)
			}
			return
		}
		for number := range size {
			if (number+i)%shards == max(p.options.Shard-1, 0) && !yield(number) {
				return
			}
		}
	}
}

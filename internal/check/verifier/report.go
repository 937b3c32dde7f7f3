package verifier

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/rules"
)

const (
	reportVersion = 1
	// keptFailures bounds the failures that a task lists for a suite. One wrong rule fails thousands of checks.
	keptFailures = 3
	sidesDiffer  = "the two sides differ"
)

// A Report is the outcome of a run. Its JSON form is what the command writes.
// Package verify publishes it and its parts, and documents their fields.
type Report struct {
	Version int    `json:"version"`
	Passed  bool   `json:"passed"`
	Level   string `json:"level,omitempty"`
	Seed    uint64 `json:"seed,string"`
	Shard   string `json:"shard,omitempty"`
	Counts
	Groups       []Group     `json:"groups"`
	Failures     []Failure   `json:"failures"`
	NotCheckable []string    `json:"notCheckable"`
	Coverage     []RuleCount `json:"coverage"`
	Unfired      []RuleCount `json:"unfired"`
	Sectors      []Sector    `json:"sectors,omitempty"`
}

// Counts counts checks.
type Counts struct {
	Checks  int `json:"checks"`
	Failed  int `json:"failed"`
	Trivial int `json:"trivial"`
}

func (c *Counts) add(other Counts) {
	c.Checks += other.Checks
	c.Failed += other.Failed
	c.Trivial += other.Trivial
}

// A Group is the checks of one suite in one family.
type Group struct {
	Suite  string `json:"suite"`
	Family string `json:"family"`
	Loops  int    `json:"loops"`
	Counts
}

// A Failure is a check that did not hold, or could not be reduced.
type Failure struct {
	ID       string `json:"id,omitempty"`
	Suite    string `json:"suite"`
	Family   string `json:"family"`
	Identity string `json:"identity"`
	Integral string `json:"integral"`
	Cause    string `json:"cause"`
	Command  string `json:"command"`
}

// A RuleCount says how many integrals a rule rewrote.
type RuleCount struct {
	Family     string `json:"family"`
	NonInteger string `json:"nonInteger,omitempty"`
	Label      string `json:"label"`
	Rule       string `json:"rule"`
	Fired      int    `json:"fired"`
}

// A Sector has both counts of the masters in a sector of the user's.
type Sector struct {
	Family string `json:"family"`
	Sector int    `json:"sector"`
	Equal  int    `json:"equal"`
	Cut    int    `json:"cut"`
	Basis  int    `json:"basis"`
	Reason string `json:"reason,omitempty"`
}

// A tally is what one session has found.
type tally struct {
	suites   map[string]*Counts
	failures []Failure
	fired    map[*rules.Rule]int
	kept     int
	sectors  []Sector
}

func newTally() *tally {
	return &tally{suites: map[string]*Counts{}, fired: map[*rules.Rule]int{}, kept: keptFailures}
}

func (t *tally) counts(suite string) *Counts {
	c := t.suites[suite]
	if c == nil {
		c = &Counts{}
		t.suites[suite] = c
	}
	return c
}

func (t *tally) record(p *pendingCheck) {
	if !t.passes(p.suite, p.known) {
		t.fail(p.suite, p.id, p.subject, sidesDiffer)
	}
}

// passes counts a check if its sum is 0.
func (t *tally) passes(suite string, total sum) bool {
	switch {
	case !total.value.IsZero():
		return false
	case total.nonTrivial:
		t.counts(suite).Checks++
	default:
		t.counts(suite).Trivial++
	}
	return true
}

func (t *tally) fail(suite string, id checkID, subject rules.Integral, cause string) {
	name := ""
	if subject.Family != nil {
		name = subject.String()
	}
	t.failAt(suite, id, name, cause)
}

func (t *tally) failAt(suite string, id checkID, integral, cause string) {
	c := t.counts(suite)
	c.add(Counts{Checks: 1, Failed: 1})
	if c.Failed <= t.kept {
		t.failures = append(t.failures, Failure{ID: id.String(), Suite: suite, Identity: id.label, Integral: integral, Cause: cause})
	}
}

func newReport(seed uint64) *Report {
	return &Report{
		Version: reportVersion, Seed: seed,
		Groups: []Group{}, Failures: []Failure{}, NotCheckable: []string{}, Coverage: []RuleCount{}, Unfired: []RuleCount{},
	}
}

func (r *Report) count(suite, family string, loops int, counts Counts) {
	i := slices.IndexFunc(r.Groups, func(g Group) bool { return g.Suite == suite && g.Family == family })
	if i < 0 {
		i = len(r.Groups)
		r.Groups = append(r.Groups, Group{Suite: suite, Family: family, Loops: loops})
	}
	r.Groups[i].add(counts)
	r.add(counts)
}

func (r *Report) conclude(mayBeEmpty bool) *Report {
	faults := r.Failed + len(r.NotCheckable) + len(r.Unfired)
	r.Passed = faults == 0 && (r.Checks > 0 || mayBeEmpty)
	return r
}

func (p *plan) report(tallies []*tally) *Report {
	r := newReport(p.options.Seed)
	fired := map[*rules.Rule]int{}
	r.Level = p.level.name
	if p.options.Shards != 0 {
		r.Shard = fmt.Sprint(p.options.Shard, "/", p.options.Shards)
	}
	for i, t := range tallies {
		family, loops := p.tasks[i].subject()
		for _, suite := range slices.Sorted(maps.Keys(t.suites)) {
			r.count(suite, family, loops, *t.suites[suite])
		}
		for _, f := range t.failures {
			f.Family = family
			f.Command = fmt.Sprintf("grinder-ff verify --level %s --seed %d --only %s", r.Level, r.Seed, shellWord(f.ID))
			for _, word := range p.options.OwnFlags {
				f.Command += " " + shellWord(word)
			}
			r.Failures = append(r.Failures, f)
		}
		r.Sectors = append(r.Sectors, t.sectors...)
		for rule, times := range t.fired {
			fired[rule] += times
		}
	}
	mustFire := p.level.firesEveryRule && p.options.Shards <= 1 && p.options.Only == ""
	for _, family := range p.families {
		for _, strategy := range family.Strategies {
			for i := range strategy.Rules {
				rule := &strategy.Rules[i]
				count := RuleCount{family.ID, strategy.NonInteger, rule.Label, strings.TrimPrefix(rule.Describe(), ": "), fired[rule]}
				r.Coverage = append(r.Coverage, count)
				if mustFire && count.Fired == 0 {
					r.Unfired = append(r.Unfired, count)
				}
			}
		}
	}
	hasCases := slices.ContainsFunc(p.tasks, func(t task) bool { return t.size() > 0 })
	return r.conclude(p.options.Shards > 1 && hasCases)
}

// shellWord quotes text for a POSIX shell.
func shellWord(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

package verify

import (
	"errors"

	"github.com/grinder-ff/grinder-ff/internal/check/verifier"
)

// A Report is the outcome of a run. Its JSON form is what the command writes.
type Report struct {
	// Version changes only if a key changes its meaning.
	Version int `json:"version"`
	// Passed is true if nothing failed, nothing was left unchecked, and each rule that had to fire did.
	// A run without a check does not pass, unless it is a shard of a selection that has some.
	Passed bool   `json:"passed"`
	Level  string `json:"level,omitempty"`
	Seed   uint64 `json:"seed,string"`
	Shard  string `json:"shard,omitempty"`
	Counts
	Groups []Group `json:"groups"`
	// Failures has the first few of each group, or every altered entry of a file.
	Failures []Failure `json:"failures"`
	// NotCheckable names the entries of a file that are not integrals.
	NotCheckable []string `json:"notCheckable"`
	// Coverage has each rule of the families that were checked.
	Coverage []RuleCount `json:"coverage"`
	// Unfired has the rules that never fired, in a run that must fire them all.
	Unfired []RuleCount `json:"unfired"`
	// Sectors has each sector of your own families that has masters. Equal sectors are listed once.
	Sectors []Sector `json:"sectors,omitempty"`
}

// A Sector has two counts of a sector's masters.
type Sector struct {
	Family string `json:"family"`
	// Sector has bit i for line i + 1, as in Kira.
	Sector int `json:"sector"`
	// Equal counts the family's other sectors that are the same integral.
	Equal int `json:"equal"`
	// Cut is the count of an elimination on the maximal cut, with the sector's symmetries.
	Cut int `json:"cut"`
	// Basis counts the masters that the sector adds to the reducer's basis. More than Cut is a failure, unless there is a Reason.
	Basis int `json:"basis"`
	// Reason says why the counts differ, where that is no failure.
	Reason string `json:"reason,omitempty"`
}

// Counts counts checks.
type Counts struct {
	// Checks had a term other than 0. They include those that Failed.
	Checks int `json:"checks"`
	Failed int `json:"failed"`
	// Trivial ones had no such term, and are not among Checks.
	Trivial int `json:"trivial"`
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
	// ID is for Options.Only, with the same level and seed. An entry of a file has none.
	ID       string `json:"id,omitempty"`
	Suite    string `json:"suite"`
	Family   string `json:"family"`
	Identity string `json:"identity"`
	Integral string `json:"integral"`
	Cause    string `json:"cause"`
	// Command repeats just this check, in a POSIX shell.
	Command string `json:"command"`
}

// A RuleCount says how many integrals a rule rewrote.
type RuleCount struct {
	Family string `json:"family"`
	// NonInteger is the non-integer index that the rule is for, if any.
	NonInteger string `json:"nonInteger,omitempty"`
	Label      string `json:"label"`
	Rule       string `json:"rule"`
	Fired      int    `json:"fired"`
}

// published turns the outcome of the verifier into this package's types, which stay as they are when its own change.
func published(r *verifier.Report, err error) (*Report, error) {
	if _, mistake := errors.AsType[*verifier.InputError](err); mistake {
		return nil, &InputError{err.Error()}
	}
	if err != nil {
		return nil, err
	}
	group := func(g verifier.Group) Group {
		return Group{Suite: g.Suite, Family: g.Family, Loops: g.Loops, Counts: Counts(g.Counts)}
	}
	failure := func(f verifier.Failure) Failure { return Failure(f) }
	ruleCount := func(c verifier.RuleCount) RuleCount { return RuleCount(c) }
	var sectors []Sector
	for _, s := range r.Sectors {
		sectors = append(sectors, Sector(s))
	}
	return &Report{
		Version:      r.Version,
		Passed:       r.Passed,
		Level:        r.Level,
		Seed:         r.Seed,
		Shard:        r.Shard,
		Counts:       Counts(r.Counts),
		Groups:       converted(r.Groups, group),
		Failures:     converted(r.Failures, failure),
		NotCheckable: r.NotCheckable,
		Coverage:     converted(r.Coverage, ruleCount),
		Unfired:      converted(r.Unfired, ruleCount),
		Sectors:      sectors,
	}, nil
}

// converted never returns nil, so that an empty list is [] in JSON.
func converted[From, To any](list []From, convert func(From) To) []To {
	result := make([]To, len(list))
	for i, item := range list {
		result[i] = convert(item)
	}
	return result
}

package workdir

import (
	"cmp"
	"slices"
)

// Status is how far a job has come. Its JSON form is part of the command line's interface.
type Status struct {
	Version     int    `json:"version"`
	Fingerprint string `json:"fingerprint"`
	Statements  int    `json:"statements"`
	Shards      int    `json:"shards"`
	// Complete means that only the merge is left.
	Complete bool `json:"complete"`
	// Missing lists the shards, from 1, that have a share in a part that is not done.
	Missing []int        `json:"missing"`
	Parts   []PartStatus `json:"parts"`
}

// PartStatus is how far one part has come.
type PartStatus struct {
	Name       string `json:"name"`
	Statements int    `json:"statements"`
	Shards     []int  `json:"shards"`
	// Units counts the sound units, and Damaged gives the paths of the others, and of damaged results.
	Units   int      `json:"units"`
	Damaged []string `json:"damaged"`
	Done    bool     `json:"done"`
}

// Status reads every file, and changes none. It speaks of so many shards; 0 means as planned.
func (j *Job) Status(shards int) (Status, error) { return j.StatusAt(shards, 0) }

// StatusAt is Status for a run that asks for at least so many primes.
func (j *Job) StatusAt(shards, minPrimes int) (Status, error) {
	status := Status{Version: 1, Fingerprint: j.fingerprint.String(), Statements: j.size(), Shards: cmp.Or(shards, j.shards), Missing: []int{}, Parts: []PartStatus{}}
	for i, p := range j.parts {
		at := partFolder{j, p}
		sharers := owners(i, len(j.parts), status.Shards)
		sound, damaged, err := at.checkUnits()
		if err != nil {
			return status, err
		}
		if _, err := at.read(at.resultsPath(), resultsKind); isDamage(err) {
			damaged = append(damaged, at.resultsPath())
		}
		done := at.isDone(sound, minPrimes)
		status.Parts = append(status.Parts, PartStatus{p.name, len(p.statements), sharers, len(sound), append([]string{}, damaged...), done})
		if !done {
			status.Missing = append(status.Missing, sharers...)
		}
	}
	slices.Sort(status.Missing)
	status.Missing = slices.Compact(status.Missing)
	status.Complete = len(status.Missing) == 0
	return status, nil
}

// HasResults reports whether every part has stored results that a merge with these bounds takes without a walk.
func (j *Job) HasResults(minPrimes, maxPrimes int) bool {
	for i := range j.parts {
		if _, _, err := j.folderOf(i).openResults(minPrimes, maxPrimes); err != nil {
			return false
		}
	}
	return true
}

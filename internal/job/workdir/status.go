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
	// Missing lists the shards, from 1, that have work left.
	Missing []int        `json:"missing"`
	Parts   []PartStatus `json:"parts"`
}

// PartStatus is how far one part has come.
type PartStatus struct {
	Name       string `json:"name"`
	Statements int    `json:"statements"`
	Shards     []int  `json:"shards"`
	// Units counts the sound units, and Damaged gives the paths of the others, and of all other damaged files.
	Units   int      `json:"units"`
	Damaged []string `json:"damaged"`
	Done    bool     `json:"done"`
	// Pieces counts those of the sample points of an open job, and Sampled those that need no more work.
	Pieces  int `json:"pieces,omitempty"`
	Sampled int `json:"sampled,omitempty"`
}

// IsBegun reports whether any work on the part is saved.
func (p PartStatus) IsBegun() bool { return p.Units > 0 || p.Sampled > 0 }

// Status reads every file, and changes none. It speaks of so many shards; 0 means as planned.
func (j *Job) Status(shards int) (Status, error) { return j.StatusAt(shards, 0) }

// StatusAt is Status for a run that asks for at least so many primes.
func (j *Job) StatusAt(shards, minPrimes int) (Status, error) {
	status := Status{Version: 1, Fingerprint: j.fingerprint.String(), Statements: j.size(), Shards: cmp.Or(shards, j.shards), Missing: []int{}, Parts: []PartStatus{}}
	for i := range j.parts {
		part, missing, err := j.partStatus(i, status.Shards, minPrimes)
		if err != nil {
			return status, err
		}
		status.Parts, status.Missing = append(status.Parts, part), append(status.Missing, missing...)
	}
	slices.Sort(status.Missing)
	status.Missing = slices.Compact(status.Missing)
	status.Complete = len(status.Missing) == 0
	return status, nil
}

// partStatus also returns the shards that have work left in the part.
func (j *Job) partStatus(i, shards, minPrimes int) (status PartStatus, missing []int, err error) {
	at := j.folderOf(i)
	sound, damaged, err := at.checkUnits()
	if err != nil {
		return status, nil, err
	}
	status = PartStatus{
		Name: at.name, Statements: len(at.statements), Shards: j.owners(i, shards),
		Units: len(sound), Damaged: append([]string{}, damaged...), Done: at.isDone(sound, minPrimes),
	}
	if _, err := at.read(at.resultsPath(), resultsKind); isDamage(err) {
		status.Damaged = append(status.Damaged, at.resultsPath())
	}
	missing = status.Shards
	if s, _, err := at.openProgram(); isDamage(err) {
		status.Damaged = append(status.Damaged, at.programPath())
	} else if err == nil {
		left, dealt := at.backlog(s, sound), s.deal(len(status.Shards))
		status.Pieces, status.Sampled = left.pieces, left.pieces-len(left.lacking)
		status.Damaged, missing = append(status.Damaged, left.damaged...), nil
		for _, p := range left.lacking {
			missing = append(missing, status.Shards[dealt[p]])
		}
	}
	if status.Done {
		status.Sampled, missing = status.Pieces, nil
	}
	return status, slices.Compact(missing), nil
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

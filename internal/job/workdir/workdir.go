// Package workdir keeps a job in a folder, so that it survives a kill and can be shared among processes.
//
// The statements are split into parts, and a unit is the results of one part modulo one prime. Processes need no locks:
// files appear whole, a file has the same meaning whoever writes it, and no unit is believed until the results that
// it leads to have passed the check against a fresh walk. Those results are then stored with the evidence of that check.
// docs/stored-formats.md defines the format.
package workdir

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/sys/atomicfile"
)

const (
	inputFile    = "input"
	manifestFile = "manifest"
	partsDir     = "parts"
	roundsDir    = "rounds"
	valuesDir    = "values"
	// ExtrasDir is for a batch system's scripts and logs. This package never looks into it.
	ExtrasDir = "slurm"
)

const notWorkdir = "is not empty, and is not a work directory; give a new or empty folder"

// A Job is an open work directory.
type Job struct {
	dir         string
	fingerprint Fingerprint
	version     int // of its files
	input       *Input
	content     *Content // parsed when it is first needed
	parsing     sync.Mutex
	shards      int // as planned
	parts       []part
}

// A part is some statements, by their position in the input.
type part struct {
	name       string
	statements []int
}

func newPart(statements []int) part { return part{partName(statements), statements} }

// Form returns the job's variable and scale.
func (j *Job) Form() amplitude.Form { return j.input.Form }

// IsOpen reports whether the job has open invariants.
func (j *Job) IsOpen() bool { return j.version == openVersion }

func (j *Job) path(names ...string) string { return filepath.Join(j.dir, filepath.Join(names...)) }

// Statements returns the job's statements, from the folder's own copy of the input.
func (j *Job) Statements() ([]amplitude.Statement, error) {
	content, err := j.Content(nil)
	return content.Statements, err
}

// Content returns what the folder's input says. If that has yet to be read, note is told what is assumed. It may be nil.
func (j *Job) Content(note func(string)) (Content, error) {
	j.parsing.Lock()
	defer j.parsing.Unlock()
	if j.content == nil {
		content, err := j.input.parse(note)
		if err != nil {
			return Content{}, fmt.Errorf("%s: %w", j.path(inputFile), err)
		}
		if len(content.Statements) != j.size() {
			return Content{}, j.needsRepair(manifestFile, damage("does not match the input"))
		}
		if content.version() != j.version {
			return Content{}, &RefusalError{j.path(inputFile), "has a format version that does not fit its job"}
		}
		j.content = &content
	}
	return *j.content, nil
}

func (j *Job) size() (statements int) {
	for _, p := range j.parts {
		statements += len(p.statements)
	}
	return statements
}

// Open opens a folder that has been planned. It changes nothing.
func Open(dir string) (*Job, error) {
	j := &Job{dir: dir}
	found, err := j.inspect()
	switch {
	case err != nil:
		return nil, err
	case len(found.owners) == 0 && (found.empty || errors.Is(found.input, fs.ErrNotExist) && errors.Is(found.manifest, fs.ErrNotExist)):
		return nil, &RefusalError{dir, "is not a work directory; 'grinder-ff job plan' makes one"}
	case found.manifest != nil:
		return nil, j.needsRepair(manifestFile, found.manifest)
	case found.input != nil:
		return nil, j.needsRepair(inputFile, found.input)
	case found.owners[0] != found.owners[1]:
		return nil, &RefusalError{dir, "holds files of different jobs"}
	}
	j.fingerprint = found.owners[0]
	return j, nil
}

func (j *Job) needsRepair(name string, cause error) error {
	if errors.Is(cause, fs.ErrNotExist) {
		cause = damage("is missing")
	}
	return &RefusalError{j.path(name), fmt.Sprintf("%v; 'grinder-ff job plan' or 'reduce' with the job's input repairs it", cause)}
}

// An inspection is what a folder was found to hold.
type inspection struct {
	empty           bool
	input, manifest error         // nil, a damage, or fs.ErrNotExist
	owners          []Fingerprint // of those two, as far as they are sound, or else of the files of the parts
}

// inspect reads the input and the manifest into j, and refuses a folder with any file in a newer format.
func (j *Job) inspect() (found inspection, err error) {
	dir, err := resolve(j.dir)
	if err != nil {
		return found, &RefusalError{j.dir, fmt.Sprintf("cannot be reached: %v", err)}
	}
	j.dir = dir
	// The list comes first: another process may be planning just now, and writes the input before all else.
	entries, err := os.ReadDir(j.dir)
	if info, statErr := os.Stat(j.dir); statErr == nil && !info.IsDir() {
		return found, &RefusalError{j.dir, "is not a folder"}
	} else if err = unlessMissing(err); err != nil {
		return found, err
	}
	found.empty = !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return !atomicfile.IsTemporary(e.Name()) && !j.isValues(e) })

	read := func(name string, k kind, decode func(*decoder) error) error {
		owner, d, fault := readFile(j.path(name), k)
		switch {
		case fault == nil:
			found.owners = append(found.owners, owner)
			return decode(d)
		case !isDamage(fault) && !errors.Is(fault, fs.ErrNotExist):
			err = fault
		}
		return fault
	}
	found.input = read(inputFile, inputKind, func(d *decoder) (err error) {
		j.input, err = decodeInput(d)
		j.version = cmp.Or(j.version, d.version)
		if err == nil && j.input.fingerprint() != found.owners[0] {
			return damage("does not match its fingerprint")
		}
		return err
	})
	found.manifest = read(manifestFile, manifestKind, j.decodeManifest)
	if err != nil {
		return found, err
	}
	unknown := len(found.owners) == 0
	for _, name := range names(j.path(partsDir), fs.FileMode.IsDir) {
		for _, file := range names(j.path(partsDir, name), fs.FileMode.IsRegular) {
			path := j.path(partsDir, name, file)
			if err := refuseNewer(path); err != nil {
				return found, err
			}
			if unknown {
				k := unitKind
				if file == doneFile { // A part whose results are all 0 has nothing else.
					k = doneKind
				}
				if owner, _, err := readFile(path, k); err == nil {
					found.owners = append(found.owners, owner)
				}
			}
		}
	}
	return found, nil
}

// names lists the entries of one type in a folder, if it can be read.
func names(folder string, is func(fs.FileMode) bool) (found []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if is(entry.Type()) && !atomicfile.IsTemporary(entry.Name()) {
			found = append(found, entry.Name())
		}
	}
	return found
}

// Plan opens the folder of a job, and makes or repairs it as needed. A folder that has a plan keeps it.
// The content must be that of the input.
func Plan(ctx context.Context, dir string, given *Input, content Content, shards int, options Options) (*Job, error) {
	in := new(*given)
	in.findsForHighNumerators = engine.HasHighNumerators(content.Statements)
	j := &Job{dir: dir, fingerprint: in.fingerprint(), version: content.version(), content: &content}
	found, err := j.inspect()
	if isOthers := len(found.owners) > 0 && !slices.Contains(found.owners, j.fingerprint); err == nil && isOthers &&
		in.derived == "" && in.FollowsPatterns && (found.input != nil || !j.input.FollowsPatterns) {
		return planWithoutPatterns(ctx, dir, *given, shards, options)
	}
	if err == nil && found.empty && len(found.owners) == 0 {
		// The input is the claim on the folder. If another process was first, the folder may be that of another job.
		if err = j.write(ctx, atomicfile.Create, j.path(inputFile), inputKind, in.encode); errors.Is(err, fs.ErrExist) {
			found, err = j.inspect()
		} else {
			j.input, found.input, found.owners = in, nil, []Fingerprint{j.fingerprint}
		}
	}
	if err == nil && in.findsForHighNumerators && slices.Contains(found.owners, given.fingerprint()) {
		in, j.fingerprint = given, given.fingerprint() // An earlier release made the folder, whose input may be lost.
	}
	if err == nil && found.input == nil && found.owners[0] != j.fingerprint && j.input.means(content, in.Form) {
		in, j.fingerprint = j.input, found.owners[0]
	}
	switch {
	case err != nil:
		return nil, err
	case len(found.owners) == 0:
		return nil, &RefusalError{dir, notWorkdir}
	case slices.ContainsFunc(found.owners, func(f Fingerprint) bool { return f != j.fingerprint }):
		return nil, &RefusalError{dir, "belongs to another job: it has other input, families or flags, such as --set, --masters, --variable or --scale; give another folder"}
	}
	return j, j.complete(ctx, found, in, shards, options)
}

// planWithoutPatterns is Plan for a folder that an earlier release may have made, whose units are in other masters.
func planWithoutPatterns(ctx context.Context, dir string, in Input, shards int, options Options) (*Job, error) {
	in.FollowsPatterns = false
	content, err := in.parse(nil)
	if err != nil {
		return nil, err
	}
	return Plan(ctx, dir, &in, content, shards, options)
}

// complete writes the input and the manifest, where they are missing or damaged.
func (j *Job) complete(ctx context.Context, found inspection, in *Input, shards int, options Options) error {
	rewrite := func(name string, fault error, k kind, body func(*encoder)) error {
		if isDamage(fault) {
			options.warnf("%s %v: writing it again", j.path(name), fault)
		}
		return j.write(ctx, atomicfile.Rewrite, j.path(name), k, body)
	}
	if found.manifest == nil && j.size() != len(j.content.Statements) {
		found.manifest = damage("does not match the input")
	}
	j.input = in
	if found.input != nil {
		if err := rewrite(inputFile, found.input, inputKind, in.encode); err != nil {
			return err
		}
	}
	if found.manifest == nil {
		return nil
	}
	atomicfile.Sweep(j.dir)
	j.shards = shards
	j.parts = j.earlierParts()
	if statements := j.content.Statements; j.parts == nil {
		if j.IsOpen() { // Its shards share the points of one walk.
			shards = 1
		}
		j.parts = split(statements, countParts(len(statements), shards, options.MaxMemory))
	}
	for _, p := range j.parts {
		if err := os.MkdirAll(j.path(partsDir, p.name), 0o777); err != nil {
			return err
		}
	}
	return rewrite(manifestFile, found.manifest, manifestKind, j.encodeManifest)
}

// earlierParts finds the parts of a lost manifest from their folders, so that their units are not lost with it.
func (j *Job) earlierParts() []part {
	folders := names(j.path(partsDir), fs.FileMode.IsDir)
	if len(folders) == 0 || len(folders) > len(j.content.Statements) {
		return nil
	}
	parts := split(j.content.Statements, len(folders))
	if slices.ContainsFunc(parts, func(p part) bool { return !slices.Contains(folders, p.name) }) {
		return nil
	}
	return parts
}

func (j *Job) encodeManifest(e *encoder) {
	e.number(j.shards)
	e.number(len(j.parts))
	for _, p := range j.parts {
		e.number(len(p.statements))
		for _, n := range p.statements {
			e.number(n)
		}
	}
}

func (j *Job) decodeManifest(d *decoder) error {
	j.shards = d.below(MostShards + 1)
	j.parts = nil
	d.require(j.shards > 0)
	for range d.count() {
		statements := make([]int, d.count())
		for i := range statements {
			statements[i] = d.number()
		}
		j.parts = append(j.parts, newPart(statements))
	}
	taken := make([]bool, j.size())
	for _, p := range j.parts {
		for _, n := range p.statements {
			d.require(n < len(taken) && !taken[n])
			if !d.failed {
				taken[n] = true
			}
		}
	}
	return d.finish()
}

package workdir

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/atomicfile"
)

const (
	unitSuffix = ".unit"
	// asideSuffix is added to the name of a faulty unit. There is at most one such file for a prime.
	asideSuffix = ".bad"
	doneFile    = "done"
	resultsFile = "results"
)

// A partFolder is the folder of one part.
type partFolder struct {
	job *Job
	part
}

func (j *Job) folderOf(part int) partFolder { return partFolder{j, j.parts[part]} }

func (f partFolder) folder() string { return f.job.path(partsDir, f.name) }

func (f partFolder) unitPath(modulus uint64) string {
	return f.job.path(partsDir, f.name, strconv.FormatUint(modulus, 10)+unitSuffix)
}

func (f partFolder) donePath() string { return f.job.path(partsDir, f.name, doneFile) }

func (f partFolder) resultsPath() string { return f.job.path(partsDir, f.name, resultsFile) }

// ownStatements returns the part's statements.
func (f partFolder) ownStatements() ([]amplitude.Statement, error) {
	all, err := f.job.Statements()
	if err != nil || len(f.statements) == len(all) && slices.IsSorted(f.statements) {
		return all, err
	}
	own := make([]amplitude.Statement, len(f.statements))
	for i, n := range f.statements {
		own[i] = all[n]
	}
	return own, nil
}

// moduli lists the files that are named like units, from the largest prime down.
func (f partFolder) moduli() (moduli []uint64) {
	for _, name := range names(f.folder(), func(mode fs.FileMode) bool { return !mode.IsDir() }) {
		digits, isUnit := strings.CutSuffix(name, unitSuffix)
		if modulus, err := strconv.ParseUint(digits, 10, 64); isUnit && err == nil && digits[0] != '0' {
			moduli = append(moduli, modulus)
		}
	}
	slices.Sort(moduli)
	slices.Reverse(moduli)
	return moduli
}

// read returns the body of one of the part's files, after the part's name.
func (f partFolder) read(path string, k kind) (*decoder, error) {
	owner, d, err := readFile(path, k)
	switch {
	case err != nil:
		return nil, err
	case owner != f.job.fingerprint || d.version != f.job.version:
		return nil, damage("belongs to another job")
	case d.text() != f.name:
		return nil, damage("belongs to another part")
	}
	return d, nil
}

func (f partFolder) write(ctx context.Context, path string, k kind, body func(*encoder)) error {
	return f.job.write(ctx, atomicfile.Rewrite, path, k, func(e *encoder) {
		e.text(f.name)
		body(e)
	})
}

// readUnit returns the index of a unit's prime, and its body after the heading.
// A unit is named by its modulus or, in an open job, by an id that the modulus follows.
func (f partFolder) readUnit(modulus uint64) (prime int, d *decoder, err error) {
	d, err = f.read(f.unitPath(modulus), unitKind)
	if err != nil {
		return 0, nil, err
	}
	if d.word() != modulus {
		return 0, nil, damage("belongs to another prime")
	}
	if f.job.IsOpen() {
		modulus = d.word()
	}
	// Primes of this size are 44 apart on average, so a smaller modulus is not worth the search.
	for modulus > 1<<63-50*univariate.MostPrimes && prime < univariate.MostPrimes && ff.Prime(prime).Modulus() > modulus {
		prime++
	}
	if ff.Prime(prime).Modulus() != modulus {
		return 0, nil, damage("has a modulus that is not one of the primes")
	}
	return prime, d, nil
}

// setAside moves a faulty unit out of the way, and with it the claim that the part is done.
func (f partFolder) setAside(modulus uint64) error {
	path := f.unitPath(modulus)
	return errors.Join(f.undo(), unlessMissing(os.Rename(path, path+asideSuffix)))
}

// undo removes the part's receipt.
func (f partFolder) undo() error { return unlessMissing(os.Remove(f.donePath())) }

func unlessMissing(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// A receipt says that some units were enough to pass the check. It spares a shard and a status the walk.
type receipt struct {
	minPrimes int
	moduli    []uint64
}

func (r *receipt) encode(e *encoder) {
	e.number(r.minPrimes)
	e.number(len(r.moduli))
	for _, modulus := range r.moduli {
		e.word(modulus)
	}
}

func decodeReceipt(d *decoder) receipt {
	r := receipt{minPrimes: d.number()}
	for range d.count() {
		r.moduli = append(r.moduli, d.word())
	}
	return r
}

// receipt returns the part's receipt. The error is a damage or that of the file system, as when there is none.
func (f partFolder) receipt() (*receipt, error) {
	d, err := f.read(f.donePath(), doneKind)
	if err != nil {
		return nil, err
	}
	r := decodeReceipt(d)
	return &r, d.finish()
}

// isDone reports whether the part has a receipt for so many primes, and whether its units are among those given.
func (f partFolder) isDone(moduli []uint64, minPrimes int) bool {
	r, err := f.receipt()
	return err == nil && r.minPrimes >= minPrimes && !slices.ContainsFunc(r.moduli, func(m uint64) bool { return !slices.Contains(moduli, m) })
}

// checkUnits returns the moduli of the sound units, and the paths of the damaged ones.
func (f partFolder) checkUnits() (sound []uint64, damaged []string, err error) {
	for _, modulus := range f.moduli() {
		switch _, _, err := f.readUnit(modulus); {
		case err == nil:
			sound = append(sound, modulus)
		case isDamage(err):
			damaged = append(damaged, f.unitPath(modulus))
		case unlessMissing(err) != nil:
			return nil, nil, err
		}
	}
	return sound, damaged, nil
}

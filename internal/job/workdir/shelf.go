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

// A shelf is the folder of one part.
type shelf struct {
	job *Job
	part
}

func (s shelf) folder() string { return s.job.path(partsDir, s.name) }

func (s shelf) unitPath(modulus uint64) string {
	return s.job.path(partsDir, s.name, strconv.FormatUint(modulus, 10)+unitSuffix)
}

func (s shelf) donePath() string { return s.job.path(partsDir, s.name, doneFile) }

func (s shelf) resultsPath() string { return s.job.path(partsDir, s.name, resultsFile) }

// ownStatements returns the part's statements.
func (s shelf) ownStatements() ([]amplitude.Statement, error) {
	all, err := s.job.Statements()
	if err != nil || len(s.statements) == len(all) && slices.IsSorted(s.statements) {
		return all, err
	}
	own := make([]amplitude.Statement, len(s.statements))
	for i, n := range s.statements {
		own[i] = all[n]
	}
	return own, nil
}

// moduli lists the files that are named like units, from the largest prime down.
func (s shelf) moduli() (moduli []uint64) {
	for _, name := range names(s.folder(), func(mode fs.FileMode) bool { return !mode.IsDir() }) {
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
func (s shelf) read(path string, k kind) (*decoder, error) {
	owner, d, err := readFile(path, k)
	switch {
	case err != nil:
		return nil, err
	case owner != s.job.fingerprint:
		return nil, damage("belongs to another job")
	case d.text() != s.name:
		return nil, damage("belongs to another part")
	}
	return d, nil
}

func (s shelf) write(ctx context.Context, path string, k kind, body func(*encoder)) error {
	return s.job.write(ctx, atomicfile.Rewrite, path, k, func(e *encoder) {
		e.text(s.name)
		body(e)
	})
}

// readUnit returns the index of a unit's prime, and its body after the heading.
func (s shelf) readUnit(modulus uint64) (prime int, d *decoder, err error) {
	d, err = s.read(s.unitPath(modulus), unitKind)
	if err != nil {
		return 0, nil, err
	}
	if d.word() != modulus {
		return 0, nil, damage("belongs to another prime")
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
func (s shelf) setAside(modulus uint64) error {
	path := s.unitPath(modulus)
	return errors.Join(s.undo(), unlessMissing(os.Rename(path, path+asideSuffix)))
}

// undo removes the part's receipt.
func (s shelf) undo() error { return unlessMissing(os.Remove(s.donePath())) }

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
func (s shelf) receipt() (*receipt, error) {
	d, err := s.read(s.donePath(), doneKind)
	if err != nil {
		return nil, err
	}
	r := decodeReceipt(d)
	return &r, d.finish()
}

// isDone reports whether the part has a receipt for so many primes, and whether its units are among those given.
func (s shelf) isDone(moduli []uint64, minPrimes int) bool {
	r, err := s.receipt()
	return err == nil && r.minPrimes >= minPrimes && !slices.ContainsFunc(r.moduli, func(m uint64) bool { return !slices.Contains(moduli, m) })
}

// inventory returns the moduli of the sound units, and the paths of the damaged ones.
func (s shelf) inventory() (sound []uint64, damaged []string, err error) {
	for _, modulus := range s.moduli() {
		switch _, _, err := s.readUnit(modulus); {
		case err == nil:
			sound = append(sound, modulus)
		case isDamage(err):
			damaged = append(damaged, s.unitPath(modulus))
		case unlessMissing(err) != nil:
			return nil, nil, err
		}
	}
	return sound, damaged, nil
}

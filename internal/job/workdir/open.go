package workdir

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// A job with open invariants stores the coefficients under their final names, and so reconstructs only once. Its
// functions are too large to go through the primes all together, so a unit is some of a part's coefficients modulo one
// prime: those of one box of the replay. Another walk may cut the boxes in other places, so each coefficient is found by its name.

// A coefficientName is how a unit names a coefficient.
type coefficientName struct {
	sumName
	master string
}

// An openSolver takes one part of an open job to its results.
type openSolver struct {
	partFolder
	*task
	variables int
	results   []amplitude.Result

	mutex    sync.Mutex
	units    map[uint64]bool // by id: whether it is sound
	waiting  map[coefficientName][]storedFraction
	solved   map[coefficientName]bool
	factors  sharedFactors
	evidence openEvidence
}

// A storedFraction is a coefficient modulo one prime, which no box has asked for yet.
type storedFraction struct {
	prime int
	multivariate.Fraction
}

// solveOpen computes what a part lacks, and stores its results and its receipt.
func (t *task) solveOpen(ctx context.Context, at partFolder, own univariate.Share) (*openSolver, error) {
	began := time.Now()
	statements, err := at.ownStatements()
	if err != nil {
		return nil, err
	}
	t.stats.Parsing += time.Since(began)
	t.stats.Integrals += amplitude.CountIntegrals(statements)
	content := at.job.content
	v := &openSolver{
		partFolder: at, task: t, variables: 1 + len(content.Families.Invariants()), factors: sharedFactors{},
		units: map[uint64]bool{}, waiting: map[coefficientName][]storedFraction{}, solved: map[coefficientName]bool{},
	}
	v.evidence = newOpenEvidence(t.Seed, v.variables)
	part := engine.Part{Whole: content.Statements, Share: own, Equip: v.equip}
	v.results, t.stats.Stats, err = engine.ReducePart(ctx, content.Families, statements, at.job.Form(), t.Options.Options, part)
	if err != nil {
		return nil, err
	}
	defer t.stats.storing(time.Now())
	r := receipt{minPrimes: t.MinPrimes}
	for _, id := range slices.Sorted(maps.Keys(v.units)) {
		if v.units[id] {
			r.moduli = append(r.moduli, id)
		}
	}
	return v, t.conclude(ctx, at, r, v.storeResults)
}

// equip gives a box its store, and adds its functions to the evidence.
func (v *openSolver) equip(ctx context.Context, box *multivariate.Box, functions []engine.CoefficientName) error {
	store := &boxStore{openSolver: v, names: make([]*coefficientName, len(functions))}
	for i, f := range functions {
		if f.Factor != nil {
			store.names[i] = &coefficientName{sumName{v.statements[f.Statement], describeFactor(f.Factor)}, f.Master.String()}
		}
	}
	box.Store = store
	total, isWitnessed, err := v.evidence.witness(ctx, box, store.names)
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.evidence.total.Add(&v.evidence.total, &total)
	v.evidence.isLacking = v.evidence.isLacking || !isWitnessed
	return err
}

// A boxStore is the multivariate.Store of one box.
type boxStore struct {
	*openSolver
	names []*coefficientName // by function; nil for one that must be 0, which is not stored
}

// Load implements multivariate.Store. It first reads the units that are new, since other shards may have added some.
func (b *boxStore) Load() ([]multivariate.Image, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	defer b.stats.storing(time.Now())
	if err := b.readNewUnits(); err != nil {
		return nil, err
	}
	byPrime := map[int][]multivariate.Fraction{}
	for function, name := range b.names {
		if name == nil {
			continue
		}
		for _, stored := range b.waiting[*name] {
			stored.Function = function
			byPrime[stored.prime] = append(byPrime[stored.prime], stored.Fraction)
		}
		delete(b.waiting, *name)
		b.solved[*name] = true
	}
	var images []multivariate.Image
	for _, prime := range slices.Sorted(maps.Keys(byPrime)) {
		for function, name := range b.names {
			if name == nil { // The check tells if it is not 0 after all.
				byPrime[prime] = append(byPrime[prime], multivariate.Fraction{Function: function})
			}
		}
		images = append(images, multivariate.Image{Prime: prime, Fractions: byPrime[prime]})
	}
	return images, nil
}

// readNewUnits sets aside those that are damaged.
func (v *openSolver) readNewUnits() error {
	for _, id := range v.moduli() {
		if _, isKnown := v.units[id]; isKnown {
			continue
		}
		err := v.readFractions(id)
		v.units[id] = err == nil
		if isDamage(err) {
			v.warnf("%s %v: it is set aside, to be redone", v.unitPath(id), err)
			err = v.setAside(id)
		} else if err == nil {
			v.stats.Reused++
		}
		if unlessMissing(err) != nil {
			return err
		}
	}
	return nil
}

func (v *openSolver) readFractions(id uint64) error {
	prime, body, err := v.readUnit(id)
	if err != nil {
		return err
	}
	d := newOpenDecoder(body, v.variables, v.factors)
	names, fractions := d.fractions(ff.Prime(prime).Modulus())
	if err := d.finish(); err != nil {
		return err
	}
	for i, name := range names {
		hasPrime := func(stored storedFraction) bool { return stored.prime == prime }
		if !v.solved[name] && !slices.ContainsFunc(v.waiting[name], hasPrime) {
			v.waiting[name] = append(v.waiting[name], storedFraction{prime, fractions[i]})
		}
	}
	return nil
}

// Save implements multivariate.Store.
func (b *boxStore) Save(ctx context.Context, m *multivariate.Image) error {
	began, modulus := time.Now(), ff.Prime(m.Prime).Modulus()
	var names []coefficientName
	var fractions []multivariate.Fraction
	for _, f := range m.Fractions {
		if name := b.names[f.Function]; name != nil {
			names, fractions = append(names, *name), append(fractions, f)
		}
	}
	if len(names) == 0 {
		return nil
	}
	id := unitID(modulus, names)
	b.mutex.Lock()
	b.units[id] = false // No other box needs to read it.
	b.mutex.Unlock()
	err := b.write(ctx, b.unitPath(id), unitKind, func(e *encoder) {
		e.word(id)
		e.word(modulus)
		encodeFractions(e, names, fractions)
	})
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.units[id] = err == nil
	b.stats.Computed++
	b.stats.storing(began)
	return err
}

// unitID returns the number that names a unit's file. Units with one id hold the same, whoever writes them.
func unitID(modulus uint64, names []coefficientName) uint64 {
	var e encoder
	e.word(modulus)
	for _, name := range names {
		name.encode(&e)
	}
	digest := sha256.Sum256(e.data)
	return binary.LittleEndian.Uint64(digest[:]) | 1<<63
}

// deliver hands over the results.
func (v *openSolver) deliver(_ context.Context, collect Collector) error {
	return collect(v.statements, v.results)
}

package workdir

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"
	"time"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// A job with open invariants stores the coefficients under their final names, and so reconstructs only once. Its
// functions are too large to go through the primes all together, so a unit is some of a part's coefficients modulo one
// prime: those of one box of the replay. Another walk may cut the boxes in other places, so each coefficient is found by its name.

// A coefficientName is how a unit names a coefficient.
type coefficientName struct {
	sumName
	master string
}

// A storedFraction is a coefficient modulo one prime, which no box has asked for yet.
type storedFraction struct {
	prime int
	multivariate.Fraction
}

// A boxStore is the multivariate.Store of one box.
type boxStore struct {
	*openSolver
	names []*coefficientName // by function; nil for one that must be 0, which is not stored
	// others has the units that the schedule gives to other bundles.
	others map[uint64]bool
}

func (v *openSolver) storeOf(bundle *engine.Bundle) *boxStore {
	b := &boxStore{openSolver: v, names: make([]*coefficientName, len(bundle.Names)), others: map[uint64]bool{}}
	for i, f := range bundle.Names {
		if f.Factor != nil {
			b.names[i] = &coefficientName{sumName{v.statements[f.Statement], describeFactor(f.Factor)}, f.Master.String()}
		}
	}
	if v.program != nil {
		for number, sweeps := range v.program.sweeps {
			for prime := range sweeps {
				b.others[v.program.unitID(number, prime)] = number != bundle.Number
			}
		}
	}
	return b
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
func (b *boxStore) readNewUnits() error {
	for _, id := range b.moduli() {
		if b.units[id] || b.others[id] {
			continue
		}
		b.units[id] = true
		err := b.readFractions(id)
		if err == nil && !b.written[id] {
			b.stats.Reused++
		}
		if err := b.discardUnit(id, err); err != nil {
			return err
		}
	}
	return nil
}

// discardUnit takes the outcome of reading a unit, and returns the errors that must end the work.
func (v *openSolver) discardUnit(id uint64, err error) error {
	if isDamage(err) {
		v.warnf("%s %v: it is set aside, to be redone", v.unitPath(id), err)
		err = v.setAside(id)
	}
	return unlessMissing(err)
}

// hasSoundUnit sets the unit aside if it is damaged.
func (v *openSolver) hasSoundUnit(id uint64) (bool, error) {
	_, _, err := v.readUnit(id)
	return err == nil, v.discardUnit(id, err)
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
	names, fractions := b.named(m)
	if len(names) == 0 {
		return nil
	}
	id := unitID(ff.Prime(m.Prime).Modulus(), names)
	b.mutex.Lock()
	b.units[id] = true // No other box needs to read it.
	b.mutex.Unlock()
	return b.writeUnit(ctx, id, m.Prime, names, fractions)
}

// named returns the fractions of an image that are stored.
func (b *boxStore) named(m *multivariate.Image) (names []coefficientName, fractions []multivariate.Fraction) {
	for _, f := range m.Fractions {
		if name := b.names[f.Function]; name != nil {
			names, fractions = append(names, *name), append(fractions, f)
		}
	}
	return names, fractions
}

func (v *openSolver) writeUnit(ctx context.Context, id uint64, prime int, names []coefficientName, fractions []multivariate.Fraction) error {
	defer v.storing(time.Now())
	v.mutex.Lock()
	v.written[id] = true
	v.stats.Computed++
	v.mutex.Unlock()
	return v.write(ctx, v.unitPath(id), unitKind, func(e *encoder) {
		e.word(id)
		e.word(ff.Prime(prime).Modulus())
		encodeFractions(e, names, fractions)
	})
}

// unitID returns the number that names a unit outside any schedule. Units with one id hold the same, whoever writes them.
func unitID(modulus uint64, names []coefficientName) uint64 {
	var e encoder
	e.word(modulus)
	for _, name := range names {
		name.encode(&e)
	}
	digest := sha256.Sum256(e.data)
	return binary.LittleEndian.Uint64(digest[:]) | 1<<63
}

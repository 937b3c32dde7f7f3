// Package verify checks the reducer against what does not depend on its rules: identities derived from
// the lines, relations as the paper prints them, closed formulas, and a Laporta elimination.
//
// Every check says that a sum of integrals and masters is 0. It is evaluated modulo the Goldilocks prime, at a
// random d and with a random value for each master, so it costs a few multiplications once the walk is recorded.
// docs/verification.md says what is checked and what is not.
package verify

import (
	"context"
	"io"

	"github.com/grinder-ff/grinder-ff/internal/check/verifier"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

// Options chooses the checks. The zero value is the whole default level.
type Options struct {
	// Family keeps the checks of one family: a name such as "Ib", or "I2" for the two-loop I.
	Family string
	// Level is "quick", "default" or "deep". Empty means "default".
	Level string
	// Seed chooses d, the values of the masters and the random indices.
	Seed uint64
	// Shard, from 1 to Shards, keeps that share of the checks. Both are 0 for all of them.
	Shard, Shards int
	// Only keeps the one check with this Failure.ID.
	Only string
	// Jobs limits the goroutines at work. Zero means GOMAXPROCS. It does not change the report.
	Jobs int
	// MaxMemory, in bytes, stops a walk whose tables would pass it. Zero means no limit.
	MaxMemory uint64
	// Families is the path of your own families, as for the flag --families. Run checks them instead of the built-in ones.
	Families string
	// Set gives values to their invariants, as in "s=1,t=-3/7".
	Set string
	// Cache is ignored. A verification finds all its rules afresh, so that nothing stored can pass for a result.
	Cache string
}

func (o Options) internal() verifier.Options {
	return verifier.Options{
		Family: o.Family, Level: o.Level, Seed: o.Seed, Shard: o.Shard, Shards: o.Shards, Only: o.Only,
		Jobs: o.Jobs, MaxMemory: o.MaxMemory,
	}
}

// open returns the built-in families and the user's, and the flags that would give them to the command.
func (o Options) open() (*source.Input, []string, error) {
	settings, flags := source.Settings{Families: o.Families}, []string{"--families", o.Families}
	if o.Set != "" {
		settings.Set = []string{o.Set}
		flags = append(flags, "--set", o.Set)
	}
	in, err := source.Open(paper.RuleSet(), settings)
	if err != nil {
		return nil, nil, &InputError{err.Error()}
	}
	return in, flags, nil
}

// An InputError is a mistake in the options, or in a file of results.
type InputError struct{ cause string }

func (e *InputError) Error() string { return e.cause }

// Run makes the checks. A check that fails is in the report; an error means that there is no verdict.
func Run(ctx context.Context, options Options) (*Report, error) {
	in, flags, err := options.open()
	if err != nil {
		return nil, err
	}
	internal := options.internal()
	if options.Families != "" {
		if err := in.TakeWholeFamilies(); err != nil {
			return nil, &InputError{err.Error()}
		}
		internal.Own = in.Families()
		internal.OwnFlags = flags
	}
	return published(verifier.Run(ctx, paper.RuleSet(), internal))
}

// Results checks a file in the JSON format of the reduce command against a fresh walk, and names each entry
// that is wrong. It ignores the options that choose checks. Source names the file in errors.
func Results(ctx context.Context, source string, r io.Reader, options Options) (*Report, error) {
	in, _, err := options.open()
	if err != nil {
		return nil, err
	}
	return published(verifier.Results(ctx, in, source, r, options.internal()))
}

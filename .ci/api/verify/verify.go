package verify

import (
	"context"
	"io"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

type Counts struct {
	Checks  int `json:"checks"`
	Failed  int `json:"failed"`
	Trivial int `json:"trivial"`
}

type Failure struct {
	ID       string `json:"id,omitempty"`
	Suite    string `json:"suite"`
	Family   string `json:"family"`
	Identity string `json:"identity"`
	Integral string `json:"integral"`
	Cause    string `json:"cause"`
	Command  string `json:"command"`
}

type Group struct {
	Suite  string `json:"suite"`
	Family string `json:"family"`
	Loops  int    `json:"loops"`
	Counts
}

type InputError struct{ _ int }

func (e *InputError) Error() string

type Options struct {
	Family        string
	Level         string
	Seed          uint64
	Shard, Shards int
	Only          string
	Jobs          int
	MaxMemory     uint64

	// From the second release.
	Families, Set, Cache string
}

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
}

func Results(ctx context.Context, source string, r io.Reader, options Options) (*Report, error)
func ResultsOf(ctx context.Context, catalog *amplitude.Catalog, statements []amplitude.Statement, source string, r io.Reader, options Options) (*Report, error)
func Run(ctx context.Context, options Options) (*Report, error)

type RuleCount struct {
	Family     string `json:"family"`
	NonInteger string `json:"nonInteger,omitempty"`
	Label      string `json:"label"`
	Rule       string `json:"rule"`
	Fired      int    `json:"fired"`
}

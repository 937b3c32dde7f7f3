package main

import (
	"compress/gzip"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
)

// A family with open invariants comes with some of FIRE's results, in fire.json.gz. All its results are compared at their point.

// fireRows gives some integrals in FIRE's masters.
type fireRows struct {
	point point
	rows  table
}

// indexed is [[indices], value] in JSON.
type indexed[T any] struct {
	indices []int
	value   T
}

func (p *indexed[T]) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&p.indices, &p.value})
}

func (f family) readFIRERows(r io.Reader) (fireRows, error) {
	var file struct {
		Point map[string]residue
		Rows  []indexed[[]indexed[residue]]
	}
	unpacked, err := gzip.NewReader(r)
	if err == nil {
		err = json.NewDecoder(unpacked).Decode(&file)
	}
	if err != nil {
		return fireRows{}, err
	}
	file.Point["s"] = 1
	known := fireRows{point{prime: 1<<61 - 1, d: file.Point["d"], invariants: file.Point}, table{}}
	for _, row := range file.Rows {
		sum := combination{}
		for _, term := range row.value {
			sum[f.integralName(term.indices)] = term.value
		}
		known.rows[f.integralName(row.indices)] = sum
	}
	return known, nil
}

func (known fireRows) integrals() []string { return slices.Sorted(maps.Keys(known.rows)) }

// withFIRERows returns the benchmark at the point of a family's rows.
func (b benchmark) withFIRERows(f family) (benchmark, error) {
	var err error
	b.fire, err = readFile(filepath.Join(f.definitionPath(b.scratch), "fire.json.gz"), f.readFIRERows)
	b.reference = reference{point: b.fire.point}
	return b, err
}

// checkFIRERows reduces FIRE's masters too, since a row holds in any basis. It returns the words for the table of checks.
func (b benchmark) checkFIRERows(ctx context.Context, ours table) (string, error) {
	name, err := b.compareWithPeer(ctx, peer{name: "FIRE"}, b.fire.integrals(), ours, b.fire.rows)
	return fmt.Sprintf("%d stored results of %s", len(b.fire.rows), name), err
}

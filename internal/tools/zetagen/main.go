// Zetagen writes the series of the built-in masters at d = 4 − 2ε: the decimals of package stored, and the exact terms
// of package zeta. It finds each exact term as an integer relation between a decimal and the products of zeta values.
//
// By default it only finds the exact terms again, from the formulas and the stored decimals. With -digits it first
// computes the decimals that are lacking, which takes far longer. It writes both files after each master, and
// keeps its samples in a folder, so it can be stopped at any time. Arguments name the only masters to compute.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/engine"
)

//go:generate go run . -root ../../..

func main() {
	root := flag.String("root", ".", "the `folder` of the module")
	folder := flag.String("workdir", "", "the `folder` that keeps rules, equations and samples")
	jobs := flag.Int("jobs", 0, "the number of threads, if not all")
	var ladder []int
	flag.Func("digits", "compute each unfinished master to the first of these `numbers` of digits, then to the second, and so on", func(list string) error {
		for word := range strings.SplitSeq(list, ",") {
			digits, err := strconv.Atoi(word)
			if err != nil || digits < 1 || digits > mostDigits {
				return fmt.Errorf("%q is no number from 1 to %d", word, mostDigits)
			}
			ladder = append(ladder, digits)
		}
		return nil
	})
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *root, engine.Options{Jobs: *jobs, Cache: *folder}, ladder, flag.Args())
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, root string, options engine.Options, ladder []int, names []string) error {
	g, err := newGenerator(ctx, root, options)
	if err != nil {
		return err
	}
	if err := g.fitAll(ctx); err != nil {
		return err
	}
	for _, digits := range ladder {
		if err := g.compute(ctx, digits, names); err != nil {
			return err
		}
		// Once more from the start, so that the table does not depend on the order in which the decimals came.
		if err := g.fitAll(ctx); err != nil {
			return err
		}
	}
	return g.write(ctx)
}

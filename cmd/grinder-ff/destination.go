package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/sys/atomicfile"
	"github.com/grinder-ff/grinder-ff/internal/write/output"
)

// A destination is where a command's results go, and in which format.
type destination struct {
	path   string
	format *output.Format // nil leaves it to the path
	form   amplitude.Form
	// asksForEp tells that --variable spelt eps as ep.
	asksForEp bool
	// resumable is set for a command that is run again after a kill, and should remove what the last run left behind.
	resumable bool
}

func (d *destination) flags() []cli.Flag { return append(d.fileFlags(), d.scaleFlag()) }

func (d *destination) fileFlags() []cli.Flag {
	return []cli.Flag{
		valueFlag("output", "write to `FILE`, whole or not at all (default: standard output)", store(&d.path, parsePath), "o"),
		valueFlag("format", "write in `FORMAT`: "+strings.Join(output.FormatNames(), ", ")+" (default: by the extension of -o, else text)",
			store(&d.format, output.ParseFormat)),
	}
}

func (d *destination) scaleFlag() cli.Flag {
	return switchFlag("scale", "restore the powers of -2*w and -p^2", &d.form.Scale)
}

func (d *destination) variableFlag() cli.Flag {
	choose := func(name string) (err error) {
		d.asksForEp = name == "ep"
		d.form.Variable, err = dim.ParseVariable(name)
		if err != nil {
			return fmt.Errorf("%w; --dimension and --epsilon give them other names", err)
		}
		return nil
	}
	return valueFlag("variable", "write coefficients in `VARIABLE`: d, or eps with d = 4 - 2*eps (default: d)", choose)
}

func (d *destination) isStdout() bool { return d.path == "" || d.path == standardStream }

// check finds out before the work whether its results could be kept.
func (d *destination) check(inputs sources) error {
	if d.isStdout() {
		return nil
	}
	if info, err := os.Stat(d.path); err == nil && info.Mode().IsRegular() && inputs.contain(info) {
		return usagef("%s is also an input, and would be lost; give -o another file", d.path)
	}
	return atomicfile.Check(d.path)
}

func (d *destination) chosenFormat() *output.Format {
	if d.format != nil {
		return d.format
	}
	return output.FormatOfFile(d.path)
}

// writable is a table of results, or of their values.
type writable interface {
	Write(ctx context.Context, w io.Writer, format string) error
}

func (d *destination) write(ctx context.Context, results writable) error {
	return d.fill(ctx, func(w io.Writer) error { return results.Write(ctx, w, d.chosenFormat().String()) })
}

func (d *destination) writeText(ctx context.Context, text string) error {
	return d.fill(ctx, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (d *destination) fill(ctx context.Context, write func(io.Writer) error) error {
	if d.isStdout() {
		return write(os.Stdout)
	}
	if d.resumable {
		return atomicfile.Rewrite(ctx, d.path, write)
	}
	return atomicfile.Write(ctx, d.path, write)
}

package workdir

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/grinder-ff/grinder-ff/internal/sys/atomicfile"
)

// The folder of values has this file, which tells it from a folder of the user's with that name.
const (
	valuesMark = "format"
	valuesText = "grinder-ff values 1\n"
)

// Values returns the folder in a work directory that keeps the work on computed masters, and makes both if need be.
// Its files are named by all that they depend on, so they belong to no job, and any jobs may share them.
func Values(ctx context.Context, dir string) (string, error) {
	j := &Job{dir: dir}
	found, err := j.inspect()
	if err != nil {
		return "", err
	}
	mark := j.path(valuesDir, valuesMark)
	if _, err := os.Stat(mark); err != nil && !found.empty && len(found.owners) == 0 {
		return "", &RefusalError{dir, notWorkdir}
	}
	if err := os.MkdirAll(j.path(valuesDir), 0o777); err != nil {
		return "", err
	}
	// Writing it every time shows at once if the work could not be kept.
	err = atomicfile.Rewrite(ctx, mark, func(w io.Writer) error {
		_, err := fmt.Fprint(w, valuesText)
		return err
	})
	return j.path(valuesDir), err
}

// isValues reports whether an entry of the work directory is a folder that Values has made, or is making.
func (j *Job) isValues(entry fs.DirEntry) bool {
	if entry.Name() != valuesDir || !entry.IsDir() {
		return false
	}
	_, err := os.Stat(j.path(valuesDir, valuesMark))
	return err == nil || len(names(j.path(valuesDir), func(fs.FileMode) bool { return true })) == 0
}

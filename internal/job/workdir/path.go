package workdir

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// resolve follows a path up to its last "..", so that it is safe to clean: after a symbolic link, filepath.Join would
// take ".." to another folder than the system does.
func resolve(path string) (string, error) {
	names := strings.Split(filepath.ToSlash(path), "/")
	for i, name := range slices.Backward(names) {
		if name == ".." {
			start, err := filepath.EvalSymlinks(strings.Join(names[:i+1], "/"))
			return filepath.Join(start, filepath.Join(names[i+1:]...)), err
		}
	}
	return path, nil
}

// Reserves reports whether a path is, or would be, the work directory dir or one of its own files.
func Reserves(dir, path string) bool {
	inside, err := filepath.Rel(realPath(dir), realPath(path))
	first, _, _ := strings.Cut(filepath.ToSlash(inside), "/")
	return err == nil && slices.Contains([]string{".", inputFile, manifestFile, partsDir, roundsDir, valuesDir, ExtrasDir}, first)
}

// realPath returns an absolute path, without symbolic links in as much of it as exists.
func realPath(path string) string {
	if !filepath.IsAbs(path) {
		here, _ := os.Getwd() // Without it, no relative path can be written either.
		path = here + string(filepath.Separator) + path
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	folder, name := filepath.Split(strings.TrimRight(path, string(filepath.Separator)))
	if name == "" || !filepath.IsAbs(folder) {
		return path
	}
	return filepath.Join(realPath(folder), name)
}

// Package kira reads users' families from Kira's integralfamilies.yaml and kinematics.yaml.
//
// A mistake in a file is an [*input.Error]. A line that is well formed but outside the class
// is only marked as foreign, and matters once an integral uses it.
package kira

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/grinder-ff/grinder-ff/internal/read/momenta"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

const (
	familiesFile   = "integralfamilies.yaml"
	kinematicsFile = "kinematics.yaml"
	configFolder   = "config"
)

// Files are the paths of Kira's two files, and the values that they are read with.
type Files struct {
	Families   string
	Kinematics string // empty if there is none
	Values     catalog.Values
	TopSectors []momenta.TopSector // in place of those in the file
}

// Locate finds the files from that of the families, from their folder, or from the folder that holds config/.
func Locate(path string) Files {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		direct, nested := filepath.Join(path, familiesFile), filepath.Join(path, configFolder, familiesFile)
		path = direct
		if isMissing(direct) && !isMissing(nested) {
			path = nested
		}
	}
	files := Files{Families: path}
	if beside := filepath.Join(filepath.Dir(path), kinematicsFile); !isMissing(beside) {
		files.Kinematics = beside
	}
	return files
}

// isMissing is false for a broken link, so that reading it is an error.
func isMissing(path string) bool {
	_, err := os.Lstat(path)
	return errors.Is(err, fs.ErrNotExist)
}

// A TextReader returns the text of a file.
type TextReader func(path string) (string, error)

// A Config is what Kira's files say.
type Config struct {
	// Families are in the order of the file.
	Families []momenta.Family
	// Unit is the symbol_to_replace_by_one, or empty.
	Unit string
}

// Read reads the files. The rule set tells which names are taken.
func (files Files) Read(ruleSet *rules.RuleSet, read TextReader) (Config, error) {
	root, err := load(read, files.Families, "integralfamilies")
	var k *kinematics
	if err == nil && files.Kinematics != "" {
		k, err = readKinematics(read, files.Kinematics, files.Values)
	}
	if err != nil {
		return Config{}, err
	}
	var families []*family
	byName := map[string]*family{}
	err = root.each("families, each starting with '- name:'", func(n node) error {
		f, err := readFamily(n, ruleSet, k, files.Values)
		if err != nil {
			return err
		}
		if earlier := byName[f.name]; earlier != nil {
			return n.errorf("the family %s is already defined in line %d", f.name, earlier.Line)
		}
		families = append(families, f)
		byName[f.name] = f
		return nil
	})
	if err != nil {
		return Config{}, err
	}
	var stated []momenta.Family
	var invariants []string
	for _, f := range families {
		stated = append(stated, f.stated())
		if f.kinematics != k || len(stated) == 1 { // Those of the file are the same for all.
			invariants = append(invariants, f.kinematics.symbols...)
		}
	}
	if err := momenta.CheckValues(files.Values, invariants); err != nil {
		return Config{}, err
	}
	config := Config{Families: stated}
	if k != nil {
		config.Unit = k.unit
	}
	return config, nil
}

package kira

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/momenta"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// kinematics is what the names other than loop momenta mean.
type kinematics struct {
	momenta.Kinematics
	symbols []string
	unit    string // the symbol_to_replace_by_one
	values  catalog.Values
	// guess says what was assumed, if there is no file.
	guess string
}

// Kinematics reads the text of a kinematics file alone.
func Kinematics(path, text string, values catalog.Values) (momenta.Kinematics, error) {
	k, err := readKinematics(func(string) (string, error) { return text, nil }, path, values)
	if err != nil {
		return momenta.Kinematics{}, err
	}
	return k.Kinematics, nil
}

func readKinematics(read TextReader, path string, values catalog.Values) (*kinematics, error) {
	root, err := load(read, path, "kinematics")
	if err != nil {
		return nil, err
	}
	m, err := root.mapping("kinematics", "incoming_momenta", "outgoing_momenta", "momentum_conservation",
		"kinematic_invariants", "scalarproduct_rules", "symbol_to_replace_by_one")
	if err != nil {
		return nil, err
	}
	k := &kinematics{Kinematics: momenta.NewKinematics(kinematicsFile), values: values}
	return k, inTurn(
		func() error { return m.optional("incoming_momenta").each("momenta", k.addVector) },
		func() error { return m.optional("outgoing_momenta").each("momenta", k.addVector) },
		func() error { return m.optional("kinematic_invariants").each("invariants", k.addSymbol) },
		func() error { return k.conserve(m.optional("momentum_conservation")) },
		func() error { return m.optional("scalarproduct_rules").each("rules", k.addRule) },
		func() error { return k.setUnit(m.optional("symbol_to_replace_by_one")) },
	)
}

// inTurn takes steps up to the first that fails.
func inTurn(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (k *kinematics) declares(name string) bool {
	return slices.Contains(k.Vectors, name) || slices.Contains(k.symbols, name)
}

func (k *kinematics) meaning(name string) (momenta.Polynomial, error) {
	if value, ok := k.Eliminated[name]; ok {
		return value, nil
	}
	if !k.declares(name) {
		return nil, fmt.Errorf("%s is not declared as a momentum or a kinematic invariant", name)
	}
	if slices.Contains(k.Vectors, name) {
		return momenta.Variable(name), nil
	}
	return momenta.ScalarOrVariable(k.values, name), nil
}

func (k *kinematics) addVector(n node) error {
	name, err := n.name("a momentum")
	if !k.declares(name) { // An outgoing momentum may repeat an incoming one.
		k.Vectors = append(k.Vectors, name)
	}
	return err
}

func (k *kinematics) addSymbol(n node) error {
	first, second, err := n.pair("an invariant with its mass dimension, such as [w, 1]")
	if err != nil {
		return err
	}
	name, err := first.name("an invariant")
	if err != nil {
		return err
	}
	if k.declares(name) {
		return first.errorf("%s is declared twice", name)
	}
	if _, ok := new(big.Int).SetString(second.Value, 10); !ok {
		return second.errorf("expected the mass dimension of %s, an integer", name)
	}
	k.symbols = append(k.symbols, name)
	return nil
}

func (k *kinematics) momentum(n node) (momenta.Polynomial, error) {
	value, err := n.expression(k.meaning)
	if err == nil && !value.IsMomentum(k.Vectors) {
		err = n.errorf("%q is not a sum of external momenta", n.Value)
	}
	return value, err
}

func (k *kinematics) conserve(n node) error {
	if items, err := n.list(""); err == nil && len(items) == 0 {
		return nil
	}
	first, second, err := n.pair("a momentum and its value, such as [p2, -p1], or []")
	if err != nil {
		return err
	}
	if !slices.Contains(k.Vectors, first.Value) {
		return first.errorf("expected one of the incoming or outgoing momenta")
	}
	value, err := k.momentum(second)
	if slices.Contains(value.Names(), first.Value) && len(value.Minus(momenta.Variable(first.Value))) > 0 {
		return second.errorf("%s is given in terms of itself", first.Value)
	}
	k.Eliminated = map[string]momenta.Polynomial{first.Value: value}
	return err
}

// addRule solves a·b = value for one scalar product. As a and b may be sums, this is a step of Gauss–Jordan elimination.
func (k *kinematics) addRule(n node) error {
	const shape = "a rule such as [[v, v], 1]"
	var product, right, a, b node
	var first, second, value momenta.Polynomial
	err := inTurn(
		func() (err error) { product, right, err = n.pair(shape); return err },
		func() (err error) { a, b, err = product.pair(shape); return err },
		func() (err error) { first, err = k.momentum(a); return err },
		func() (err error) { second, err = k.momentum(b); return err },
		func() (err error) { value, err = right.expression(k.meaning); return err },
	)
	if err != nil {
		return err
	}
	if !value.IsFreeOf(k.Vectors) {
		return right.errorf("the value of a scalar product cannot hold a momentum")
	}
	if !k.Require(first.Times(second).Minus(value)) {
		return n.errorf("this rule contradicts the earlier ones")
	}
	return nil
}

func (k *kinematics) setUnit(n node) error {
	if items, err := n.list(""); err == nil && len(items) == 0 {
		return nil
	}
	if slices.Contains(k.symbols, n.Value) {
		k.unit = n.Value
		return nil
	}
	return n.errorf("expected one of the kinematic_invariants")
}

// maxInferredNames bounds the search through all sets of names.
const maxInferredNames = 10

// inferKinematics stands in for a missing file. The external vectors are the fewest names that make every line a scalar.
func inferKinematics(f *family) (*kinematics, error) {
	var names []string
	for i, p := range f.propagators {
		for _, name := range p.names() {
			if !slices.Contains(f.loops, name) && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		if len(names) > maxInferredNames {
			return nil, f.errorAt(i, "has too many names to tell the vectors among them; add %s", kinematicsFile)
		}
	}
	furthest := 0
	for size := range len(names) + 1 {
		var fitting []string
		k := &kinematics{Kinematics: momenta.NewKinematics(kinematicsFile)}
		for subset := range lines.FirstLines(len(names)).Subsets(size) {
			var vectors []string
			for i := range subset.All() {
				vectors = append(vectors, names[i])
			}
			if misfit := f.firstMisfit(vectors); misfit >= 0 {
				furthest = max(furthest, misfit)
			} else {
				k.Vectors = vectors
				fitting = append(fitting, strings.Join(vectors, " and "))
			}
		}
		if len(fitting) > 1 {
			return nil, f.errorf("family %s: the external vector could be %s; add %s to say which", f.name, strings.Join(fitting, ", or "), kinematicsFile)
		}
		if len(fitting) == 1 {
			k.symbols = slices.DeleteFunc(slices.Concat(names, f.valued), k.declares)
			k.assumeUnitVelocity(f)
			return k, nil
		}
	}
	return nil, f.errorAt(furthest, misfitCause)
}

// assumeUnitVelocity sets v² = 1 for the only vector that meets a loop momentum or, among several, for the one named v.
func (k *kinematics) assumeUnitVelocity(f *family) {
	velocity := "v"
	meeting := slices.DeleteFunc(slices.Clone(k.Vectors), func(vector string) bool {
		return !slices.ContainsFunc(f.propagators, func(p propagator) bool { return p.value(f.loops, f.vectors(k.Vectors)).Meets(f.loops, vector) })
	})
	if len(meeting) == 1 {
		velocity = meeting[0]
	}
	k.Products[velocity+"^2"] = momenta.Constant(big.NewRat(1, 1))
	if slices.Contains(meeting, velocity) {
		k.guess = fmt.Sprintf("there is no %s, so %s is taken to be an external vector with %[2]s*%[2]s = 1", kinematicsFile, velocity)
	}
}

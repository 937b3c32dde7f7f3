package source

import (
	"regexp"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/kira"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
	"github.com/grinder-ff/grinder-ff/internal/read/termmap"
)

// velocity is the vector whose square is 1, unless the user says otherwise.
const velocity = "v"

// splitRules parts lists such as "m=1,p.p=-s" into the values of names and the rules for scalar products.
func splitRules(lists ...string) (values, rules []string) {
	for _, list := range lists {
		for item := range strings.SplitSeq(list, ",") {
			if left, _, _ := strings.Cut(item, "="); strings.Contains(left, ".") {
				rules = append(rules, strings.Join(strings.Fields(item), " "))
			} else {
				values = append(values, item)
			}
		}
	}
	slices.Sort(rules)
	return values, slices.Compact(rules)
}

// listedNames returns the names in lists such as "k1,k2".
func listedNames(lists ...string) []string {
	return strings.Fields(strings.ReplaceAll(strings.Join(lists, ","), ",", " "))
}

// expectIntegrands makes the input take expressions in the loop momenta, if there are any.
// The paths of the kinematics and of the preferred masters are for messages.
func (in *Input) expectIntegrands(path, mastersPath string) error {
	texts, families := &in.texts, in.families
	if texts.LoopMomenta == "" {
		return nil
	}
	setting := termmap.Setting{
		Loops: listedNames(texts.LoopMomenta), LoopCount: texts.Loops,
		NamesByLines: texts.NameByLines || families.IsOpen(), HasPreferredMasters: texts.prefersIntegrands(),
		Positive: listedNames(texts.Positive), Kinematics: momenta.NewKinematics(""),
		IsFreeSymbol: func(name string) bool {
			return input.IsFreeSymbol(families.RuleSet(), name) && !families.IsFamily(name)
		},
	}
	if texts.Kinematics != "" {
		var err error
		setting.Kinematics, err = kira.Kinematics(path, texts.Kinematics, families.Values())
		if err != nil {
			return err
		}
	}
	setting.Kinematics.Source = "--set or --kinematics"
	_, rules := splitRules(texts.Set)
	if err := require(&setting.Kinematics, rules, families); err != nil {
		return err
	}
	if err := checkLoops(setting, families); err != nil {
		return err
	}
	if err := checkScalars(families.Values(), setting.Loops, &setting.Kinematics); err != nil {
		return err
	}
	in.reader.Integrands = termmap.New(families, setting)
	if !texts.prefersIntegrands() {
		return nil
	}
	masters, err := in.readIntegrands(mastersPath, texts.Masters)
	families.Prefer(masters)
	if err == nil && in.notes != nil {
		in.notes.aboutMasters(mastersPath, masters)
	}
	return err
}

// prefersIntegrands reports whether the preferred masters are integrands, and not integrals of the user's families.
func (t Texts) prefersIntegrands() bool {
	hasPropagator := regexp.MustCompile(`(?m)^[^#\n]*(\b(den|cut)\(|FAD\[|FeynAmpDenominator\[)`).MatchString
	return t.Masters != "" && t.LoopMomenta != "" && (t.Families == "" || hasPropagator(t.Masters))
}

// ReadIntegrands returns the integral of each integrand in a list, up to a factor. It needs loop momenta.
// It may read the whole job again, as [Input.Read] does.
func (in *Input) ReadIntegrands(name, text string) ([]catalog.Integral, error) {
	integrals, err := in.readIntegrands(name, text)
	if err == nil {
		return integrals, nil
	}
	in.history.nameProducts(in)
	if err := in.readAgain(open); err != nil {
		return nil, err
	}
	return in.readIntegrands(name, text)
}

func (in *Input) readIntegrands(name, text string) ([]catalog.Integral, error) {
	return input.ReadIntegrandMasters(in.families, in.reader.Integrands, name, strings.NewReader(text))
}

// ReadAside returns the statements of a text that is no part of the job. The families of its integrands join the catalog.
func (in *Input) ReadAside(name, text string) ([]amplitude.Statement, error) {
	reader := input.NewReader(in.families)
	reader.Integrands = in.reader.Integrands
	return reader.Read(name, strings.NewReader(text))
}

// Definition returns the integrand with which a source has defined a master such as "Fam1(1,1)", or "".
func (in *Input) Definition(master string) string { return in.reader.Definition(master) }

func checkLoops(setting termmap.Setting, families *catalog.Catalog) error {
	if len(setting.Loops) > termmap.MaxNames {
		return settingErrorf("--loop-momenta takes at most %d names", termmap.MaxNames)
	}
	if setting.LoopCount < 0 || setting.LoopCount > len(setting.Loops) {
		return settingErrorf("--loops %d is not from 1 to %d, the number of names in --loop-momenta", setting.LoopCount, len(setting.Loops))
	}
	for i, name := range setting.Loops {
		switch err := input.CheckName(families, name); {
		case err != nil:
			return settingErrorf("--loop-momenta %.60s: %v", name, err)
		case slices.Contains(setting.Loops[:i], name):
			return settingErrorf("--loop-momenta names %s twice", name)
		case slices.Contains(setting.Kinematics.Vectors, name):
			return settingErrorf("--loop-momenta %s: that is an external vector", name)
		}
	}
	return nil
}

// require adds rules such as "p.p=-s" to the kinematics, and then v.v = 1 if that is still open.
func require(k *momenta.Kinematics, rules []string, families *catalog.Catalog) error {
	vector := func(name string) momenta.Polynomial {
		if value, isEliminated := k.Eliminated[name]; isEliminated {
			return value
		}
		if !slices.Contains(k.Vectors, name) {
			k.Vectors = append(k.Vectors, name)
		}
		return momenta.Variable(name)
	}
	unit := vector(velocity).Times(vector(velocity))
	products := make([]momenta.Polynomial, len(rules))
	for i, rule := range rules {
		product, _, _ := strings.Cut(rule, "=")
		left, right, _ := strings.Cut(strings.ReplaceAll(product, " ", ""), ".")
		if input.CheckName(families, left) != nil || input.CheckName(families, right) != nil {
			return settingErrorf("--set %.60q: give the product of two vectors and its value, as in p.p=-1", rule)
		}
		products[i] = vector(left).Times(vector(right))
	}
	for i, rule := range rules {
		_, text, _ := strings.Cut(rule, "=")
		value, err := kira.Scalar(text, families.Values())
		switch {
		case err != nil:
			return settingErrorf("--set %.60q: %v", rule, err)
		case !value.IsFreeOf(k.Vectors):
			return settingErrorf("--set %.60q: the value of a scalar product cannot hold a vector", rule)
		case slices.ContainsFunc(value.Names(), func(name string) bool { return input.CheckName(families, name) != nil }):
			return settingErrorf("--set %.60q: the value of a scalar product has only rational numbers and free symbols", rule)
		case !k.Require(products[i].Minus(value)):
			return settingErrorf("--set %.60q contradicts another rule", rule)
		}
	}
	k.Require(unit.Minus(momenta.Integer(1))) // It changes nothing if the user has said otherwise.
	return nil
}

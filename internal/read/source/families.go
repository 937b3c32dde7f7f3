package source

import (
	"cmp"
	"errors"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/kira"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// check refuses settings that lack another.
func (s Settings) check(rules []string) error {
	hasLoops := len(listedNames(s.LoopMomenta...)) > 0
	switch {
	case !hasLoops && len(s.LoopMomenta) > 0:
		return settingErrorf("--loop-momenta names no momentum")
	case !hasLoops && len(rules) > 0:
		return settingErrorf("--set %.60q: a scalar product is set only for integrands, which need --loop-momenta", rules[0])
	case !hasLoops && s.Loops != 0:
		return settingErrorf("--loops is for integrands, and needs --loop-momenta")
	case !hasLoops && s.Kinematics != "":
		return settingErrorf("--kinematics is for integrands, and needs --loop-momenta")
	case !hasLoops && s.NameByLines:
		return settingErrorf("--name-by-lines is for integrands, and needs --loop-momenta")
	case s.Families != "":
	case !hasLoops && s.Masters != "":
		return settingErrorf("--masters lists integrals of your own families or integrands, and needs --families or --loop-momenta")
	case len(s.TopSectors) > 0:
		return settingErrorf("--top-sectors names sectors of your own families, and needs --families")
	case hasLoops:
	case len(s.Set) > 0:
		return settingErrorf("--set gives values to the invariants of your own families, and needs --families or --loop-momenta")
	case len(s.Positive) > 0:
		return settingErrorf("--positive declares the sign of a symbol in your own families, and needs --families or --loop-momenta")
	}
	return nil
}

// openFamilies reads the families, the kinematics and the preferred masters.
func (o *opening) openFamilies(settings Settings, way reading) (*Input, error) {
	items, products := splitRules(settings.Set...)
	given, err := parseAssignments(items...)
	if err := cmp.Or(err, settings.check(products)); err != nil {
		return nil, err
	}
	values, err := given.values()
	if err != nil {
		return nil, err
	}
	texts := Texts{
		Set: given.format(products), IsOpen: way == open, Positive: formatNames(settings.Positive),
		LoopMomenta: strings.Join(listedNames(settings.LoopMomenta...), ","),
	}
	files := settings.locate()
	files.Values = values
	files.TopSectors, err = parseTopSectors(settings.TopSectors...)
	if err != nil {
		return nil, err
	}
	texts.TopSectors = formatTopSectors(files.TopSectors)
	texts.FollowsPatterns = true
	families, err := readFamilies(o.ruleSet, files, texts, func(path string) (string, error) {
		text, err := o.load(path)
		if path == files.Families {
			texts.Families = text
		} else {
			texts.Kinematics = text
		}
		return text, err
	})
	if err != nil {
		return nil, err
	}
	if way == scaledOut {
		o.unit = families.usableUnit()
	}
	texts.FollowsPatterns = families.hasPatterns()
	if settings.Kinematics != "" && texts.Kinematics == "" {
		texts.Kinematics, err = o.load(settings.Kinematics)
		if err != nil {
			return nil, unreadable(settings.Kinematics, err)
		}
	}
	if settings.Masters != "" {
		texts.Masters, err = o.load(settings.Masters)
		if err != nil {
			return nil, unreadable(settings.Masters, err)
		}
	}
	if settings.Masters != "" && !texts.prefersIntegrands() {
		if err := families.prefer(settings.Masters, texts.Masters); err != nil {
			return nil, err
		}
	}
	in := newInput(families, texts)
	in.startNotes(settings.Note, settings.Masters)
	return in, nil
}

func readFamilies(ruleSet *rules.RuleSet, files kira.Files, texts Texts, read kira.TextReader) (own ownFamilies, err error) {
	var definitions []custom.Definition
	if files.Families != "" {
		own, err = readStated(ruleSet, files, read)
	}
	for i := 0; i < len(own.stated) && err == nil; i++ {
		err = checkScalars(files.Values, own.stated[i].Loops, own.stated[i].Kinematics)
	}
	if err == nil {
		definitions, err = own.definitions(ruleSet, files.TopSectors, texts)
	}
	if err == nil && files.Families != "" {
		err = declarePositive(definitions, texts.Positive, files.Values)
	}
	if unknown, ok := errors.AsType[*momenta.UnknownNameError](err); ok {
		return own, settingErrorf("--set: %v", unknown)
	} else if err != nil {
		return own, err
	}
	own.Catalog = catalog.NewWithValues(ruleSet, files.Values, definitions...)
	if texts.IsOpen {
		own.SetOpen()
	}
	for i, f := range own.stated {
		for _, name := range f.OtherNames {
			own.AddName(own.Own()[i], name)
		}
	}
	return own, nil
}

// prefer reads the user's choice of masters, and takes a catalog that has them.
func (own *ownFamilies) prefer(name, text string) error {
	masters, err := input.ReadMasters(own.Catalog, name, strings.NewReader(text))
	own.Catalog = own.WithPreferred(masters)
	return err
}

// families reads the families again, with some values for their invariants.
func (t Texts) families(ruleSet *rules.RuleSet, values catalog.Values) (ownFamilies, error) {
	if t.Families == "" {
		return readFamilies(ruleSet, kira.Files{Values: values}, t, nil)
	}
	files := kira.Files{Families: "<families>", Values: values}
	if t.Kinematics != "" {
		files.Kinematics = "<kinematics>"
	}
	if t.TopSectors != "" {
		tops, err := parseTopSectors(t.TopSectors)
		if err != nil {
			return ownFamilies{}, err
		}
		files.TopSectors = tops
	}
	texts := map[string]string{files.Families: t.Families, files.Kinematics: t.Kinematics}
	return readFamilies(ruleSet, files, t, func(path string) (string, error) { return texts[path], nil })
}

// catalog reads all but the sources again.
func (t Texts) catalog(ruleSet *rules.RuleSet) (families ownFamilies, err error) {
	values, err := t.values()
	if err == nil {
		families, err = t.families(ruleSet, values)
	}
	if err == nil {
		families.SetNames(t.Names)
	}
	if err == nil && t.Masters != "" && !t.prefersIntegrands() {
		err = families.prefer("<masters>", t.Masters)
	}
	return families, err
}

// values returns those of the invariants.
func (t Texts) values() (catalog.Values, error) {
	if t.Set == "" {
		return catalog.Values{}, nil
	}
	items, _ := splitRules(t.Set)
	given, err := parseAssignments(items...)
	if err != nil {
		return nil, err
	}
	return given.values()
}

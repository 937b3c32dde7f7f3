package verifier

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/check/evaluator"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// resultPoints is the number of values of d at which a saved result is checked.
const resultPoints = 2

// Results checks a file of JSON results against a fresh walk. The file must hold the results of the job's statements,
// if there are any, which makes named sums checkable. The name is for errors.
func Results(ctx context.Context, job *source.Input, name string, r io.Reader, options Options) (*Report, error) {
	file, err := openResults(name, r)
	if err != nil {
		return nil, err
	}
	statements, err := file.suit(job)
	if err == nil {
		err = file.readOwnMasters(job.Families(), job)
	}
	if err != nil {
		return nil, inputErrorf("%s: %v", name, err)
	}
	return file.check(ctx, job.Families(), statements, options)
}

// ResultsOf is Results for statements that hold no integrands, and whose families are already read as the file needs.
func ResultsOf(ctx context.Context, families *catalog.Catalog, statements []amplitude.Statement, name string, r io.Reader, options Options) (*Report, error) {
	file, err := openResults(name, r)
	if err == nil {
		err = file.readOwnMasters(families, nil)
	}
	if err != nil {
		return nil, err
	}
	return file.check(ctx, families, statements, options)
}

func openResults(name string, r io.Reader) (*writtenFile, error) {
	file, err := readResults(r)
	if _, unreadable := errors.AsType[*fs.PathError](err); err != nil && !unreadable {
		return nil, inputErrorf("%s is not a JSON file of results: %v", name, err)
	}
	return file, err
}

func (f *writtenFile) check(ctx context.Context, families *catalog.Catalog, statements []amplitude.Statement, options Options) (*Report, error) {
	options.Own = families
	origins, unanswered := f.origins(families, statements)
	causes, err := f.failures(ctx, families, origins, options)
	if err != nil {
		return nil, err
	}
	report := newReport(options.Seed)
	for i, origin := range origins {
		if origin == nil {
			report.NotCheckable = append(report.NotCheckable, f.results[i].Name)
		} else {
			report.addEntry(families.RuleSet(), entryLabel(i), origin.Name, causes[entryLabel(i)])
		}
	}
	for _, statement := range unanswered {
		report.addEntry(families.RuleSet(), "no entry", statement.Name, "the input has it, and the file does not")
	}
	return report.conclude(false), nil
}

// suit makes the job treat its symbols as the run did that wrote the file, and returns the statements that it was given.
func (f *writtenFile) suit(job *source.Input) ([]amplitude.Statement, error) {
	given := len(job.Statements())
	var integrals strings.Builder
	for _, entry := range f.results {
		if head, _, isCall := strings.Cut(entry.Name, "("); given == 0 && isCall && job.Families().OwnFamily(head) != nil {
			integrals.WriteString(entry.Name + ";\n")
		}
	}
	if integrals.Len() > 0 {
		_ = job.Read("<names of the results>", strings.NewReader(integrals.String())) // The report names those that cannot be read.
	}
	if len(f.invariants) > 0 {
		if err := job.OpenInvariants(); err != nil {
			return nil, err
		}
	}
	for _, name := range f.invariants {
		if !slices.Contains(job.Families().Invariants(), name) {
			return nil, fmt.Errorf("its invariant %.60s is not open here: give the families, --set and the input as they were given to reduce", name)
		}
	}
	return job.Statements()[:given], nil
}

func entryLabel(i int) string { return fmt.Sprint("entry ", i+1) }

// addEntry counts a check, which failed if it has a cause.
func (r *Report) addEntry(ruleSet *rules.RuleSet, label string, name amplitude.Name, cause string) {
	group := Group{Family: "sums"}
	command := "grinder-ff reduce --format json -i INPUT"
	if name.Label == "" {
		family := name.Integral.Family
		group = Group{Family: family.Name(), Loops: family.Loops()}
		command = "grinder-ff reduce --format json " + shellWord(name.String())
		if catalog.IsOwn(family) {
			command += " --families CONFIG"
		}
		for _, f := range ruleSet.Families {
			if f.Name == family.Name() && f.Loops == family.Loops() && !catalog.IsOwn(family) {
				group.Family = f.ID
			}
		}
	}
	counts := Counts{Checks: 1}
	if cause != "" {
		counts.Failed = 1
		r.Failures = append(r.Failures, Failure{
			Suite: "result", Family: group.Family, Identity: label, Integral: name.String(), Cause: cause, Command: command,
		})
	}
	r.count("result", group.Family, group.Loops, counts)
}

// origins returns what each entry is the result of, or nil if that is unknown: the next statement of that name,
// or else the name itself, read as an expression. It also returns the statements that have no entry.
func (f *writtenFile) origins(families *catalog.Catalog, statements []amplitude.Statement) (origins []*amplitude.Statement, unanswered []amplitude.Statement) {
	waiting, answered := map[string][]int{}, make([]bool, len(statements))
	for i, statement := range statements {
		waiting[statement.Name.String()] = append(waiting[statement.Name.String()], i)
	}
	origins = make([]*amplitude.Statement, len(f.results))
	for i, entry := range f.results {
		if queue := waiting[entry.Name]; len(queue) > 0 {
			origins[i] = &statements[queue[0]]
			answered[queue[0]] = true
			waiting[entry.Name] = queue[1:]
		} else {
			origins[i] = readExpression(families, entry.Name)
		}
	}
	for i, statement := range statements {
		if !answered[i] {
			unanswered = append(unanswered, statement)
		}
	}
	return origins, unanswered
}

// holdsIntegrals tells an expression from a label, which might be read as a lone symbol.
func holdsIntegrals(statement *amplitude.Statement) bool {
	return len(statement.Sums) == 0 || slices.ContainsFunc(statement.Sums[0].Terms, func(t amplitude.Term) bool {
		return t.Product.HasIntegral()
	})
}

// isScaled reports whether the file was written with all its scales: whether it has one that its input does not call for.
func (f *writtenFile) isScaled(origins []*amplitude.Statement) bool {
	for i, origin := range origins {
		if origin == nil {
			continue
		}
		required := map[string]bool{"": true}
		for _, sum := range origin.Scaled(false) {
			required[sum.Factor.Scale.Format(f.variable)] = true
		}
		if slices.ContainsFunc(f.results[i].Terms, func(t writtenTerm) bool { return !required[t.Scale] || t.needsScales(origin) }) {
			return true
		}
	}
	return false
}

// A part is a sum in the check of an entry, with its factor and its node.
type part struct {
	factor amplitude.Factor
	node   graph.Node
}

// statements lists the origins, and the terms of their entries that hold the user's masters, each once.
func (f *writtenFile) statements(origins []*amplitude.Statement) (statements []*amplitude.Statement) {
	seen := map[*amplitude.Statement]bool{nil: true}
	add := func(statement *amplitude.Statement) {
		if !seen[statement] {
			seen[statement] = true
			statements = append(statements, statement)
		}
	}
	for i, origin := range origins {
		if origin == nil {
			continue
		}
		add(origin)
		for _, t := range f.results[i].Terms {
			add(t.own)
		}
	}
	return statements
}

// failures returns the cause of each failure, by the entry's label. A master with another name brings a scale with it,
// so a file does not always show whether it has all its scales: the reading with fewer failures counts.
func (f *writtenFile) failures(ctx context.Context, families *catalog.Catalog, origins []*amplitude.Statement, options Options) (map[string]string, error) {
	scaled := f.isScaled(origins)
	causes, err := f.compare(ctx, families, origins, scaled, options)
	if err != nil || len(causes) == 0 || len(families.Own()) == 0 {
		return causes, err
	}
	others, err := f.compare(ctx, families, origins, !scaled, options)
	if len(others) < len(causes) {
		return others, err
	}
	return causes, err
}

// compare returns the failures in one reading of the file. The walk ends in the masters of each group of families,
// and a file may have them under other names. Their relations take further walks, so they wait for a failure.
func (f *writtenFile) compare(ctx context.Context, families *catalog.Catalog, origins []*amplitude.Statement, scaled bool, options Options) (map[string]string, error) {
	s := newSession(ctx, families.RuleSet(), "result", options, nil)
	s.inScales, s.dimension = scaleSymbols(families), families.Names().Of(dim.D)
	recorder := engine.NewRecorder(families, options.engine())
	parts, err := s.record(recorder, f.statements(origins), scaled)
	if err != nil {
		return nil, err
	}
	causes, err := f.evaluate(s, origins, parts, nil)
	if err != nil || len(causes) == 0 {
		return causes, err
	}
	equalities, err := s.equalMasters(families, recorder)
	if err != nil || len(equalities) == 0 {
		return causes, err
	}
	return f.evaluate(s, origins, parts, equalities)
}

// record walks some statements at once, with all their scales or the required ones. It returns the parts of each.
func (s *session) record(recorder *engine.Recorder, statements []*amplitude.Statement, scaled bool) (map[*amplitude.Statement][]part, error) {
	var sums []*amplitude.Sum
	var owners []*amplitude.Statement
	for _, statement := range statements {
		for _, sum := range statement.Scaled(scaled) {
			sums = append(sums, &sum)
			owners = append(owners, statement)
		}
	}
	nodes, err := recorder.Record(s.evaluators[0].Walker, sums)
	parts := map[*amplitude.Statement][]part{}
	for i, node := range nodes {
		if node != graph.Zero {
			parts[owners[i]] = append(parts[owners[i]], part{sums[i].Factor, node})
		}
	}
	return parts, err
}

// evaluate returns the failures, with values of the masters that obey some equalities.
func (f *writtenFile) evaluate(s *session, origins []*amplitude.Statement, parts map[*amplitude.Statement][]part, equalities []equality) (map[string]string, error) {
	s.tally = newTally()
	s.tally.kept = math.MaxInt
	for point := range resultPoints {
		s.moveTo(fmt.Sprint("result ", point))
		if err := s.obey(equalities); err != nil {
			return nil, err
		}
		for i, origin := range origins {
			if origin == nil {
				continue
			}
			if err := f.addEntry(s, i, origin, parts); err != nil {
				return nil, err
			}
		}
		if err := s.settle(); err != nil {
			return nil, err
		}
	}
	causes := map[string]string{}
	for _, failure := range s.tally.failures {
		causes[failure.Identity] = failure.Cause
	}
	return causes, nil
}

// addEntry makes the check that an entry is the result of its origin.
func (f *writtenFile) addEntry(s *session, entry int, origin *amplitude.Statement, parts map[*amplitude.Statement][]part) error {
	x := s.coordinates(f.variable, f.invariants)
	c := &check{suite: "result", label: entryLabel(entry)}
	add := func(weight element, statement *amplitude.Statement) {
		for _, p := range parts[statement] {
			factor := s.ownFactor(p.factor, f.variable)
			c.nodes = append(c.nodes, evaluator.NodeMultiple{Coefficient: *factor.Mul(&factor, &weight), Node: p.node})
		}
	}
	add(integer(-1), origin)
	var others []writtenTerm
	for _, t := range f.results[entry].Terms {
		coefficient, isFinite := element{}, false
		if t.own != nil {
			coefficient, isFinite = t.at(x)
		}
		if isFinite {
			add(coefficient, t.own)
		} else {
			others = append(others, t)
		}
	}
	return s.addWritten(c, others, f.variable, x)
}

package input

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// A StatedFamily is one of the user's as its file has it, before any change of loop momenta.
type StatedFamily struct {
	momenta.Family
	// OtherNames may stand for the family in input.
	OtherNames []string
	// DefinedTopSectors are those of the definition alone, without the patterns that a script gives elsewhere.
	DefinedTopSectors []lines.Mask
	Obstacle          Obstacle
}

// An Obstacle is a statement in a script that keeps a family from being used. The zero value is none.
type Obstacle struct {
	Cause string
	// IsCertain tells that the statement does change the family, and not only may.
	IsCertain bool
}

// SetStated tells how the first of the catalog's own families were stated, in order.
func (r *Reader) SetStated(families []StatedFamily) {
	r.stated = map[catalog.Family]*lineBasis{}
	for i := range families {
		r.stated[r.catalog.Own()[i]] = &lineBasis{StatedFamily: &families[i]}
	}
}

// admit is called before an integral of the named family is read. It refuses a family with an obstacle.
func (p *parser) admit(name *lexer.Token, indices int) error {
	families := p.reader.catalog
	own := families.OwnFamily(name.Text)
	if own == nil {
		p.noteLikeNeatIBP(name, indices)
		return nil
	}
	families.UseName(name.Text)
	stated := p.reader.stated[own]
	switch {
	case stated == nil || stated.Obstacle.Cause == "":
	case p.reader.IsKept && !stated.Obstacle.IsCertain:
		p.noteAt(name.Start, stated.Obstacle.Cause, "the stored job takes family %s as if this statement did nothing: %s", own.Name(), stated.Obstacle.Cause)
	default:
		return p.errorAt(name.Start, "family %s cannot be used: %s", own.Name(), stated.Obstacle.Cause)
	}
	return nil
}

// noteLikeNeatIBP speaks of a G that would also fit one of the user's families, since NeatIBP's lists call every family so.
func (p *parser) noteLikeNeatIBP(name *lexer.Token, indices int) {
	const topic = "G["
	if name.Text != "G" || p.reader.told[topic] {
		return
	}
	fits := func(f *custom.Family) bool { return len(f.Definition.Lines) == indices && !f.Definition.FromIntegrands }
	own := p.reader.catalog.Own()
	if i := slices.IndexFunc(own, fits); i >= 0 {
		p.noteAt(name.Start, topic, "G is the built-in massless family, and none of --families; if you mean yours, write %s in its place", own[i].Name())
	}
}

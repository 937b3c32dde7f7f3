package workdir

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// No shard waits for another. Each saves its own pieces, and then looks at what is there. Whoever finds all pieces of a
// sweep turns them into a unit, and whoever finds all units of a bundle lifts and checks it. Since each looks after
// it has written, the last one always does.

const piecesDir = "pieces"

func (f partFolder) piecePath(name string) string {
	return f.job.path(partsDir, f.name, piecesDir, name)
}

// readPiece returns the body of a piece or of a solved bundle, after its name.
func (f partFolder) readPiece(name string, k kind) (*decoder, error) {
	d, err := f.read(f.piecePath(name), k)
	if err == nil && d.text() != name {
		return nil, damage("has another name inside")
	}
	return d, err
}

func (f partFolder) writePiece(ctx context.Context, name string, k kind, body func(*encoder)) error {
	return f.write(ctx, f.piecePath(name), k, func(e *encoder) {
		e.text(name)
		body(e)
	})
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// A backlog is how far the work of a schedule has come.
type backlog struct {
	pieces  int
	lacking []piece
	damaged []string // paths
}

// backlog reads every file of a schedule but the units, of which the sound ones are given.
func (f partFolder) backlog(s *schedule, units []uint64) (b backlog) {
	isSound := func(name string, k kind) bool {
		_, err := f.readPiece(name, k)
		if isDamage(err) {
			b.damaged = append(b.damaged, f.piecePath(name))
		}
		return err == nil
	}
	for bundle, sweeps := range s.sweeps {
		isSolved := isSound(s.bundleName(bundle), bundleKind)
		for prime, own := range sweeps {
			b.pieces += own.pieces
			if isSolved || slices.Contains(units, s.unitID(bundle, prime)) {
				continue
			}
			for index := range own.pieces {
				if p := (piece{bundle, prime, index}); !isSound(s.pieceName(p), pieceKind) {
					b.lacking = append(b.lacking, p)
				}
			}
		}
	}
	return b
}

// A sweeper samples the pieces of one bundle that are its own.
type sweeper struct {
	*boxStore
	bundle  *engine.Bundle
	isOwn   func(piece) bool
	outline *multivariate.Outline // read when it is first needed
}

// sweepAll reports whether the bundle has all its units afterwards.
func (w *sweeper) sweepAll(ctx context.Context) (isComplete bool, err error) {
	sweeps := w.program.sweeps[w.bundle.Number]
	for prime := range sweeps {
		if err := w.sweep(ctx, prime); err != nil {
			return false, err
		}
	}
	for prime := range sweeps {
		if !exists(w.unitPath(w.program.unitID(w.bundle.Number, prime))) {
			return false, nil
		}
	}
	return true, nil
}

func (w *sweeper) sweep(ctx context.Context, prime int) error {
	number, sweeps := w.bundle.Number, w.program.sweeps[w.bundle.Number]
	id, all := w.program.unitID(number, prime), make([]piece, sweeps[prime].pieces)
	for index := range all {
		all[index] = piece{number, prime, index}
	}
	if !slices.ContainsFunc(all, w.isOwn) {
		return nil
	}
	if isSound, err := w.hasSoundUnit(id); isSound || err != nil {
		return err
	}
	sampling, err := w.sampling(ctx, prime)
	if err != nil {
		return err
	}
	isFilled := make([]bool, len(all))
	isLacking := func(p piece) bool { return !isFilled[p.index] && !exists(w.piecePath(w.program.pieceName(p))) }
	fill := func(p piece) error {
		share := multivariate.Piece{Index: p.index, Count: len(all)}
		isFilled[p.index] = true
		if isLoaded, err := w.loadPiece(p, sampling.Values(share)); isLoaded || err != nil {
			return err
		}
		if exists(w.unitPath(id)) {
			return errOvertaken
		}
		if err := sampling.Sample(ctx, share); err != nil {
			return err
		}
		w.bundle.Report((float64(prime) + float64(p.index+1)/float64(len(all))) / float64(len(sweeps)))
		if !slices.ContainsFunc(all, isLacking) { // The unit is about to take its place.
			return nil
		}
		return w.savePiece(ctx, p, sampling.Values(share))
	}
	fillThose := func(test func(piece) bool) error {
		for _, p := range all {
			if !isFilled[p.index] && test(p) {
				if err := fill(p); err != nil {
					return err
				}
			}
		}
		return nil
	}
	if err = fillThose(w.isOwn); err == nil && slices.ContainsFunc(all, isLacking) {
		return nil
	} else if err == nil {
		err = fillThose(func(piece) bool { return true })
	}
	if errors.Is(err, errOvertaken) {
		return nil
	} else if err != nil {
		return err
	}
	return w.joinPieces(ctx, sampling, id, all)
}

// errOvertaken means that another process has made the unit of a sweep meanwhile.
var errOvertaken = errors.New("the sweep is done")

func (w *sweeper) sampling(ctx context.Context, prime int) (_ *multivariate.Sampling, err error) {
	if w.outline == nil {
		if w.outline, err = w.program.outline(w.bundle.Number); err != nil {
			return nil, err
		}
	}
	return w.outline.Sampling(ctx, w.bundle.NewBox(), w.bundle.Options, prime)
}

// joinPieces puts a unit in the place of the pieces.
func (w *sweeper) joinPieces(ctx context.Context, sampling *multivariate.Sampling, id uint64, all []piece) error {
	image, err := sampling.Image(ctx)
	if err != nil {
		return err
	}
	names, fractions := w.named(image)
	if err := w.writeUnit(ctx, id, image.Prime, names, fractions); err != nil {
		return err
	}
	for _, p := range all {
		_ = os.Remove(w.piecePath(w.program.pieceName(p))) // One that stays does no harm.
	}
	return nil
}

func (v *openSolver) savePiece(ctx context.Context, p piece, values [][]ff.Element) error {
	defer v.storing(time.Now())
	return v.writePiece(ctx, v.program.pieceName(p), pieceKind, func(e *encoder) {
		for _, row := range values {
			e.residues(row)
		}
	})
}

// loadPiece fills the values of a piece, if it is there. It removes one that is damaged.
func (v *openSolver) loadPiece(p piece, values [][]ff.Element) (isLoaded bool, err error) {
	defer v.storing(time.Now())
	name := v.program.pieceName(p)
	d, err := v.readPiece(name, pieceKind)
	if err == nil {
		modulus := ff.Prime(p.prime).Modulus()
		for _, row := range values {
			d.appendResidues(row[:0], len(row), modulus)
		}
		err = d.finish()
	}
	return err == nil, v.discardPiece(name, err)
}

// discardPiece takes the outcome of reading a piece or a solved bundle, and returns the errors that must end the work.
func (v *openSolver) discardPiece(name string, err error) error {
	if isDamage(err) {
		v.warnf("%s %v: it is removed, to be redone", v.piecePath(name), err)
		err = os.Remove(v.piecePath(name))
	}
	return unlessMissing(err)
}

package verify

import (
	"context"
	"io"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/check/verifier"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

// ResultsOf is [Results] for a file that must hold the results of the statements.
//
// Deprecated: Its arguments cannot be made outside this module. Use [Results].
func ResultsOf(ctx context.Context, families *catalog.Catalog, statements []amplitude.Statement, source string, r io.Reader, options Options) (*Report, error) {
	return published(verifier.ResultsOf(ctx, families, statements, source, r, options.internal()))
}

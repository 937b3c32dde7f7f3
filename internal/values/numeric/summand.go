package numeric

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
)

// A summand is the series of a term.
type summand struct {
	ball.Series
	// size is the binary logarithm of the first coefficient that is not 0, if one is known.
	size    int
	hasSize bool
	// given are its factors that have only so many digits.
	given []*known.Series
}

func closedSummand(s ball.Series) summand {
	first := Leading(s)
	return summand{Series: s, size: first.Log2(), hasSize: !first.IsZero()}
}

// Leading returns the first coefficient that is surely not 0, or exactly 0 if there is none.
func Leading(s ball.Series) ball.Ball {
	if i := slices.IndexFunc(s.Coefficients, func(x ball.Ball) bool { return !x.MayBeZero() && !x.IsZero() }); i >= 0 {
		return s.Coefficients[i]
	}
	return ball.Ball{}
}

// truncatedSummand multiplies all that is closed in a term by its series, whose balls are the factors.
func truncatedSummand(r ball.Ring, closed ball.Series, term *Term, factors []ball.Series) summand {
	// Poles that cancel would cost the product its last terms.
	cancelled := min(max(term.Low-closed.Low, 0), len(closed.Coefficients))
	product := closedSummand(ball.Series{Low: closed.Low + cancelled, Coefficients: closed.Coefficients[cancelled:]})
	for i, factor := range factors {
		series := term.Series[i]
		product.Series = r.Mul(product.Series, factor)
		if first := Leading(factor); !first.IsZero() {
			product.size += first.Log2()
		} else if !series.Beside.IsZero() {
			product.size += series.Beside.Log2()
		}
		if len(series.Numbers.Coefficients) > 0 {
			product.given = append(product.given, series)
		}
	}
	return product
}

// ballsOf returns all terms of a series, the exact ones at the ring's precision.
func ballsOf(r ball.Ring, series *known.Series) ball.Series {
	s := ball.Series{Low: series.Low(), Coefficients: make([]ball.Ball, series.End()-series.Low())}
	for i := range s.Coefficients {
		if i < len(series.Exact.Terms) {
			s.Coefficients[i] = exactNumber(r, series.Exact.Terms[i]...)
		} else {
			// The product gives the number the ring's precision, if that is higher.
			s.Coefficients[i] = series.Numbers.At(s.Low + i).Mul(r.Int(1))
		}
	}
	return s
}

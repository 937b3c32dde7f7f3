package reconstruct

import (
	"cmp"
	"math/big"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
)

// Polynomial is an immutable polynomial with integer coefficients. Its zero value is 0.
type Polynomial wide.Row

// row returns the coefficients from x⁰ upward, in the least width that will do. The last is not zero.
func (p Polynomial) row() wide.Row { return wide.Row(p) }

// coefficient returns a view of the coefficient of xⁱ, which is empty above the degree.
func (p Polynomial) coefficient(i int) wide.Int {
	if i > p.Degree() {
		return nil
	}
	return p.row().At(i)
}

func (p Polynomial) unpacked() poly.Poly { return univariate.Unpacked(p.row()) }

// Degree returns the degree of p, or −1 if p is 0.
func (p Polynomial) Degree() int { return p.row().Len() - 1 }

// Coefficient returns a copy of the coefficient of xⁱ, for any i ≥ 0.
func (p Polynomial) Coefficient(i int) *big.Int { return p.coefficient(i).Big() }

// Sign returns the sign of the coefficient of xⁱ: −1, 0 or 1.
func (p Polynomial) Sign(i int) int { return p.coefficient(i).Sign() }

// AppendCoefficient appends the coefficient of xⁱ to dst in decimal, with a minus sign if it
// is negative. It needs no memory of its own for up to 600 digits.
func (p Polynomial) AppendCoefficient(dst []byte, i int) []byte {
	return p.coefficient(i).AppendDecimal(dst)
}

// String writes p in the variable x, highest power first: "3*x^2 - x + 5".
func (p Polynomial) String() string {
	var text []byte
	for i := p.Degree(); i >= 0; i-- {
		switch sign := p.Sign(i); {
		case sign == 0:
			continue
		case i < p.Degree() && sign > 0:
			text = append(text, " + "...)
		case i < p.Degree():
			text = append(text, " - "...)
		case sign < 0:
			text = append(text, '-')
		}
		text = appendMonomial(text, p.Coefficient(i), i)
	}
	return cmp.Or(string(text), "0")
}

// appendMonomial appends |c|·xⁱ.
func appendMonomial(text []byte, c *big.Int, i int) []byte {
	magnitude := new(big.Int).Abs(c).String()
	if i == 0 {
		return append(text, magnitude...)
	}
	if magnitude != "1" {
		text = append(text, magnitude+"*"...)
	}
	return appendPower(append(text, 'x'), i)
}

func appendPower(text []byte, power int) []byte {
	if power == 1 {
		return text
	}
	return strconv.AppendInt(append(text, '^'), int64(power), 10)
}

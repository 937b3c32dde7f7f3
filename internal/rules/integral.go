package rules

import (
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/notation"
)

// An Integral has the index Whole[i] + Halves[i]·d/2 on line i of its family.
type Integral struct {
	Family        *Family
	Whole, Halves Indices
}

// String writes the integral as in the paper, with numerator powers after a semicolon.
func (in Integral) String() string {
	text := append(make([]byte, 0, 32), in.Family.Name...)
	for i := range in.Family.Lines {
		switch i {
		case 0:
			text = append(text, '(')
		case len(in.Family.Denominators()):
			text = append(text, ';')
		default:
			text = append(text, ',')
		}
		if whole := in.Family.Sign(i) * in.Whole[i]; in.Halves[i] == 0 {
			text = strconv.AppendInt(text, int64(whole), 10)
		} else {
			text = append(text, formatIndex(whole, in.Halves[i])...)
		}
	}
	return string(append(text, ')'))
}

func formatIndex(whole, halves int) string {
	multiple := notation.Term{Coefficient: halves, Symbol: "d/2"}
	if halves%2 == 0 {
		multiple = notation.Term{Coefficient: halves / 2, Symbol: "d"}
	}
	return strings.ReplaceAll(notation.Format([]notation.Term{{Coefficient: whole}, multiple}), " ", "")
}

package output

import (
	"fmt"
	"io"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// CheckNeeds returns an error if the format cannot list the orders to which masters are needed.
func (f *Format) CheckNeeds() error {
	if f.system != nil {
		return fmt.Errorf("the needed orders are written as text or json, not as %s", f.name)
	}
	return nil
}

// WriteNeeds writes the last power of ε that is needed of each master, at d = center − 2ε.
func (f *Format) WriteNeeds(w io.Writer, needs []series.Need, center *big.Rat) error {
	if err := f.CheckNeeds(); err != nil {
		return err
	}
	integrands := definitions{}
	for _, need := range needs {
		integrands.add(need.Master.Master())
	}
	var text []byte
	if f.name == "json" {
		text = appendJSONField([]byte(jsonVersion(nil)), "around", center.RatString())
		text = append(text, ","+integrands.json()+`"needed":[`...)
		for i, need := range needs {
			text = appendJSONField(append(appendIf(text, i > 0, ","), "\n  {"...), "master", need.Master.Name)
			text = fmt.Appendf(text, `,"order":%d}`, need.Last)
		}
		text = append(text, "]}\n"...)
	} else {
		eps := variableName(f.notation.Names, dim.Eps)
		text = fmt.Appendf(text, "# The last power of %s that is needed of each master, with %s.\n", eps, f.dimensionAround(center, eps))
		text = append(text, integrands.text()...)
		for _, need := range needs {
			text = fmt.Appendf(text, "%s %d\n", need.Master.Name, need.Last)
		}
	}
	_, err := w.Write(text)
	return err
}

// dimensionAround returns the equation that defines ε, as in "d = 3 - 2*eps".
func (f *Format) dimensionAround(center *big.Rat, eps string) string {
	return f.notation.Of(dim.D) + " = " + center.RatString() + " - 2*" + eps
}

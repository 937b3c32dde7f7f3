package catalog

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// IsOwn reports whether the family is one of the user's.
func IsOwn(family Family) bool { return family.Custom() != nil }

func ownIntegral(family Family, whole, halves []int) (Integral, error) {
	switch count := family.Signature().Indices; {
	case len(whole) != count:
		return Integral{}, &feynman.IndexError{Position: -1, Cause: fmt.Sprintf("wrong number of indices: %s takes %d, not %d", family.Name(), count, len(whole))}
	case count > feynman.MaxIndices:
		return Integral{}, family.Check(new(feynman.Indices), new(feynman.Indices))
	}
	integral := Integral{Family: family}
	for i, n := range whole {
		integral.Whole[i] = int16(n)
		if i < len(halves) {
			integral.Halves[i] = int16(halves[i])
		}
		if max(n, -n) > feynman.MaxIndex {
			return Integral{}, &feynman.IndexError{Position: i, Cause: fmt.Sprintf("the index is past the limit of ±%d", feynman.MaxIndex)}
		}
	}
	return integral, family.Check(&integral.Whole, &integral.Halves)
}

// AddName lets input call one of the user's families by another name too, unless that is taken.
func (c *Catalog) AddName(family *custom.Family, name string) {
	if !c.IsFamily(name) {
		c.byName[name] = family
	}
}

// UseName makes results call one of the user's families by this one of its names. No reduction may be running.
func (c *Catalog) UseName(name string) {
	if family := c.byName[name]; family.Name() != name {
		family.Definition.Name = name
	}
}

// ownNames lists the first of the user's families, for a message.
func (c *Catalog) ownNames() string {
	const most = 20
	var names []string
	for _, family := range c.Own()[:min(most, len(c.Own()))] {
		names = append(names, family.Name())
	}
	if len(c.Own()) > most {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}

// Problem returns the user's family that FIRE would know by a number. If each name ends in a number of its own,
// that is the number. Otherwise it is the place in the file, from 1. A lone family answers to any number.
func (c *Catalog) Problem(digits string) (Family, error) {
	if len(c.Own()) == 0 {
		return nil, errors.New("this is an entry of a FIRE list, whose problem number needs --families")
	}
	n, _ := strconv.Atoi(digits) // An overflow gives the largest int.
	switch {
	case len(c.Own())-len(c.completed) == 1:
		return c.Own()[0], nil
	case c.byNumber[n] != nil:
		return c.byNumber[n], nil
	case len(c.byNumber) > 1:
		return nil, fmt.Errorf("no family's name ends in the problem number %.20s: they are %s", digits, c.ownNames())
	case n < 1 || n > len(c.Own()):
		return nil, fmt.Errorf("the problem number %.20s is not from 1 to %d, the places of the families in their file", digits, len(c.Own()))
	}
	return c.Own()[n-1], nil
}

// numbered returns the families by the numbers that a script gives them or their names end in, or nil unless each has its own.
func numbered(families []*custom.Family) map[int]*custom.Family {
	byNumber := map[int]*custom.Family{}
	for _, family := range families {
		n, err := endingNumber(family.Name())
		if family.Definition.Problem != 0 {
			n, err = family.Definition.Problem, nil
		}
		if err != nil || byNumber[n] != nil {
			return nil
		}
		byNumber[n] = family
	}
	return byNumber
}

func endingNumber(name string) (int, error) {
	return strconv.Atoi(name[len(strings.TrimRight(name, "0123456789")):])
}

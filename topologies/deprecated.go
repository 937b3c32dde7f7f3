package topologies

import (
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules/frozen"
)

// These names are for outside programs. This module uses package internal/paper instead.

var frozenBook = sync.OnceValue(func() *frozen.Book { return &frozen.Book{RuleSet: ruleSet()} })

// Book returns the families, rules and basis.
//
// Deprecated: Use [Families] and [Basis].
func Book() *frozen.Book { return frozenBook() }

// NewMaster returns the product of the basis integrals, in the order of [Basis], with the given powers.
//
// Deprecated: Take masters from the results of a reduction.
func NewMaster(powers frozen.Master) Master { return Master(feynman.Hide(powers.Current(ruleSet()))) }

// Internal undoes [NewMaster].
//
// Deprecated: Compare masters with ==, or use [Master.String].
func (m Master) Internal() frozen.Master { return frozen.NewMaster(feynman.Reveal(m)) }

// Internal returns the integral's family and indices, with the powers of numerators as negative indices.
//
// Deprecated: Use [Integral.Family] and [Integral.Indices].
func (in Integral) Internal() frozen.Integral { return frozen.NewIntegral(feynman.Reveal(in)) }

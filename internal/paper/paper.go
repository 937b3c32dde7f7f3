// Package paper gives this module what package topologies keeps from outside programs:
// the paper's tables, and the values inside the public types.
package paper

import (
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/topologies"
)

// Every public family knows its rule set, and there is only one.
var ruleSet = sync.OnceValue(func() *rules.RuleSet { return feynman.Reveal(*topologies.Families()[0]).RuleSet })

// RuleSet returns the paper's families, rules and basis.
func RuleSet() *rules.RuleSet { return ruleSet() }

// Integral returns the integral that a public one stands for.
func Integral(public topologies.Integral) rules.Integral { return feynman.Reveal(public) }

// Master returns the master that a public one stands for.
func Master(public topologies.Master) feynman.Master { return feynman.Reveal(public) }

// PublicMaster undoes [Master].
func PublicMaster(m feynman.Master) topologies.Master { return topologies.Master(feynman.Hide(m)) }

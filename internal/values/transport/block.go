package transport

import "slices"

// A block is some functions whose derivatives need each other.
type block struct {
	functions []int
	// own has the entries among them, with their positions in the block as columns.
	own []Row
	// lower has all other entries.
	lower []*row
	// regular is own, for any disc.
	regular *localForm
}

// blocks returns the blocks of the system, each after those that it needs.
func (s *sample) blocks() (blocks []*block) {
	for _, functions := range s.system.components() {
		b := &block{functions: functions}
		for _, f := range functions {
			var own, lower Row
			for _, e := range s.system.Derivatives[f] {
				if position := slices.Index(functions, e.Column); position >= 0 {
					e.Column = position
					own = append(own, e)
				} else {
					lower = append(lower, e)
				}
			}
			b.own = append(b.own, own)
			b.lower = append(b.lower, s.row(lower))
		}
		b.regular = s.regularForm(b.own)
		blocks = append(blocks, b)
	}
	return blocks
}

// components finds the strongly connected components, by Tarjan's search.
func (s *System) components() (components [][]int) {
	const unseen, placed = 0, -1
	// depth is a function's place on the stack, from 1.
	depth := make([]int, len(s.Derivatives))
	var stack []int
	var visit func(f int) (lowest int)
	visit = func(f int) int {
		stack = append(stack, f)
		depth[f] = len(stack)
		lowest := depth[f]
		for _, e := range s.Derivatives[f] {
			switch depth[e.Column] {
			case unseen:
				lowest = min(lowest, visit(e.Column))
			case placed:
			default:
				lowest = min(lowest, depth[e.Column])
			}
		}
		if lowest == depth[f] {
			component := slices.Clone(stack[lowest-1:])
			stack = stack[:lowest-1]
			for _, member := range component {
				depth[member] = placed
			}
			components = append(components, component)
		}
		return lowest
	}
	for f := range s.Derivatives {
		if depth[f] == unseen {
			visit(f)
		}
	}
	return components
}

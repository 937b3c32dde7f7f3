package graph

// Givens returns what the scalars without terms are given as. Each has its position here in place of a scale.
func (s *Scalars) Givens() []Given { return s.givens }

// Restore puts together a graph that was condensed and stored. It can be replayed, but nothing can be added to it.
func Restore(network Network, scalars Scalars, givens []Given) *Graph {
	scalars.givens = givens
	return &Graph{Network: network, Table: &Table{scalars: scalars}}
}

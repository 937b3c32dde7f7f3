// Package recursion is grinder-ff for Go programs. It reduces Feynman integrals to a basis, exactly in the dimension d.
// HQET propagators are built in through four loops, and any other family may be loaded, with open invariants too.
//
// A calculation takes a few calls, the same that the command makes:
//
//   - [Parse] or [NewInput] gives an [Input]: lists of integrals and amplitudes, in built-in families or your own.
//   - [Input.Reduce] gives a [Table] of results over the basis.
//   - [Table.Expand] and [Table.Evaluate] give [Values]: series in ε, or numbers at one d.
//   - [Table.Write] and [Values.Write] write either in any of the [Formats].
//
// [Reduce] is a short cut for integrals that a program builds with package topologies.
//
// Which rule applies to an integral never depends on d. So a reduction walks the recursion once for all its
// integrals, compiles the record into straight-line programs, and replays those at many values of d modulo primes.
// Package reconstruct turns the values into rational functions, and confirms each of them against an evaluation of
// the record modulo another prime.
package recursion

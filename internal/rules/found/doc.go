// Package found finds the rules of a sector by itself, with no symbolic algebra.
//
// A rule is a list of integration-by-parts identities, each with a shift. To use it at an integral n, write those
// identities at n + shift, and look for weights under which every integral of n's sector that is harder than n
// cancels, while n does not. The same weights on the whole identities then give n in simpler integrals. If there are
// no such weights, the rule does not apply at n, and the next is tried. So a rule is only a hint, and cannot give a
// wrong relation. If none applies, a search near n finds a new one.
//
// Within a sector an integral is known by its depths: the dots on each line, and the power of each numerator. It is
// harder than another if its depths have the greater sum, then if its numerators have, and then by the depths in a
// fixed order of the lines, where the higher power or the fewer dots are the harder. Only finitely many integrals of a sector
// are simpler than a given one, and all other terms of an identity have fewer lines. So every step goes down a well-order, and the recursion ends.
package found

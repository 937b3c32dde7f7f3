// Package quadrature is only a test. It integrates random one- and two-loop families numerically, and holds the
// numbers against their reductions. Identities cannot see a wrong symmetry, a wrong zero or a wrong sign of i0,
// and numbers can. It reaches the reducer only through the public packages.
package quadrature

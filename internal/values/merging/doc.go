// Package merging takes the lines of an integral together one by one, until a Γ function is left. The method is that of
// Hidding and Usovitsch (arXiv:2206.14790). With A′ = A + x·D,
//
//	A^−a D^−b = Γ(a+b)/(Γ(a)·Γ(b)) ∫₀^∞ dx x^(b−1) A′^−(a+b).
//
// The integrals with A′ have a line fewer. They obey a differential equation in x, which is one level of a ladder, and its
// solution needs their masters at one number x. That is the same problem again.
//
// All lines are first written with −i0, as m² − q² − i0 is, so that a sum with positive weights has that side too.
// If F has a negative coefficient, a level on top leads from a Euclidean point to the one that is asked for.
package merging

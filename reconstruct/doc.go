// Package reconstruct recovers exact rational functions from their values modulo primes,
// with no bound on the degrees or on the size of the integers.
//
// [Functions] is for one variable, and takes four steps.
//
//  1. The survey finds each function's shape: its degrees and its poles. It is Thiele
//     interpolation at the first prime, where possible of one random combination of all the
//     functions.
//  2. An image is the coefficients modulo one prime. If [Options.Poles] explains a denominator,
//     the image is a polynomial interpolation, done for a block of functions at a time.
//     Otherwise it is Thiele interpolation again.
//  3. The lift joins the images by the Chinese remainder theorem, and finds the common
//     denominator of the coefficients by rational reconstruction.
//  4. The check compares the result with a value at a random point, modulo a prime that took no
//     part in the lift. A function that fails goes on to the next prime.
//
// An unlucky point or prime can give a wrong shape. The function then fails to fit it at a later
// prime, and is surveyed again. To get past the check, a wrong result must be congruent to the
// right one modulo the check's prime as well as the lift's, or agree with it at the random point:
// a chance of about its degree in 2⁶³.
//
// [MultivariateFunctions] has the same steps. Its survey finds the factors of the denominators on a
// few lines, with each function's powers of them and the degrees of its numerator. An image is then
// a polynomial interpolation, on one grid that all the functions share, or by Zippel's method where
// the terms are far fewer than the grid. Later primes ask only for what the first one found.
package reconstruct

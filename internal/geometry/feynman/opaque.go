package feynman

// An Opaque holds a value that only this module can reach. A public type is declared as an Opaque, and so
// has none of its methods. To reach the value, code converts it back, which takes the name of this package.
type Opaque[T any] struct{ value T }

// Hide wraps a value.
func Hide[T any](value T) Opaque[T] { return Opaque[T]{value} }

// Reveal undoes [Hide].
func Reveal[T any, O ~struct{ value T }](o O) T { return Opaque[T](o).value }

package lexer

import (
	"regexp"
	"sync"
)

// Pattern compiles an expression on its first use. Most runs need few of them, and a small run is over in milliseconds.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// Matcher is [Pattern] for an expression that is only tested.
func Matcher(expression string) func(text string) bool {
	compiled := Pattern(expression)
	return func(text string) bool { return compiled().MatchString(text) }
}

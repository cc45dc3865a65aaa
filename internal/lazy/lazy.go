// Package lazy puts off work that most runs of the program never need, to keep its start quick.
package lazy

import (
	"regexp"
	"sync"
)

// Pattern returns a regular expression, which it compiles on first use.
type Pattern func() *regexp.Regexp

// Regexp is [regexp.MustCompile] put off.
func Regexp(expression string) Pattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

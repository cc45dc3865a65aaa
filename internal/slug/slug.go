// Package slug makes file names from users' text.
package slug

import (
	"regexp"
	"strings"
)

var unsafe = regexp.MustCompile(`[^a-z0-9.]+`)

// Of reduces a text to a short name that is safe on any system. Stored runs are
// found by such names, so the rule must not change.
func Of(text string) string {
	const longest = 70
	name := strings.Trim(unsafe.ReplaceAllString(strings.ToLower(text), "-"), "-.")
	return name[:min(len(name), longest)]
}

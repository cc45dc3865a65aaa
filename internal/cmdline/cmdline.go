// Package cmdline reads a command line without a shell.
package cmdline

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"unicode"
)

// Split breaks a line into words at spaces. Quotes group words, and a backslash
// outside single quotes escapes the next character, except on Windows, where it
// is part of paths. Nothing else is special.
func Split(line string) (words []string, err error) {
	var word strings.Builder
	var quote rune
	inWord, escaped := false, false
	for _, c := range line {
		switch {
		case escaped:
			if quote == '"' && c != '"' && c != '\\' {
				word.WriteRune('\\')
			}
			word.WriteRune(c)
			escaped = false
		case c == '\\' && quote != '\'' && runtime.GOOS != "windows":
			inWord, escaped = true, true
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '\'' || c == '"'):
			inWord, quote = true, c
		case quote != 0 || !unicode.IsSpace(c):
			word.WriteRune(c)
			inWord = true
		case inWord:
			words, inWord = append(words, word.String()), false
			word.Reset()
		}
	}
	if inWord {
		words = append(words, word.String())
	}
	switch {
	case quote != 0 || escaped:
		return nil, fmt.Errorf("the command %q ends inside a quote or after a backslash", line)
	case len(words) == 0:
		return nil, errors.New("the command is empty")
	}
	return words, nil
}

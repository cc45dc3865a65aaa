// Package child runs users' optimisers and simulators as child processes, over
// the JSON-lines protocol of docs/protocol.md.
package child

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"
	"unicode"
)

// Command is a program to run, without a shell.
type Command struct {
	Words   []string
	Dir     string        // "" is the working directory
	Timeout time.Duration // for each answer
}

// Parse splits a command line and checks that its program exists.
func Parse(line, dir string, timeout time.Duration) (Command, error) {
	words, err := Split(line)
	if err != nil {
		return Command{}, err
	}
	program, err := findProgram(words[0], dir)
	if err != nil && len(words) == 1 {
		// exec:'a b' keeps its quotes where no shell has removed them, as in a TOML file.
		if inner, innerErr := Split(words[0]); innerErr == nil && len(inner) > 1 {
			words = inner
			program, err = findProgram(words[0], dir)
		}
	}
	if err != nil {
		return Command{}, fmt.Errorf("the command %q cannot be run: %w", line, err)
	}
	words[0] = program
	return Command{words, dir, timeout}, nil
}

func findProgram(name, dir string) (string, error) {
	if filepath.Base(name) != name && !filepath.IsAbs(name) {
		absolute, err := filepath.Abs(filepath.Join(dir, name))
		if err != nil {
			return "", err
		}
		name = absolute
	}
	return exec.LookPath(name)
}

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

// Package child speaks the protocol of docs/protocol.md with users' optimisers
// and simulators: with those that it starts, and with one that started the testbed.
package child

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/zogrid/zogrid/internal/cmdline"
)

// Command is a program to run, without a shell.
type Command struct {
	Words   []string
	Dir     string        // "" is the working directory
	Timeout time.Duration // for each message of an optimiser, and each point of a simulator
}

// Parse splits a command line and checks that its program exists.
func Parse(line, dir string, timeout time.Duration) (Command, error) {
	words, err := cmdline.Split(line)
	if err != nil {
		return Command{}, err
	}
	program, err := findProgram(words[0], dir)
	if err != nil && len(words) == 1 {
		// exec:'a b' keeps its quotes where no shell has removed them, as in a TOML file.
		if inner, innerErr := cmdline.Split(words[0]); innerErr == nil && len(inner) > 1 {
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

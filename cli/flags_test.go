package cli

import (
	"flag"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func flagsOf(cmd command) *flag.FlagSet {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	cmd.define(flags)
	return flags
}

func TestFlagsMeanTheSameEverywhere(t *testing.T) {
	usages := map[string]string{}
	for _, cmd := range commands() {
		flagsOf(cmd).VisitAll(func(f *flag.Flag) {
			meaning, _, _ := strings.Cut(f.Usage, " (default")
			if first, seen := usages[f.Name]; seen && cmd.name+f.Name != "tuneruns" {
				require.Equal(t, first, meaning, "-%s of %s", f.Name, cmd.name)
			} else if !seen {
				usages[f.Name] = meaning
			}
		})
	}
}

func TestEveryHelpHasAnExampleWithItsOwnFlags(t *testing.T) {
	for _, cmd := range commands() {
		flags := flagsOf(cmd)
		help := cmd.help(flags)
		require.Contains(t, help, "Example:\n  testbed ")
		require.NotContains(t, help, "panic")
		example, _, _ := strings.Cut(cmd.example, "\n")
		for word := range strings.FieldsSeq(example) {
			if name, isFlag := strings.CutPrefix(word, "-"); isFlag {
				require.NotNil(t, flags.Lookup(name), "%s of %s", word, cmd.name)
			}
		}
	}
}

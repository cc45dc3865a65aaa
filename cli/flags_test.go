package cli

import (
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestFlagsMeanTheSameEverywhere(t *testing.T) {
	ownMeanings := []string{"tune -runs", "report -alg", "report -label"}
	usages := map[string]string{}
	for _, cmd := range commands() {
		flagsOf(cmd).VisitAll(func(f *flag.Flag) {
			meaning, _, _ := strings.Cut(f.Usage, " (default")
			if first, seen := usages[f.Name]; seen && !slices.Contains(ownMeanings, cmd.name+" -"+f.Name) {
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

func TestTheFirstHelpIsShortAndLeadsToEveryFlag(t *testing.T) {
	require.LessOrEqual(t, strings.Count(shortHelp(), "\n"), 40)
	flags, pages := flagsOf(compareCommand), ""
	for _, name := range topicNames() {
		require.Contains(t, shortHelp(), name)
		pages += topicHelp(name)
	}
	flags.VisitAll(func(f *flag.Flag) { require.Contains(t, pages, "\n  -"+f.Name+" ") })
	for _, word := range regexp.MustCompile(` -[a-z][a-z-]+`).FindAllString(shortHelp()+pages, -1) {
		require.NotNil(t, flags.Lookup(word[2:]), word)
	}
}

func TestProgressLine(t *testing.T) {
	require.Equal(t, " 25% [#######                       ] 20s, 1m0s left", progressLine(0.25, 20*time.Second))
	require.NotContains(t, progressLine(0, time.Second), "left")
}

package cli

import (
	"flag"
	"fmt"
	"slices"
	"strings"
)

const frontPage = `testbed runs black-box optimisation methods on power grids, and compares them.

Usage:
  testbed [COMMAND] [flags]

Commands; run is the default, and each has its own -h:
%s
Examples:
  testbed -case 141 -alg zobceg
  testbed compare -alg zobceg,zosqp -case 33,141 -runs 20 -out results/first
  testbed compare -alg droop,ofo -scenario solar -profile cloudy -delay 0,2s,5s
  testbed report results/first

Common flags:
  -case case       a built-in feeder such as 33 or 141, or a file of your own
  -scenario name   the problem on it: penalized, voltage, solar, der
  -alg method      a name from "testbed list", or exec:'COMMAND' for your own
  -profile day     makes the grid move: clear, cloudy, evening, or a file
  -budget queries  the length of a run
  -runs number     runs per method, with consecutive seeds
  -out folder      stores the runs; the same command again resumes
  -json            prints JSON instead of tables

"testbed help TOPIC" has the other flags. The topics are
  %s.
`

func shortHelp() string {
	var list strings.Builder
	for _, cmd := range commands() {
		fmt.Fprintf(&list, "  %-10s %s\n", cmd.name, cmd.summary)
	}
	return fmt.Sprintf(frontPage, list.String(), strings.Join(topicNames(), ", "))
}

// help lists all of a command's flags: its own first, and then the others by topic.
func (cmd command) help(flags *flag.FlagSet) string {
	text := fmt.Sprintf("%s\n\nUsage:\n  %s\n\nExample:\n  %s\n", cmd.summary,
		strings.TrimSpace("testbed "+cmd.name+" [flags] "+cmd.operands), cmd.example)
	var own []string
	flags.VisitAll(func(each *flag.Flag) { own = append(own, each.Name) })
	takesLists := flags.Lookup("noise") != nil && cmd.name != "serve"
	if flags.Lookup("budget") == nil && flags.Lookup("alg") == nil {
		return text + flagSection("Flags", flags, own, false)
	}
	var shared string
	for _, t := range topics {
		names := slices.DeleteFunc(t.flagNames(), func(name string) bool { return !slices.Contains(own, name) })
		own = slices.DeleteFunc(own, func(name string) bool { return slices.Contains(names, name) })
		shared += flagSection(t.heading, flags, names, takesLists)
	}
	return text + flagSection("Flags of "+cmd.name, flags, own, false) + shared
}

// flagSection is empty without names.
func flagSection(heading string, flags *flag.FlagSet, names []string, takesLists bool) string {
	if len(names) == 0 {
		return ""
	}
	text := "\n" + heading + ":\n"
	for _, name := range names {
		unit, usage := flag.UnquoteUsage(flags.Lookup(name))
		if option, isOption := optionNamed(name); isOption {
			if unit = option.Unit; option.TakesList() && takesLists {
				unit += ",..."
			}
		}
		text += helpEntry(strings.TrimSpace("-"+name+" "+unit), usage)
	}
	return text
}

// helpEntry sets a term beside its meaning, which is wrapped.
func helpEntry(term, meaning string) string {
	const margin, width = 26, 100
	var text strings.Builder
	line := fmt.Sprintf("  %-*s ", margin-3, term)
	for word := range strings.FieldsSeq(meaning) {
		if len(line)+len(word) >= width {
			text.WriteString(line + "\n")
			line = strings.Repeat(" ", margin)
		}
		line += " " + word
	}
	return text.String() + line + "\n"
}

// explainUnknownFlag adds the commands that do take a flag.
func explainUnknownFlag(err error) error {
	name, isUnknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	var takers []string
	for _, cmd := range commands() {
		if isUnknown && flagsOf(cmd).Lookup(name) != nil {
			takers = append(takers, cmd.name)
		}
	}
	if takers == nil {
		return err
	}
	return fmt.Errorf("%w; it is a flag of %s", err, strings.Join(takers, ", "))
}

func flagsOf(cmd command) *flag.FlagSet {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	cmd.define(flags)
	return flags
}

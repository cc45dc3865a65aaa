package cli

import (
	"flag"
	"fmt"
	"slices"
	"strings"
)

type flagGroup struct {
	heading string
	names   []string
}

// flagGroups orders the flags in the help. Those that it does not name end the last group.
var flagGroups = []flagGroup{
	{"Problem", strings.Fields("track list case kv loads no-controls scenario instance instance-seed curtail target vmin vmax noise blackbox shared-blackbox")},
	{"Problem, live", strings.Fields("profile interval price from to time-column load-column solar-column spacing load-peak solar-peak")},
	{"Method", strings.Fields("alg label step dual-step balance radius shrink block dual-block dual-cap average prox prox-queries param")},
	{"Run", strings.Fields("budget runs seed out json workers")},
}

func (cmd command) help(flags *flag.FlagSet) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s\n\nUsage:\n  %s\n\nExample:\n  %s\n", cmd.summary,
		strings.TrimSpace("testbed "+cmd.name+" [flags] "+cmd.operands), cmd.example)
	if cmd.name == "run" {
		text.WriteString("\nCommands, each with its own -h; run is the default:\n")
		for _, other := range commands() {
			fmt.Fprintf(&text, "  %-10s %s\n", other.name, other.summary)
		}
	}
	for _, group := range groupsOf(flags) {
		fmt.Fprintf(&text, "\n%s:\n", group.heading)
		for _, name := range group.names {
			// Package flag prints a set in the order of the alphabet, so each gets its own.
			single, each := flag.NewFlagSet("", flag.ContinueOnError), flags.Lookup(name)
			single.SetOutput(&text)
			single.Var(each.Value, name, each.Usage)
			single.PrintDefaults()
		}
	}
	return text.String()
}

// groupsOf leaves a command that runs no experiment with one plain list.
func groupsOf(flags *flag.FlagSet) (groups []flagGroup) {
	var rest []string
	flags.VisitAll(func(each *flag.Flag) { rest = append(rest, each.Name) })
	layout := flagGroups
	if flags.Lookup("budget") == nil && flags.Lookup("alg") == nil {
		layout = []flagGroup{{"Flags", flagGroups[0].names}}
	}
	for i, group := range layout {
		var names []string
		for _, name := range group.names {
			if at := slices.Index(rest, name); at >= 0 {
				names, rest = append(names, name), slices.Delete(rest, at, at+1)
			}
		}
		if i == len(layout)-1 {
			names = append(names, rest...)
		}
		if names != nil {
			groups = append(groups, flagGroup{group.heading, names})
		}
	}
	return groups
}

package cli

import (
	"fmt"
	"strings"

	"github.com/zogrid/zogrid/experiment"
)

// topic is a page of "testbed help". It lists the options that are declared with its name.
type topic struct {
	name, heading, intro, example string
	// others are flags of compare that belong here, and are no option of an experiment.
	others string
}

var topics = []topic{
	{
		name: "cases", heading: "The grid",
		intro:   "A case is a grid with its loads. Some are built in, and any other is read from a file.",
		example: "testbed -case lines.csv -loads loads.csv -kv 11",
	},
	{
		name: "problems", heading: "The problem",
		intro:   "A scenario says what is controlled on a grid, at what cost and within which limits.\nAn instance is one draw of its costs.",
		example: "testbed -case 33 -scenario voltage -instance-seed 2 -vmin 0.95",
	},
	{
		name: "live", heading: "A grid that moves",
		intro:   "With a profile, loads and sun move through a day. Each query is applied to the grid,\nand a run is scored by its regret: how much more the day cost than the optimum.",
		example: "testbed -case 33 -scenario solar -alg droop -profile cloudy -day-seed 1-5",
	},
	{
		name: "profiles", heading: "A profile from a file",
		intro:   "A profile's file has columns of times, loads and solar output. These flags are for one\nwhose columns or units cannot be told from its header.",
		example: "testbed -scenario solar -alg droop -profile site.csv -solar-column GHI -solar-peak 1000",
	},
	{
		name: "conditions", heading: "Conditions",
		intro:   "Conditions make a problem harder for the method; the score is always of the true grid.\nThey combine freely. Delay, dropout, meters and switch need a profile.",
		example: "testbed compare -alg droop,ofo -case 33 -scenario solar -profile cloudy -delay 0,2s,5s",
	},
	{
		name: "methods", heading: "The method",
		intro:   "\"testbed list\" names the methods. A setting that is not given is tuned or derived.",
		example: "testbed -alg zobceg -block 10 -step '0.01/sqrt(k+1)'",
		others:  "alg label step dual-step balance radius shrink block dual-block dual-cap average prox prox-queries param",
	},
	{
		name: "runs", heading: "Runs and results",
		intro:   "A run is one method on one problem from one seed. The same seed gives the same numbers.",
		example: "testbed compare -alg zobceg,zosqp -runs 20 -out results/first",
		others:  "out json export workers retry-failed shard file-dir",
	},
	{
		name: "outside", heading: "Outside programs",
		intro:   "A program in any language can be the method (-alg exec:COMMAND) or the problem (-blackbox).\ndocs/protocol.md says what it reads and writes.",
		example: "testbed -alg zosqp -blackbox 'python3 simulator.py' -timeout 30s",
	},
}

const keysTopic = "keys"

func topicNames() (names []string) {
	for _, t := range topics {
		names = append(names, t.name)
	}
	return append(names, keysTopic)
}

func (t topic) flagNames() (names []string) {
	for _, option := range experiment.SpecOptions() {
		if option.Topic == t.name {
			names = append(names, option.Name)
		}
	}
	return append(names, strings.Fields(t.others)...)
}

// topicHelp returns "" for a name that is no topic's.
func topicHelp(name string) string {
	for _, t := range topics {
		if t.name == name {
			return fmt.Sprintf("%s\n\nExample:\n  %s\n%s", t.intro, t.example, flagSection("Flags; ,... takes a list", flagsOf(compareCommand), t.flagNames(), true))
		}
	}
	if name != keysTopic {
		return ""
	}
	text := "An experiment file is TOML, with a key for each of these flags. A key in seconds takes a number.\n" +
		"A Python keyword is the flag's name, with _ for -.\n\nExample:\n  testbed compare study.toml -runs 5\n\nKeys:\n"
	for _, option := range experiment.SpecOptions() {
		key := option.Key()
		if option.TakesList() {
			key += " = [...]"
		}
		text += helpEntry(key, "-"+option.Name)
	}
	return text + helpEntry("[[method]]", "one for each method, with name, label, the settings of \"testbed help methods\" (with _ for -), params = { name = number }, and a table sweep of lists")
}

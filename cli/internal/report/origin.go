package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/zogrid/zogrid/experiment"
)

// origin says which release made some results, and from which seeds.
func origin(results *experiment.Results) string {
	versions := []string{results.Version}
	var runSeeds, instanceSeeds, daySeeds []uint64
	for _, run := range results.Runs {
		versions, runSeeds = append(versions, run.Version), append(runSeeds, run.Seed)
	}
	for _, p := range results.Problems {
		var seed uint64
		if _, err := fmt.Sscanf(p.Instance, "seed %d", &seed); err == nil {
			instanceSeeds = append(instanceSeeds, seed)
		}
		if p.DaySeed != nil {
			daySeeds = append(daySeeds, *p.DaySeed)
		}
	}
	slices.Sort(versions)
	return fmt.Sprintf("%s, made by zogrid %s.%s%s%s", counted(len(results.Runs), "run"), strings.Join(slices.Compact(versions), " and "),
		seedsText("Run", runSeeds), seedsText("Instance", instanceSeeds), seedsText("Day", daySeeds))
}

// AddCommand states the arguments of a command that is needed to repeat the report, quoted for a shell.
func (d *Document) AddCommand(arguments []string) {
	line := "testbed"
	for _, word := range arguments {
		plain := word != "" && !strings.ContainsFunc(word, func(c rune) bool {
			return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("-_.,/:=%+@", c)
		})
		line += " " + pick(plain, word, "'"+strings.ReplaceAll(oneLine(word), "'", `'\''`)+"'")
	}
	if len(arguments) > 0 && !slices.Contains(d.commands, line) {
		d.commands = append(d.commands, line)
	}
}

// seedsText lists seeds as the flags take them, such as 1-20,25.
func seedsText(kind string, seeds []uint64) string {
	slices.Sort(seeds)
	seeds = slices.Compact(seeds)
	var ranges []string
	for first, i := 0, 0; i < len(seeds); i++ {
		if i == len(seeds)-1 || seeds[i+1] != seeds[i]+1 {
			ranges, first = append(ranges, pick(first < i, fmt.Sprint(seeds[first], "-"), "")+fmt.Sprint(seeds[i])), i+1
		}
	}
	return pick(ranges == nil, "", fmt.Sprintf(" %s %s: %s.", kind, pick(len(seeds) == 1, "seed", "seeds"), strings.Join(ranges, ",")))
}

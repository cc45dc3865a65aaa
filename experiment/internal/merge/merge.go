// Package merge joins stored experiments for one report.
package merge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/store"
	"github.com/zogrid/zogrid/internal/slug"
)

// contribution is what one stored experiment has of one method on one problem.
type contribution struct {
	from   *store.Stored
	entry  records.Entry
	budget int
	runs   []records.Run
}

// sharedProblem is a problem with all that was run on it.
type sharedProblem struct {
	records.Problem
	roots         []string
	contributions []contribution
	runs          []records.Run
}

// Merge joins experiments. Methods that ran on the same problem come into one
// group, and a method's seeds are pooled. Methods that share only their label are
// told apart by their folders. The notes say how the problems differ that were
// kept apart. The result is for reports: it has no seeds or fingerprint of its own.
func Merge(all []store.Stored) (merged *records.Results, notes []string) {
	if len(all) == 1 {
		return all[0].Results, nil
	}
	merged = &records.Results{}
	var titles, roots []string
	for _, stored := range all {
		merged.Format, merged.Version = max(merged.Format, stored.Format), cmp.Or(merged.Version, stored.Version)
		titles, roots = appendNew(titles, stored.Title), appendNew(roots, stored.Root)
		for _, name := range stored.Missing {
			merged.Missing = append(merged.Missing, stored.Dir+": "+name)
		}
	}
	merged.Title = strings.Join(titles, "; ")

	problems := shareProblems(all)
	notes = separateNamesakes(problems)
	for _, problem := range problems {
		problem.pool()
		first, last := problem.contributions[0].from, problem.contributions[len(problem.contributions)-1].from
		if problem.Scenario == records.SimulatorScenario && first != last {
			notes = appendNew(notes, fmt.Sprintf("%s and %s are merged on the command %q alone: check that it ran the same simulator in both", first.Dir, last.Dir, problem.Instance))
		}
	}
	groups := regroup(problems)
	for _, group := range groups {
		for i, problem := range group {
			if problem.ID = slug.Of(problem.Group); len(group) > 1 {
				problem.ID += fmt.Sprintf("-%d", i+1)
			}
			merged.Problems = append(merged.Problems, problem.Problem)
			for _, run := range problem.runs {
				run.Problem = problem.ID
				merged.Runs = append(merged.Runs, run)
			}
		}
	}
	return merged, append(notes, explainApart(groups, roots)...)
}

func appendNew(list []string, item string) []string {
	if item == "" || slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func shareProblems(all []store.Stored) (problems []*sharedProblem) {
	known := map[string]*sharedProblem{}
	for i, stored := range all {
		runs := map[[2]string][]records.Run{}
		for _, run := range stored.Runs {
			runs[[2]string{run.Problem, run.Label}] = append(runs[[2]string{run.Problem, run.Label}], run)
		}
		for _, p := range stored.Problems {
			key := fmt.Sprintln(p.Scenario, p.CaseHash, p.InstanceHash, p.Under(), p.Variables, p.Constraints)
			if p.Scenario == records.SimulatorScenario || p.InstanceHash == "" {
				key += p.Instance + optimumText(&p)
			}
			for known[key] != nil && records.Rescored(&known[key].Problem, &p) != "" {
				key += "rescored"
			}
			if known[key] == nil {
				known[key] = &sharedProblem{Problem: p}
				problems = append(problems, known[key])
			}
			shared := known[key]
			shared.roots, shared.Budget = appendNew(shared.roots, stored.Root), max(shared.Budget, p.Budget)
			for _, entry := range p.Entries {
				records.Tell(&entry, entry.Knows())
				shared.contributions = append(shared.contributions, contribution{&all[i], entry, p.Budget, runs[[2]string{p.ID, entry.Label}]})
			}
		}
	}
	return problems
}

// pool makes the problem's entries and runs of its contributions, with each seed once.
func (p *sharedProblem) pool() {
	mixedBudgets := slices.ContainsFunc(p.contributions, func(c contribution) bool { return c.budget != p.Budget })
	byLabel := map[string][]records.Run{}
	p.Entries = nil
	for _, c := range p.contributions {
		if mixedBudgets {
			c.entry.Label, c.entry.Budget = fmt.Sprintf("%s, budget %d", c.entry.Label, c.budget), c.budget
		}
		if !slices.ContainsFunc(p.Entries, func(e records.Entry) bool { return e.Label == c.entry.Label }) {
			p.Entries = append(p.Entries, c.entry)
		}
		for _, run := range c.runs {
			run.Label, run.Budget = c.entry.Label, c.entry.Budget
			byLabel[run.Label] = append(byLabel[run.Label], run)
		}
	}
	for _, entry := range p.Entries {
		runs := byLabel[entry.Label]
		slices.SortStableFunc(runs, func(a, b records.Run) int { return cmp.Compare(a.Seed, b.Seed) })
		p.runs = append(p.runs, slices.CompactFunc(runs, func(a, b records.Run) bool { return a.Seed == b.Seed })...)
	}
}

// regroup pools the instances that the same people ran the same methods on, and gives each group its own name.
func regroup(problems []*sharedProblem) (groups [][]*sharedProblem) {
	labels := func(p *sharedProblem) (all []string) {
		for _, entry := range p.Entries {
			all = append(all, entry.Label)
		}
		slices.Sort(all)
		return all
	}
	for _, p := range problems {
		at := slices.IndexFunc(groups, func(group []*sharedProblem) bool {
			first := group[0]
			return first.Group == p.Group && first.Budget == p.Budget && slices.Equal(first.roots, p.roots) && slices.Equal(labels(first), labels(p)) &&
				differencesBeyondInstance(&first.Problem, &p.Problem) == nil &&
				!slices.ContainsFunc(group, func(other *sharedProblem) bool { return other.Instance == p.Instance })
		})
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], p)
	}
	uses, taken := map[string]int{}, map[string]bool{}
	for _, group := range groups {
		uses[group[0].Group]++
	}
	for _, group := range groups {
		base := group[0].Group
		if uses[base] > 1 {
			base += " [" + strings.Join(group[0].roots, ", ") + "]"
		}
		name := base
		for n := 2; taken[slug.Of(name)]; n++ {
			name = fmt.Sprintf("%d: %s", n, base) // in front, where a file's name keeps it
		}
		taken[slug.Of(name)] = true
		for _, p := range group {
			p.Group = name
		}
	}
	return groups
}

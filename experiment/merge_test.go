package experiment_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/scenarios"
)

// storeIn runs a small experiment, by default on two users, into a folder below the working one.
func storeIn(t *testing.T, dir string, spec experiment.Spec, methods ...string) {
	t.Helper()
	for _, name := range methods {
		spec.Methods = append(spec.Methods, experiment.MethodSpec{Name: name})
	}
	if spec.Scenarios == nil {
		spec.Scenarios = []string{"two-user"}
	}
	if spec.Budget == 0 {
		spec.Budget = 60
	}
	plan, err := experiment.Prepare(t.Context(), spec)
	require.NoError(t, err)
	_, err = plan.Execute(t.Context(), experiment.Options{Dir: dir})
	require.NoError(t, err)
}

// merged describes each group as "name: label seed seed; label seed".
func merged(t *testing.T, roots ...string) (groups []string, notes string) {
	t.Helper()
	all, err := experiment.LoadAll(roots...)
	require.NoError(t, err)
	results, lines := experiment.Merge(all)
	for _, group := range results.Groups() {
		var methods []string
		for _, series := range group.Methods {
			text := series.Label
			for _, run := range series.Runs {
				text += fmt.Sprint(" ", run.Seed)
			}
			methods = append(methods, text)
		}
		groups = append(groups, filepath.ToSlash(group.Name+": "+strings.Join(methods, "; ")))
	}
	return groups, strings.Join(lines, "\n")
}

func TestMergeJoinsMethodsAndCountsEachSeedOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	storeIn(t, "ann", experiment.Spec{Seed: 1, Runs: 2}, "zobceg", "zosqp")
	storeIn(t, "bo", experiment.Spec{Seed: 2, Runs: 2}, "zoeg", "zobceg")
	groups, notes := merged(t, "ann", "bo", "./ann")
	require.Equal(t, []string{"two-user: zobceg 1 2 3; zosqp 1 2; zoeg 2 3"}, groups)
	require.Empty(t, notes)

	storeIn(t, "short", experiment.Spec{Seed: 1, Budget: 30}, "zobceg")
	groups, _ = merged(t, "ann", "short")
	require.Equal(t, []string{"two-user: zobceg, budget 60 1 2; zosqp, budget 60 1 2; zobceg, budget 30 1"}, groups)
}

func TestMergeKeepsNamesakesApart(t *testing.T) {
	t.Chdir(t.TempDir())
	// Two people's programs of one name cannot be told apart but by their results.
	program := func(share float64) []experiment.MethodSpec {
		return []experiment.MethodSpec{{Method: &algorithms.Method{Name: "mine", Run: func(o *algorithms.Oracle, p algorithms.Point, _ algorithms.Settings) error {
			p.X[0] *= share
			return o.Recommend(p.X, p.Y)
		}}}}
	}
	storeIn(t, "ann", experiment.Spec{Seed: 1, Methods: program(0.5)}, "zobceg")
	storeIn(t, "bo", experiment.Spec{Seed: 1, Methods: program(0.25)})
	storeIn(t, "cy", experiment.Spec{Seed: 7, Methods: []experiment.MethodSpec{{Name: "zobceg", Settings: algorithms.Settings{Block: 1}}}})
	groups, notes := merged(t, "ann", "bo", "cy")
	require.Equal(t, []string{"two-user: mine [ann] 1; zobceg [ann] 1; mine [bo] 1; zobceg [cy] 7"}, groups)
	require.Contains(t, notes, "mine has other settings, code or results in bo than in ann")
}

func TestMergeNamesTheDifference(t *testing.T) {
	t.Chdir(t.TempDir())
	base := experiment.Spec{Scenarios: []string{"voltage"}, Cases: []string{"33"}, Seed: 1, Budget: 5}
	storeIn(t, "base", base, "zobceg")
	for want, change := range map[string]func(*experiment.Spec){
		"scenario (penalized, not voltage)":                       func(s *experiment.Spec) { s.Scenarios = []string{"penalized"} },
		"case (case69, not case33)":                               func(s *experiment.Spec) { s.Cases = []string{"69"} },
		"instance (seed 2, not seed 1)":                           func(s *experiment.Spec) { s.InstanceSeeds = []uint64{2} },
		"noise (0.01, not 0)":                                     func(s *experiment.Spec) { s.Noise = []float64{0.01} },
		"target (3000 kW, not 3447.5":                             func(s *experiment.Spec) { s.TargetKW = new(3000.0) },
		"voltage band (0.95 to 1.04 p.u., not 0.96 to 1.04 p.u.)": func(s *experiment.Spec) { s.VMinPU = new(0.95) },
		"profile (evening, not none)":                             func(s *experiment.Spec) { s.Profile = demand.ProfileSource{Name: "evening"} },
	} {
		spec := base
		change(&spec)
		storeIn(t, "other", spec, "zobceg")
		groups, notes := merged(t, "base", "other")
		require.Len(t, groups, 2, want)
		require.Contains(t, notes, "is not merged with other, whose nearest problem has a different "+want)
		require.NotContains(t, notes, "\n", "it is said once")
		require.NoError(t, os.RemoveAll("other"))
	}
}

func TestMergePoolsTheRunsBelowAFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	run := func(dir string, instance, seed uint64, method string) {
		storeIn(t, filepath.Join("notebook", dir), experiment.Spec{Scenarios: []string{"convex"}, InstanceSeeds: []uint64{instance}, Seed: seed}, method)
	}
	run("a", 1, 7, "zoeg")
	run("b", 1, 2, "zoeg")
	run("deep/c", 2, 1, "zoeg")
	run(".draft", 1, 9, "zoeg")
	groups, notes := merged(t, "notebook")
	require.Equal(t, []string{"convex: zoeg 2 7 1"}, groups)
	require.Empty(t, notes)

	run("d", 2, 1, "zogda")
	groups, _ = merged(t, "notebook")
	require.Equal(t, []string{"convex [notebook]: zoeg 2 7", "2: convex [notebook]: zogda 1; zoeg 1"}, groups, "methods are compared on the same instances only")

	_, err := experiment.LoadAll("notebook", "nowhere")
	require.ErrorContains(t, err, "nowhere holds no experiment")
}

func TestTheFirstReleasesResultsMergeWithTodays(t *testing.T) {
	old, err := experiment.LoadAll(filepath.Join("testdata", "format1"))
	require.NoError(t, err)
	at := slices.IndexFunc(old[0].Problems, func(p experiment.Problem) bool { return p.Scenario == "two-user" })
	problem, dir := old[0].Problems[at], t.TempDir()
	storeIn(t, dir, experiment.Spec{Noise: []float64{problem.Noise}, Budget: problem.Budget, Seed: 1}, "spsa")
	groups, _ := merged(t, old[0].Root, dir)
	require.Len(t, groups, len(old[0].Groups()))
	require.Regexp(t, "(?m)^two-user.*; spsa 1$", strings.Join(groups, "\n"))
}

func TestMergingOnASimulatorsCommandWarns(t *testing.T) {
	folder := func(name string, optimum float64) experiment.Stored {
		return experiment.Stored{Root: name, Dir: name, Results: &experiment.Results{Manifest: experiment.Manifest{Problems: []experiment.Problem{{
			Group: "blackbox", Scenario: "blackbox", Instance: "python3 sim.py", Budget: 10,
			Reference: &scenarios.Reference{Objective: optimum}, Entries: []experiment.Entry{{Algorithm: "zoeg", Label: "zoeg"}},
		}}}}}
	}
	results, notes := experiment.Merge([]experiment.Stored{folder("ann", 1), folder("bo", 1)})
	require.Len(t, results.Problems, 1)
	require.Equal(t, []string{`ann and bo are merged on the command "python3 sim.py" alone: check that it ran the same simulator in both`}, notes)
	results, notes = experiment.Merge([]experiment.Stored{folder("ann", 1), folder("bo", 2)})
	require.Len(t, results.Problems, 2)
	require.Contains(t, notes[0], "a different optimum (2, not 1)")
}

func TestMergeSplitsRevisionsOnlyWhereTheyChangeTheNumbers(t *testing.T) {
	t.Chdir(t.TempDir())
	for scenario, rows := range map[string]int{"convex": 1, "two-user": 2} { // the first has tuned settings
		storeIn(t, scenario+"/a", experiment.Spec{Scenarios: []string{scenario}, Seed: 1}, "zobceg")
		storeIn(t, scenario+"/b", experiment.Spec{Scenarios: []string{scenario}, Seed: 2}, "zobceg")
		all, err := experiment.LoadAll(scenario)
		require.NoError(t, err)
		all[1].Problems[0].Entries[0].DefaultsRevision++
		all[1].Runs[0].DefaultsRevision++
		results, _ := experiment.Merge(all)
		require.Len(t, results.Groups()[0].Methods, rows, scenario)
		all[1].Problems[0].Entries[0].Revision++
		results, _ = experiment.Merge(all)
		require.Len(t, results.Groups()[0].Methods, 2, scenario)
	}
}

package export

import (
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/scenarios"
)

// Every row begins with these. The others depend on the problem.
var (
	runColumns  = []string{"problem", "method", "seed"}
	stepColumns = []string{"step", "time_s", "objective", "violation", "optimum"}
)

// columns are those of all the problems in a file. A row is empty in those that its problem lacks.
type columns struct {
	names []string
	// places has the column of each of a scenario's values: variables, measurements, controls, then constraints.
	places map[*scenarios.Scenario][]int
}

func newColumns(on []*scenarios.Scenario) *columns {
	c := &columns{names: slices.Concat(runColumns, stepColumns), places: map[*scenarios.Scenario][]int{}}
	// A column is known by its kind too, and a name that is taken gets a number.
	type key struct {
		kind, repeat int
		name         string
	}
	placeOf, taken := map[key]int{}, map[string]bool{}
	for _, name := range c.names {
		taken[name] = true
	}
	for kind, namesOf := range []func(*scenarios.Scenario) []string{variables, measurements, controls, constraints} {
		done := map[*scenarios.Scenario]bool{}
		for _, s := range on {
			if done[s] {
				continue
			}
			done[s] = true
			repeats := map[string]int{}
			for _, name := range namesOf(s) {
				k := key{kind, repeats[name], name}
				if repeats[name]++; placeOf[k] == 0 {
					for n := 2; taken[name]; n++ {
						name = fmt.Sprintf("%s (%d)", k.name, n)
					}
					placeOf[k], taken[name], c.names = len(c.names), true, append(c.names, name)
				}
				c.places[s] = append(c.places[s], placeOf[k])
			}
		}
	}
	return c
}

func variables(s *scenarios.Scenario) []string {
	return numbered(len(s.Problem.Lower), s.Problem.Names.Variable)
}

func measurements(s *scenarios.Scenario) []string {
	if s.Problem.Structure == nil {
		return nil
	}
	return numbered(s.Problem.Structure.Measurements, s.Problem.Names.Measurement)
}

func controls(s *scenarios.Scenario) (names []string) {
	if s.Plant == nil || s.Plant.Grid == nil {
		return nil
	}
	for _, control := range s.Plant.Grid.Controls {
		if control.Capacitor {
			names = append(names, "steps of "+control.Name)
		} else {
			names = append(names, "tap of "+control.Name)
		}
	}
	return names
}

func constraints(s *scenarios.Scenario) []string {
	return numbered(s.Problem.Constraints, func(j int) string {
		name := s.Problem.Names.Constraint(j)
		if slices.Contains(s.Problem.Names.Measurements, name) {
			return "limit on " + name
		}
		return name
	})
}

func numbered(count int, name func(int) string) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = name(i)
	}
	return names
}

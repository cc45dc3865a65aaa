package suite

// Papers cite what is in this file, so none of it may change. A new suite goes beside the others.

// StaticBudget is the queries of each static run.
const StaticBudget = 20000

const (
	instances = 3
	liveSteps = 14400
)

// zogrid1 has the textbook problems, behind an ideal link.
func zogrid1() Suite {
	s := Suite{Name: "zogrid-1", shipped: "builtin"}
	for _, p := range []Problem{{Track: "exact"}, {Track: "noisy", Noise: 0.001}} {
		s.Tracks = append(s.Tracks, Track{Name: p.Track, RankedBy: Queries, Yardstick: "zobceg"})
		p.Scenario, p.Budget = "convex", StaticBudget
		s.addInstances(p)
		s.addStaticFeeders(p)
	}
	s.Tracks = append(s.Tracks, Track{Name: "live", RankedBy: Regret, Yardstick: "droop"})
	for _, day := range []string{"cloudy", "clear"} {
		for _, feeder := range []string{"33", "69", "141"} {
			s.addInstances(Problem{Scenario: "solar", Case: feeder, Profile: day, Budget: liveSteps})
		}
	}
	return s
}

func (s *Suite) addStaticFeeders(p Problem) {
	for _, p.Scenario = range []string{"penalized", "voltage", "solar"} {
		for _, p.Case = range []string{"33", "69", "141"} {
			s.addInstances(p)
		}
	}
}

// zogrid2 has feeders as their operators have them, and the static problems from a feasible start.
func zogrid2() Suite {
	// Each instance has a switching of its own, which closes a published tie line. cigre-lv has no such line.
	feeders := []struct {
		name       string
		switchings [instances]string
	}{
		{"ieee123", [...]string{"11:30 open 97-197 close 151-300", "11:30 open 97-197 close 151-300", "11:30 open 18-135 close 151-300"}},
		{"cigre-mv", [...]string{"11:30 open 3-8 close 14-8", "11:30 open 3-4 close 11-4", "11:30 open 3-8 close 6-7"}},
		{name: "cigre-lv"},
	}
	s := Suite{Name: "zogrid-2", shipped: "builtin/zogrid-2"}
	for _, p := range []Problem{
		{Track: "ideal"},
		{Track: "switching"},
		// With the plants' meters alone, no method could see the loadings that bind, or do better than nothing.
		{Track: "all-conditions", Delay: "2s", Dropout: 0.1, MeterNoise: 0.001, Meters: "plants+loadings", ModelError: 0.3},
	} {
		s.Tracks = append(s.Tracks, Track{Name: p.Track, RankedBy: Regret, Yardstick: "droop"})
		p.Scenario, p.Profile, p.Budget = "der", "cloudy", liveSteps
		for _, feeder := range feeders {
			for i, switching := range feeder.switchings {
				if p.Case = feeder.name; p.Track != "ideal" {
					p.Switch = switching
				}
				if p.Switch != "" || p.Track != "switching" {
					s.add(p, uint64(1+i))
				}
			}
		}
	}
	s.Tracks = append(s.Tracks, Track{Name: "safe", RankedBy: UnsafeQueries, Yardstick: "szo-qq"})
	s.addStaticFeeders(Problem{Start: "feasible", Budget: StaticBudget})
	return s
}

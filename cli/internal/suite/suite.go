// Package suite has the frozen sets of problems that methods are ranked on, with the
// built-in methods' results on them.
package suite

import (
	"fmt"
	"slices"
	"strings"
)

// Suite is a frozen set of problems.
type Suite struct {
	// Name is what papers cite. Any change to the problems or to the ranking needs a new one.
	Name string
	// Tracks are in the order of a report.
	Tracks []Track

	shipped string // the folder of its records, among builtinFiles
}

// Track is the problems of one ranking.
type Track struct {
	Name     string
	RankedBy Measure
	// Yardstick is the built-in method whose duels a table shows, where the user entered none.
	Yardstick string
	Problems  []Problem
}

// Measure is what ranks a track.
type Measure string

// The measures. Only regret is of live problems.
const (
	Queries       Measure = "queries"
	Regret        Measure = "regret"
	UnsafeQueries Measure = "unsafe_queries"
)

// All lists the suites. The first is the default.
func All() []Suite { return []Suite{zogrid1(), zogrid2()} }

// Lookup finds a suite by its name.
func Lookup(name string) (Suite, error) {
	var names []string
	for _, s := range All() {
		if s.Name == name {
			return s, nil
		}
		names = append(names, s.Name)
	}
	return Suite{}, fmt.Errorf("the suites are %s", strings.Join(names, ", "))
}

// TrackNames lists them in order.
func (s Suite) TrackNames() (names []string) {
	for _, track := range s.Tracks {
		names = append(names, track.Name)
	}
	return names
}

// Only returns the suite with the named tracks alone, or whole if none is named.
func (s Suite) Only(tracks ...string) (Suite, error) {
	for _, name := range tracks {
		if slices.Contains(s.TrackNames(), name) {
			continue
		}
		advice := ""
		for _, other := range All() {
			if slices.Contains(other.TrackNames(), name) {
				advice = "; for that one, add -suite " + other.Name
			}
		}
		return Suite{}, fmt.Errorf("%s has no track %q: the tracks are %s%s", s.Name, name, strings.Join(s.TrackNames(), ", "), advice)
	}
	s.Tracks = slices.DeleteFunc(slices.Clone(s.Tracks), func(t Track) bool { return len(tracks) > 0 && !slices.Contains(tracks, t.Name) })
	return s, nil
}

// Problems lists those of all its tracks.
func (s Suite) Problems() (all []Problem) {
	for _, track := range s.Tracks {
		all = append(all, track.Problems...)
	}
	return all
}

// add puts an instance of a problem on the last track.
func (s *Suite) add(p Problem, instanceSeed uint64) {
	track := &s.Tracks[len(s.Tracks)-1]
	p.Track, p.InstanceSeed = track.Name, instanceSeed
	// No two runs share their start or their noise, so that they count as independent.
	p.Seed = uint64(len(s.Problems()) + 1)
	p.ID = strings.Join(strings.Fields(fmt.Sprintln(p.Track, p.Scenario, p.Profile, p.Case, p.InstanceSeed)), "-")
	track.Problems = append(track.Problems, p)
}

func (s *Suite) addInstances(p Problem) {
	for i := range uint64(instances) {
		s.add(p, 1+i)
	}
}

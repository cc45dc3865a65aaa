package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/zogrid/zogrid/internal/seed"
)

// chooseMeters returns the measurements that a value of [Conditions.Meters] stands for.
func (s *Scenario) chooseMeters(choice string) (seen []int, err error) {
	f := s.feeder
	chosen := make([]bool, s.Problem.Structure.Measurements)
	if percent, isShare := strings.CutSuffix(strings.TrimSpace(choice), "%"); isShare {
		err = f.chooseShare(chosen, percent, s.instanceSeed)
	} else {
		err = f.chooseListed(chosen, choice, s.plantMeters())
	}
	for k := range chosen {
		if chosen[k] || f.atSource(k) {
			seen = append(seen, k)
		}
	}
	return seen, err
}

// plantMeters returns the voltages where x acts.
func (s *Scenario) plantMeters() (measurements []int) {
	f, controlled := s.feeder, map[int]bool{}
	for _, c := range s.still.devices.controls {
		controlled[f.ports[s.still.devices.nominal[c.slot].port].meter] = true
	}
	for k, m := range f.meters {
		if controlled[f.ports[m.port].meter] {
			measurements = append(measurements, 1+k)
		}
	}
	return measurements
}

// atSource reports whether a measurement is taken in the substation.
func (f *feeder) atSource(measurement int) bool {
	if k := measurement - 1 - len(f.meters); k >= 0 {
		return slices.Contains(f.grid.Sources, f.grid.Rated[k].Buses[0]) || slices.Contains(f.grid.Sources, f.grid.Rated[k].Buses[1])
	}
	return measurement == 0 || slices.Contains(f.grid.Sources, f.grid.MeterBus(measurement-1))
}

// chooseShare meters a share of the buses, and of the rated elements. A larger share has all that a smaller one has.
func (f *feeder) chooseShare(chosen []bool, percent string, instanceSeed uint64) error {
	share, err := strconv.ParseFloat(strings.TrimSpace(percent), 64)
	if share /= 100; err != nil || !(share >= 0 && share <= 1) {
		return fmt.Errorf("meters is %.40q: a share is between 0%% and 100%%", percent+"%")
	}
	var buses, elements []string // of each measurement, or empty for one that is not drawn
	for k, m := range f.meters {
		if buses = append(buses, ""); !m.dead && !f.atSource(1+k) {
			buses[k] = strconv.Itoa(f.grid.MeterBus(k))
		}
	}
	for _, element := range f.grid.Rated {
		elements = append(elements, element.Name)
	}
	random := seed.Stream(instanceSeed, "meters")
	for first, places := range [][]string{buses, elements} {
		distinct := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(places))), func(place string) bool { return place == "" })
		drawn := map[string]bool{}
		for _, i := range random.Perm(len(distinct))[:int(math.Ceil(share*float64(len(distinct))*(1-1e-12)))] {
			drawn[distinct[i]] = true
		}
		for k, place := range places {
			chosen[1+first*len(buses)+k] = drawn[place]
		}
	}
	if share == 1 {
		copy(chosen, slices.Repeat([]bool{true}, len(chosen)))
	}
	return nil
}

// chooseListed takes the names of buses, of their phases, of loads, and of rated elements,
// and the words "plants" and "loadings" for all of either.
func (f *feeder) chooseListed(chosen []bool, list string, plants []int) error {
	byName := map[string][]int{}
	for k, m := range f.meters {
		for _, name := range []string{f.grid.BusName(f.grid.MeterBus(k)), m.name, f.ports[m.port].Name} {
			byName[strings.ToLower(name)] = append(byName[strings.ToLower(name)], 1+k)
		}
	}
	byName["plants"], byName["loadings"] = plants, []int{}
	for k, element := range f.grid.Rated {
		for _, name := range []string{strings.ToLower(element.Name), "loadings"} {
			byName[name] = append(byName[name], 1+len(f.meters)+k)
		}
	}
	for part := range strings.SplitSeq(strings.ToLower(list), ",") {
		names := []string{strings.TrimSpace(part)}
		if byName[names[0]] == nil || names[0] == "" { // it is no name with a space in it
			names = strings.FieldsFunc(part, func(r rune) bool { return unicode.IsSpace(r) || r == '+' || r == ';' })
		}
		for _, name := range names {
			if byName[name] == nil {
				return fmt.Errorf("meters: %s has no meter at %.40q: give plants, loadings, a share such as 30%%, or a list of buses that have one, such as %s",
					f.grid.Name, name, f.grid.BusName(f.grid.MeterBus(len(f.meters)-1)))
			}
			for _, k := range byName[name] {
				chosen[k] = true
			}
		}
	}
	return nil
}

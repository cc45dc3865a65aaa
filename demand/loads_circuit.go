package demand

import "strings"

// ReadCosts gives loads their costs from a file like that of [ReadLoads]. The Bus
// of each load is a position among the places, which the file's bus column names.
func ReadCosts(path string, loads []Load, places []Place) error {
	rows, err := readTable(path, loadLayout, userLayout, solarLayout)
	if err != nil {
		return err
	}
	type key struct {
		place int
		kind  Kind
	}
	known, positions := newDirectory(places), map[key]int{}
	for i, load := range loads {
		positions[key{load.Bus, load.Kind}] = i
	}
	find := func(r row) (int, error) {
		place, err := known.one(r.text("bus"))
		if err != nil {
			return 0, r.errorf("bus", "%v", err)
		}
		i, flexible := positions[key{place, Kind(strings.ToLower(r.text("kind")))}]
		if !flexible {
			return 0, r.errorf("kind", "%s has no positive load of the kind %.40q to curtail: use p or q", places[place].Name, r.text("kind"))
		}
		return i, nil
	}
	return assignCosts(path, "circuit", rows, loads, find, func(load Load) string { return places[load.Bus].Name })
}

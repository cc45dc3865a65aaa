package demand

import (
	"fmt"
	"strings"

	"github.com/zogrid/zogrid/internal/seed"
)

// DrawCosts gives loads the costs that [DrawLoads] would.
func DrawCosts(loads []Load, instanceSeed uint64) {
	random := seed.Stream(instanceSeed, streamPurpose)
	for i := range loads {
		loads[i].Cost = drawCost(random)
	}
}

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
	known, positions, lines := newDirectory(places), map[key]int{}, make([]int, len(loads))
	for i, load := range loads {
		positions[key{load.Bus, load.Kind}] = i
	}
	for _, r := range rows {
		place, err := known.one(r.text("bus"))
		if err != nil {
			return r.errorf("bus", "%v", err)
		}
		i, flexible := positions[key{place, Kind(strings.ToLower(r.text("kind")))}]
		switch {
		case !flexible:
			return r.errorf("kind", "%s has no positive load of the kind %.40q to curtail: use p or q", places[place].Name, r.text("kind"))
		case lines[i] != 0:
			return r.errorf("bus", "the %s load of %s is already on line %d", loads[i].Kind, places[place].Name, lines[i])
		}
		lines[i] = r.Line
		if loads[i].Cost, err = r.cost(); err != nil {
			return err
		}
	}
	for i, load := range loads {
		if lines[i] == 0 {
			return fmt.Errorf("%s: no row for the %s load of %s: the file lists %d of the circuit's %d loads",
				path, load.Kind, places[load.Bus].Name, len(rows), len(loads))
		}
	}
	return nil
}

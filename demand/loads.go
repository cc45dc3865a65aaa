package demand

import (
	"fmt"
	"strings"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/seed"
	"github.com/zogrid/zogrid/internal/sheet"
)

// Kind tells a bus's active load from its reactive one.
type Kind string

// The kinds of load, as instance files spell them.
const (
	Active   Kind = "p"
	Reactive Kind = "q"
)

// Load is one flexible load of a network. Its cost is per p.u. curtailed.
type Load struct {
	Bus       int // position in Network.Buses
	BusID     int
	Kind      Kind
	NominalPU float64
	Cost
}

// DrawLoads lists every positive active load in bus order, then every positive
// reactive one, with A ~ U(0.5, 1.5) and B ~ U(0, 5). Isolated buses are left out.
func DrawLoads(net *grid.Network, instanceSeed uint64) []Load {
	loads := flexibleLoads(net)
	DrawCosts(loads, instanceSeed)
	return loads
}

// DrawCosts gives loads the costs that [DrawLoads] would.
func DrawCosts(loads []Load, instanceSeed uint64) {
	random := seed.Stream(instanceSeed, streamPurpose)
	for i := range loads {
		loads[i].Cost = drawCost(random)
	}
}

// ReadLoads lists the same loads as [DrawLoads], with costs from a CSV file that
// has the columns bus, kind, a and b, and exactly one row for each load.
func ReadLoads(path string, net *grid.Network) ([]Load, error) {
	rows, err := readTable(path, loadLayout, userLayout)
	if err != nil {
		return nil, err
	}
	loads := flexibleLoads(net)
	position := make(map[loadKey]int, len(loads))
	for i, load := range loads {
		position[loadKey{load.BusID, load.Kind}] = i
	}
	idOfName := map[string]int{}
	for _, bus := range net.Buses {
		if bus.Name != "" {
			idOfName[sheet.NameKey(bus.Name)] = bus.ID
		}
	}
	find := func(r row) (int, error) {
		key, err := r.loadKey(idOfName)
		if err != nil {
			return 0, err
		}
		i, known := position[key]
		if !known {
			return 0, r.errorf("bus", "%s", key.whyUnknown(net))
		}
		return i, nil
	}
	name := func(load Load) string { return "bus " + net.Buses[load.Bus].Label() }
	if err := assignCosts(path, "network", rows, loads, find, name); err != nil {
		return nil, err
	}
	return loads, nil
}

// assignCosts requires exactly one row for each load of the owner. Find returns a
// row's position in loads, and name says where a load is, for messages.
func assignCosts(path, owner string, rows []row, loads []Load, find func(row) (int, error), name func(Load) string) error {
	lines := make([]int, len(loads))
	for _, r := range rows {
		i, err := find(r)
		if err != nil {
			return err
		}
		if lines[i] != 0 {
			return r.errorf("bus", "the %s load of %s is already on line %d", loads[i].Kind, name(loads[i]), lines[i])
		}
		lines[i] = r.Line
		if loads[i].Cost, err = r.cost(); err != nil {
			return err
		}
	}
	for i, load := range loads {
		if lines[i] == 0 {
			return fmt.Errorf("%s: no row for the %s load of %s: the file lists %d of the %s's %d loads",
				path, load.Kind, name(load), len(rows), owner, len(loads))
		}
	}
	return nil
}

func flexibleLoads(net *grid.Network) []Load {
	var active, reactive []Load
	for i, bus := range net.Buses {
		if bus.Type == grid.Isolated {
			continue
		}
		if bus.LoadMW > 0 {
			active = append(active, Load{Bus: i, BusID: bus.ID, Kind: Active, NominalPU: bus.LoadMW / net.BaseMVA})
		}
		if bus.LoadMVAr > 0 {
			reactive = append(reactive, Load{Bus: i, BusID: bus.ID, Kind: Reactive, NominalPU: bus.LoadMVAr / net.BaseMVA})
		}
	}
	return append(active, reactive...)
}

type loadKey struct {
	busID int
	kind  Kind
}

func (k loadKey) whyUnknown(net *grid.Network) string {
	i, exists := net.BusIndex()[k.busID]
	switch {
	case !exists:
		return fmt.Sprintf("the network has no bus %d: is this file for another case?", k.busID)
	case net.Buses[i].Type == grid.Isolated:
		return fmt.Sprintf("bus %s is isolated, so its load cannot be curtailed", net.Buses[i].Label())
	}
	return fmt.Sprintf("bus %s has no positive %s load to curtail: is this file for another case?", net.Buses[i].Label(), k.kind)
}

// loadKey takes a bus by its name, if the network has such a name, or else by its number.
func (r row) loadKey(idOfName map[string]int) (key loadKey, err error) {
	busID, isName := idOfName[sheet.NameKey(r.text("bus"))]
	if !isName {
		if busID, err = r.identifier("bus"); err != nil && len(idOfName) > 0 {
			err = r.errorf("bus", "the network has no bus %.40q: is this file for another case?", r.text("bus"))
		}
		if err != nil {
			return loadKey{}, err
		}
	}
	kind := Kind(strings.ToLower(r.text("kind")))
	if kind != Active && kind != Reactive {
		return loadKey{}, r.errorf("kind", "%.40q is neither p (active) nor q (reactive)", r.text("kind"))
	}
	return loadKey{busID, kind}, nil
}

package pandapower

import (
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// addBuses makes one bus of each group that closed switches join, under the group's lowest index.
func (r *reader) addBuses() {
	buses := r.rows("bus")
	if len(buses) == 0 {
		r.fail("the network has no buses")
		return
	}
	leader := r.fuse(buses)
	r.position, r.nextID = make(map[int]int, len(buses)), buses[len(buses)-1].index+1
	places := r.geodata()
	for _, row := range buses {
		if first := leader(row.index); first != row.index {
			r.position[row.index] = r.position[first]
			r.out.Fused = append(r.out.Fused, grid.FusedBus{ID: row.index, Description: row.text("name"), Into: first})
		} else {
			bus := grid.Bus{ID: row.index, Description: row.text("name"), Type: grid.Isolated, BaseKV: row.positive("vn_kv")}
			if row.inService() {
				bus.Type, bus.VmPU = grid.PQ, 1
			}
			r.position[row.index], r.out.Buses = len(r.out.Buses), append(r.out.Buses, bus)
		}
		if bus := &r.out.Buses[r.position[row.index]]; !bus.HasPosition {
			bus.X, bus.Y, bus.HasPosition = coordinates(row, places)
		}
	}
}

// fuse returns a function that gives the lowest index in a bus's group.
func (r *reader) fuse(buses []row) func(int) int {
	lower := map[int]int{}
	leader := func(bus int) int {
		for next, ok := lower[bus]; ok; next, ok = lower[bus] {
			if further, ok := lower[next]; ok {
				lower[bus] = further
			}
			bus = next
		}
		return bus
	}
	r.openEnds = map[string][]row{}
	for _, s := range r.rows("switch") {
		kind, closed := s.text("et"), s.number("closed") != 0
		table, known := map[string]string{"b": "bus", "l": "line", "t": "trafo", "t3": "trafo3w"}[kind]
		if !known {
			s.fail(fmt.Sprintf("et is %.40q: it must be b, l, t or t3", kind))
		}
		if !known || closed && kind != "b" {
			continue
		}
		one, hasBus := byIndex(buses, s.reference("bus"))
		other, hasElement := byIndex(r.rows(table), s.reference("element"))
		switch {
		case !hasBus || !hasElement:
			s.fail(fmt.Sprintf("it joins bus %s and %s %s, and one of them does not exist", s.text("bus"), table, s.text("element")))
		case kind != "b":
			r.openEnds[other.name()] = append(r.openEnds[other.name()], s)
		case !closed || s.numberOr("z_ohm", 0) > 0 || !one.inService() || !other.inService():
		case math.Abs(one.number("vn_kv")/other.number("vn_kv")-1) > 1e-9:
			s.fail(fmt.Sprintf("it joins buses of %s and %s kV", one.text("vn_kv"), other.text("vn_kv")))
		default:
			if a, b := leader(one.index), leader(other.index); a != b {
				lower[max(a, b)] = min(a, b)
			}
		}
	}
	return leader
}

// geodata returns the table of places that formats before 3 have. No fault in a place blocks a file.
func (r *reader) geodata() []row {
	places, _ := parseRows("bus_geodata", r.net["bus_geodata"], new(error))
	return places
}

func coordinates(bus row, places []row) (x, y float64, known bool) {
	var pair []value
	if geo, err := bus.cell("geo").contents().embedded(); err == nil {
		pair = slices.Collect(geo.members()["coordinates"].elements())
	}
	if len(pair) > 0 && pair[0][0] == '[' { // a busbar is drawn as a line
		pair = slices.Collect(pair[0].elements())
	}
	if place, found := byIndex(places, bus.index); found && len(pair) < 2 {
		pair = []value{place.cell("x"), place.cell("y")}
	}
	if len(pair) < 2 {
		return 0, 0, false
	}
	x, hasX := pair[0].number()
	y, hasY := pair[1].number()
	if !hasX || !hasY || !isFinite(complex(x, y)) {
		return 0, 0, false
	}
	return x, y, true
}

// busAt returns the position of the bus that an element's column names.
func (r *reader) busAt(element row, column string) int {
	position, found := r.position[element.reference(column)]
	if !found {
		element.fail(fmt.Sprintf("%s is %s, and there is no such bus", column, element.text(column)))
	}
	return position
}

func (r *reader) addInternalBus(baseKV float64) (position int) {
	r.out.Buses = append(r.out.Buses, grid.Bus{ID: r.nextID, Type: grid.PQ, VmPU: 1, BaseKV: baseKV, Internal: true})
	r.nextID++
	return len(r.out.Buses) - 1
}

// isolateUnsupplied takes out what has no path to a source, even if a generator could hold its voltage.
func (r *reader) isolateUnsupplied() {
	supplied := r.out.Supplied()
	r.warnAbout(slices.DeleteFunc(slices.Clone(r.rows("bus")), func(bus row) bool { return !bus.inService() || supplied[r.position[bus.index]] }),
		"unsupplied, with no path to an external grid; loads and generators there are left out")
	for i := range r.out.Buses {
		if !supplied[i] {
			r.out.Buses[i].Type, r.out.Buses[i].VmPU = grid.Isolated, 0
		}
	}
}

// setStartingAngles carries each source's angle outwards through the shifts of
// the transformers, which are often 150 degrees.
func (r *reader) setStartingAngles() {
	type link struct {
		to     int
		lagDeg float64
	}
	buses, index := r.out.Buses, r.out.BusIndex()
	links, reached := make([][]link, len(buses)), make([]bool, len(buses))
	for _, b := range r.out.Branches {
		// What a tap adds to a winding's multiple of 30 degrees drives a flow round a mesh instead.
		lagDeg := 30 * math.Round(b.ShiftDeg/30)
		if from, to := index[b.From], index[b.To]; !b.OutOfService {
			links[from], links[to] = append(links[from], link{to, lagDeg}), append(links[to], link{from, -lagDeg})
		}
	}
	var queue []int
	for i, bus := range buses {
		if reached[i] = bus.Type == grid.Reference || bus.Type == grid.Isolated; bus.Type == grid.Reference {
			queue = append(queue, i)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, l := range links[queue[0]] {
			if !reached[l.to] {
				buses[l.to].VaDeg, reached[l.to], queue = buses[queue[0]].VaDeg-l.lagDeg, true, append(queue, l.to)
			}
		}
	}
}

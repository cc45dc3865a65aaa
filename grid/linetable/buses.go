package linetable

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/sheet"
)

// busKey makes "7" and "7.0" the same bus, and "Mill" and "MILL".
func busKey(row sheet.Row, column int) (key string, id int, isNumber bool) {
	if text := row.Text(column); !sheet.IsNumber(text) {
		return sheet.NameKey(text), 0, false
	}
	id, err := row.Identifier(column)
	if err != nil {
		return row.Text(column), 0, false
	}
	return strconv.Itoa(id), id, true
}

// readBuses lists the ends of the lines: by number if all are numbers, and else
// as they first appear, numbered from 1.
func (f *feeder) readBuses() error {
	f.position = map[string]int{}
	var buses []grid.Bus
	var named int
	var stray error
	for row := range f.lines.Rows() {
		if !f.isLine(row) {
			continue
		}
		for _, column := range []int{f.lines.position(fromBus), f.lines.position(toBus)} {
			key, id, isNumber := busKey(row, column)
			if isBlank(key) || sheet.IsError(row.Text(column)) || key[0] == '#' && !strings.ContainsAny(key, "123456789") {
				return row.Errorf(column, "the line has no bus at this end")
			}
			if strings.ContainsFunc(key, func(r rune) bool { return r < ' ' }) {
				return row.Errorf(column, "the name %.40q holds a line break or a control code", row.Text(column))
			}
			if _, seen := f.position[key]; seen {
				continue
			}
			if !isNumber {
				named, stray = named+1, row.Errorf(column, "%.40q is taken as the name of a bus, though the others are numbers", row.Text(column))
			}
			f.position[key] = len(buses)
			buses = append(buses, grid.Bus{ID: id, Name: row.Text(column), Type: grid.PQ, VmPU: 1, BaseKV: f.kV})
		}
	}
	if len(buses) == 0 {
		return f.lines.Errorf("there are no lines below the header")
	}
	if named == 0 {
		slices.SortFunc(buses, func(a, b grid.Bus) int { return cmp.Compare(a.ID, b.ID) })
	} else if named == 1 && buses[0].ID > 0 {
		f.warn(stray)
	}
	for i := range buses {
		if named > 0 {
			buses[i].ID = i + 1
		} else {
			buses[i].Name, f.position[strconv.Itoa(buses[i].ID)] = "", i
		}
	}
	f.net.Buses = buses
	return nil
}

func (f *feeder) findBus(row sheet.Row, column int) (int, error) {
	key, _, _ := busKey(row, column)
	position, known := f.position[key]
	if !known {
		return 0, row.Errorf(column, "no line reaches bus %.40q: the lines have the buses %.40s to %.40s",
			row.Text(column), f.net.Buses[0].Label(), f.net.Buses[len(f.net.Buses)-1].Label())
	}
	return position, nil
}

// placeSources holds the marked buses at 1 p.u., or else the one that no line
// runs to, and checks that every load is fed.
func (f *feeder) placeSources() error {
	index := f.net.BusIndex()
	if len(f.sources) == 0 {
		f.sources = []int{f.guessSource(index)}
	}
	group := make([]int, len(f.net.Buses))
	for i := range group {
		group[i] = i
	}
	root := func(i int) int {
		for ; group[i] != i; i = group[i] {
			group[i] = group[group[i]]
		}
		return i
	}
	slices.Sort(f.sources)
	for _, i := range slices.Compact(f.sources) {
		f.net.Buses[i].Type, group[i] = grid.Reference, f.sources[0]
		f.net.Generators = append(f.net.Generators, grid.Generator{Bus: f.net.Buses[i].ID, SetpointPU: 1, MinMVAr: math.Inf(-1), MaxMVAr: math.Inf(1)})
	}
	var loopLines []int
	for i, branch := range f.net.Branches {
		switch from, to := root(index[branch.From]), root(index[branch.To]); {
		case branch.OutOfService:
		case from == to:
			loopLines = append(loopLines, f.lineOf[i])
		default:
			group[from] = to
		}
	}
	for i, bus := range f.net.Buses {
		if root(i) != root(f.sources[0]) && (bus.LoadMW != 0 || bus.LoadMVAr != 0) {
			return fmt.Errorf("%s: no closed lines lead from the source, bus %.40s, to the load at bus %.40s: is a line missing, mistyped or open? "+
				"For several sources, mark each as slack in a column type of the load table", f.lines.Place, f.net.Buses[f.sources[0]].Label(), bus.Label())
		}
	}
	if len(loopLines) > 0 && f.lines.position(status) < 0 {
		f.warn(fmt.Errorf("%s:%d: the network is solved as meshed, with %d loop(s), the first closed by this line: if these are tie lines, add a column status that says open",
			f.lines.Place, loopLines[0], len(loopLines)))
	}
	return nil
}

func (f *feeder) guessSource(index map[int]int) int {
	isFed := make([]bool, len(f.net.Buses))
	isEnd := slices.Clone(isFed)
	for _, branch := range f.net.Branches {
		isFed[index[branch.To]] = isFed[index[branch.To]] || !branch.OutOfService
		isEnd[index[branch.From]] = isEnd[index[branch.From]] || !branch.OutOfService
	}
	var heads []int
	for i := range isFed {
		if isEnd[i] && !isFed[i] {
			heads = append(heads, i)
		}
	}
	first := f.net.Buses[0]
	if len(heads) == 1 && (heads[0] == 0 || first.Name != "") {
		return heads[0]
	}
	// Some lines are written towards the source.
	source := 0
	if len(heads) == 1 && (first.LoadMW != 0 || f.net.Buses[heads[0]].LoadMW == 0) || len(heads) > 1 && first.LoadMW != 0 {
		source = heads[0]
	}
	f.warn(fmt.Errorf("%s: bus %.40s is taken as the source: if it is another, write every line from the source outwards, or mark it as slack in a column type of the load table",
		f.lines.Place, f.net.Buses[source].Label()))
	return source
}

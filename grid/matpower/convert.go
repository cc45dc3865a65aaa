package matpower

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// Columns of the bus table, from 0.
const (
	busID = iota
	busType
	busLoadMW
	busLoadMVAr
	busShuntMW
	busShuntMVAr
	_ // area
	busVm
	busVa
	busBaseKV
)

// Columns of the generator table.
const (
	genBus = iota
	genMW
	genMVAr
	genMaxMVAr
	genMinMVAr
	genSetpoint
	_ // machine base
	genStatus
	genMaxMW
	genMinMW
)

// Columns of the branch table.
const (
	branchFrom = iota
	branchTo
	branchR
	branchX
	branchCharging
	branchRateA
	_ // two short-term ratings
	_
	branchRatio
	branchShift
	branchStatus
)

func (f *caseFile) convert() (net *grid.Network, err error) {
	if f.tables[grid.BusTable].Rows == 0 && f.workspace.Has(f.prefix+"bus3p") {
		return nil, errors.New("the case has only three-phase buses, which are not supported")
	}
	net = &grid.Network{BaseMVA: f.baseMVA}
	if net.Buses, err = convertRows(f, grid.BusTable, toBus); err != nil {
		return nil, err
	}
	if net.Generators, err = convertRows(f, grid.GeneratorTable, toGenerator); err != nil {
		return nil, err
	}
	if net.Branches, err = convertRows(f, grid.BranchTable, toBranch); err != nil {
		return nil, err
	}
	return net, nil
}

func convertRows[T grid.Bus | grid.Generator | grid.Branch](f *caseFile, name grid.Table, convert func([]float64) (T, string)) ([]T, error) {
	source := f.tables[name]
	converted := make([]T, source.Rows)
	for i := range converted {
		var fault string
		if converted[i], fault = convert(source.Row(i)); fault != "" {
			return nil, &grid.RowError{Table: name, Index: i, Reason: fault}
		}
	}
	return converted, nil
}

func toBus(row []float64) (bus grid.Bus, fault string) {
	return grid.Bus{
		ID: int(row[busID]), Type: grid.BusType(row[busType]),
		LoadMW: row[busLoadMW], LoadMVAr: row[busLoadMVAr],
		ShuntMW: row[busShuntMW], ShuntMVAr: row[busShuntMVAr],
		VmPU: row[busVm], VaDeg: row[busVa], BaseKV: row[busBaseKV],
	}, cmp.Or(wholeFault("bus number", row[busID]), wholeFault("bus type", row[busType]))
}

func toGenerator(row []float64) (generator grid.Generator, fault string) {
	return grid.Generator{
		Bus: int(row[genBus]), MW: row[genMW], MVAr: row[genMVAr],
		MinMVAr: row[genMinMVAr], MaxMVAr: row[genMaxMVAr],
		SetpointPU: row[genSetpoint], OutOfService: row[genStatus] <= 0,
	}, cmp.Or(wholeFault("bus number", row[genBus]), statusFault(row[genStatus]))
}

func toBranch(row []float64) (branch grid.Branch, fault string) {
	return grid.Branch{
		From: int(row[branchFrom]), To: int(row[branchTo]),
		RPU: row[branchR], XPU: row[branchX], ChargingPU: row[branchCharging],
		Ratio: row[branchRatio], ShiftDeg: row[branchShift], OutOfService: row[branchStatus] == 0,
		Rating: toRating(row[branchRateA]),
	}, cmp.Or(wholeFault("bus number", row[branchFrom]), wholeFault("bus number", row[branchTo]), statusFault(row[branchStatus]))
}

// toRating takes a figure that files write for "no limit", such as 0, 999 or 9900, as none.
func toRating(mva float64) grid.Rating {
	const beyondAnyLineMVA = 99000
	if !(mva > 0 && mva < beyondAnyLineMVA) || slices.Contains([]float64{999, 9900, 9990, 9999, 10000}, math.Trunc(mva)) {
		return grid.Rating{}
	}
	return grid.PowerRating(mva)
}

func wholeFault(what string, x float64) string {
	// Past 2^53, two different numbers in the file could read as the same.
	const largest = min(1<<53-1, math.MaxInt)
	switch {
	case x != math.Trunc(x):
		return fmt.Sprintf("%s %g is not a whole number", what, x)
	case math.Abs(x) > largest:
		return fmt.Sprintf("%s %g is too large", what, x)
	}
	return ""
}

func statusFault(status float64) string {
	if math.IsNaN(status) {
		return "the status is NaN"
	}
	return ""
}

// moveDispatchableLoads turns each generator with Pmin < 0 and Pmax = 0, which is
// MATPOWER's way to write a load that may be shed, into load at its bus. The
// voltages stay as they were: one that holds a voltage goes on doing so.
func (f *caseFile) moveDispatchableLoads(net *grid.Network) {
	index, table := net.BusIndex(), f.tables[grid.GeneratorTable]
	isLoad := func(i int) bool { return table.Row(i)[genMinMW] < 0 && table.Row(i)[genMaxMW] == 0 }
	hasGenerator := map[int]bool{}
	for i, g := range net.Generators {
		hasGenerator[g.Bus] = hasGenerator[g.Bus] || !g.OutOfService && !isLoad(i)
	}
	kept := net.Generators[:0]
	for i, g := range net.Generators {
		bus := &net.Buses[index[g.Bus]]
		switch {
		case !isLoad(i) || g.OutOfService || g.MW > 0 || bus.Type == grid.Isolated:
		case bus.Type == grid.PQ:
			bus.LoadMW, bus.LoadMVAr = bus.LoadMW-g.MW, bus.LoadMVAr-g.MVAr
			continue
		case hasGenerator[g.Bus]:
			bus.LoadMW, bus.LoadMVAr = bus.LoadMW-g.MW, bus.LoadMVAr-g.MVAr
			g.MW, g.MVAr, g.MinMVAr, g.MaxMVAr = 0, 0, 0, 0
		case bus.Type == grid.PV:
			bus.LoadMW, g.MW = bus.LoadMW-g.MW, 0
		}
		kept = append(kept, g)
	}
	net.Generators = kept
}

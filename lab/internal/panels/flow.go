package panels

import (
	"cmp"
	"math"
	"slices"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/lab/internal/draw"
	"github.com/zogrid/zogrid/powerflow"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

// flow is a power flow of either kind of case, by bus position.
type flow struct {
	// vmPU is 0 for a bus without supply. Of a bus's phases it has the one furthest from 1.
	vmPU             []float64
	lowest, highest  extreme
	sourceKW, lossKW float64
	wires            map[[2]int]draw.Wire
	loadings         []powerflow.Loading // the highest first
	// mismatches are Newton's, on a balanced network. They are kept when it fails too.
	mismatches []float64
	warnings   []string
}

type extreme struct {
	vmPU float64
	bus  int
}

func (f *flow) noteVoltage(bus int, vmPU float64) {
	if f.vmPU[bus] == 0 || math.Abs(vmPU-1) > math.Abs(f.vmPU[bus]-1) {
		f.vmPU[bus] = vmPU
	}
	if f.lowest.vmPU == 0 || vmPU < f.lowest.vmPU {
		f.lowest = extreme{vmPU, bus}
	}
	if vmPU > f.highest.vmPU {
		f.highest = extreme{vmPU, bus}
	}
}

// solve is testbed pf.
func (f *feeder) solve(scale float64, injections []cases.Injection) (result flow, err error) {
	changed, err := f.Changed(scale, injections)
	if err != nil {
		return result, err
	}
	result = flow{vmPU: make([]float64, len(f.Names)), wires: map[[2]int]draw.Wire{}}
	if changed.Circuit != nil {
		err = f.solveCircuit(changed.Circuit, &result)
	} else {
		err = f.solveNetwork(changed.Network, &result)
	}
	slices.SortStableFunc(result.loadings, func(a, b powerflow.Loading) int { return cmp.Compare(b.Loading, a.Loading) })
	for _, l := range slices.Backward(result.loadings) {
		for _, ends := range f.ends[l.Element] {
			result.wires[ends] = draw.Wire{Weight: l.Loading * l.Loading, Overloaded: l.Loading > 1, Tooltip: l.Element + ": " + percent(l.Loading) + " of its rating"}
		}
	}
	return result, err
}

func (f *feeder) solveNetwork(net *grid.Network, result *flow) error {
	solver, err := powerflow.New(net, powerflow.Options{Trace: func(i powerflow.Iteration) { result.mismatches = append(result.mismatches, i.MismatchPU) }})
	if err != nil {
		return err
	}
	if err := solver.Solve(); err != nil {
		return err
	}
	solution, err := solver.Solution()
	if err != nil {
		return err
	}
	result.lossKW, result.loadings, result.warnings = 1000*solution.LossesMW, solution.Loadings, solution.Warnings
	index := net.BusIndex()
	for _, bus := range solution.Buses {
		if at, own := index[bus.ID]; own && !bus.Isolated {
			if result.noteVoltage(at, bus.VmPU); solver.Role(at) == grid.Reference {
				result.sourceKW += 1000 * bus.GenerationMW
			}
		}
	}
	for _, b := range solution.Branches {
		if b.InService {
			kVA := 1000 * math.Hypot(b.FromMW, b.FromMVAr)
			result.wires[draw.Pair(index[b.From], index[b.To])] = draw.Wire{Weight: kVA / (3 * f.loadKW), Tooltip: figure(kVA) + " kVA"}
		}
	}
	return nil
}

func (f *feeder) solveCircuit(c *circuit.Circuit, result *flow) error {
	solution, err := threephase.Solve(c)
	if err != nil {
		return err
	}
	result.sourceKW, result.lossKW, result.warnings = 1000*solution.SourceMW, 1000*solution.LossesMW, solution.Warnings
	// A neutral may have a phase's number, and is told by being near the earth.
	const neutralPU = 0.1
	for _, node := range solution.Nodes {
		if node.Node <= 3 && node.VmPU > neutralPU {
			result.noteVoltage(f.positions[node.Bus], node.VmPU)
		}
	}
	for _, l := range solution.Loadings {
		if l.Stated {
			result.loadings = append(result.loadings, powerflow.Loading{Element: l.Element, Loading: l.Loading})
		}
	}
	return nil
}

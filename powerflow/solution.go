package powerflow

import (
	"cmp"
	"math/cmplx"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// Solution is a solved power flow in full. Buses and Branches are in the network's
// order. If the network has fused or internal buses, Buses lists the file's own instead, by ID.
type Solution struct {
	Iterations   int            `json:"iterations"`
	GenerationMW float64        `json:"generation_mw"`
	LossesMW     float64        `json:"losses_mw"` // in the branches
	Buses        []BusResult    `json:"buses"`
	Branches     []BranchResult `json:"branches"`
	Loadings     []Loading      `json:"loadings,omitempty"`
	Warnings     []string       `json:"warnings,omitempty"`
}

// BusResult is the state of one bus.
type BusResult struct {
	ID             int     `json:"id"`
	Name           string  `json:"name,omitempty"` // if the file names its buses
	VmPU           float64 `json:"vm_pu"`
	VaDeg          float64 `json:"va_deg"`
	LoadMW         float64 `json:"load_mw"`
	LoadMVAr       float64 `json:"load_mvar"`
	GenerationMW   float64 `json:"generation_mw"`
	GenerationMVAr float64 `json:"generation_mvar"`
	// Isolated marks a bus that was not solved. As in MATPOWER, it shows the
	// voltage that the network gave it.
	Isolated bool `json:"isolated,omitempty"`
	// FusedInto is the bus that closed switches join this one to, which shows the power of both.
	FusedInto *int `json:"fused_into,omitempty"`
	// Described says that Name is only a description, and the bus goes by its ID.
	Described bool `json:"-"`
}

// BranchResult is the power that enters a branch at each end.
type BranchResult struct {
	From      int     `json:"from"`
	To        int     `json:"to"`
	InService bool    `json:"in_service"`
	FromMW    float64 `json:"from_mw"`
	FromMVAr  float64 `json:"from_mvar"`
	ToMW      float64 `json:"to_mw"`
	ToMVAr    float64 `json:"to_mvar"`
	Element   string  `json:"element,omitempty"` // if the file names its elements
}

// Solution describes the last solve, which must have succeeded.
func (s *Solver) Solution() (*Solution, error) {
	if err := s.linearise(); err != nil {
		return nil, err
	}
	solution := &Solution{
		Iterations: s.iterations, GenerationMW: s.GenerationMW(), LossesMW: s.LossesMW(),
		Branches: make([]BranchResult, 0, len(s.net.Branches)),
	}
	base, index, residue := s.net.BaseMVA, s.net.BusIndex(), s.voltageResidue()
	sent := make([]complex128, len(s.nodeOf))
	for _, branch := range s.net.Branches {
		var entering [2]complex128
		ends := s.terminals(branch, index)
		for _, end := range ends {
			current := end.current(s.voltage) + end.y*(residue[end.here]*end.hereTap-residue[end.there]*end.thereTap)
			power := scale(timesConj(s.voltage[end.here]*end.hereTap, current), base)
			entering[end.side-grid.FromEnd] = power
			sent[end.here] += power
		}
		from, to := entering[0], entering[1]
		result := BranchResult{branch.From, branch.To, len(ends) == 2, real(from), imag(from), real(to), imag(to), branch.Name}
		solution.Branches = append(solution.Branches, result)
	}
	for i, node := range s.nodeOf {
		solution.Buses = append(solution.Buses, s.busResult(s.net.Buses[i], node, sent[node]))
	}
	solution.Warnings = slices.Concat(s.warnings, s.solutionWarnings(solution.Buses))
	solution.Buses = s.filesBuses(solution.Buses)
	shares := make([]float64, len(s.rated))
	s.Loadings(shares)
	for k, name := range s.rated {
		solution.Loadings = append(solution.Loadings, Loading{name, shares[k]})
	}
	return solution, nil
}

// filesBuses leaves out the internal buses and adds the fused ones.
func (s *Solver) filesBuses(results []BusResult) (listed []BusResult) {
	for i, result := range results {
		if !s.net.Buses[i].Internal {
			listed = append(listed, result)
		}
	}
	if len(s.net.Fused) == 0 {
		return listed
	}
	index := s.net.BusIndex()
	for _, fused := range s.net.Fused {
		into := results[index[fused.Into]]
		listed = append(listed, BusResult{
			ID: fused.ID, Name: fused.Description, Described: fused.Description != "" && s.net.Buses[index[fused.Into]].Name == "",
			VmPU: into.VmPU, VaDeg: into.VaDeg, Isolated: into.Isolated, FusedInto: new(fused.Into),
		})
	}
	slices.SortFunc(listed, func(a, b BusResult) int { return cmp.Compare(a.ID, b.ID) })
	return listed
}

func (s *Solver) busResult(bus grid.Bus, node int32, sentMVA complex128) BusResult {
	name, described := cmp.Or(bus.Name, bus.Description), bus.Name == "" && bus.Description != ""
	if int(node) >= s.alive {
		return BusResult{ID: bus.ID, Name: name, Described: described, VmPU: bus.VmPU, VaDeg: bus.VaDeg, Isolated: true}
	}
	v := s.voltage[node]
	d := s.dependentAt(node)
	load := scale(timesParts(s.solvedLoad[node], d.factor(v)), s.net.BaseMVA)
	generation := scale(s.generation[node]-d.extra(0, v), s.net.BaseMVA)
	balance := sentMVA + load + scale(complex(bus.ShuntMW, -bus.ShuntMVAr), squared(v))
	if int(node) >= s.unknown {
		generation = balance
	} else if s.holdsVoltage[node] {
		generation = complex(real(generation), imag(balance))
	}
	return BusResult{
		ID: bus.ID, Name: name, Described: described, VmPU: magnitude(v), VaDeg: cmplx.Phase(v) / radiansPerDegree,
		LoadMW: real(load), LoadMVAr: imag(load), GenerationMW: real(generation), GenerationMVAr: imag(generation),
	}
}

// voltageResidue returns the Newton step that is too small to add to the
// voltages. The flow in a very short branch depends on it.
func (s *Solver) voltageResidue() []complex128 {
	s.load, s.solvedLoad = s.solvedLoad, s.load
	s.updateMismatch()
	s.load, s.solvedLoad = s.solvedLoad, s.load
	s.lu.Solve(s.step)
	residue := make([]complex128, len(s.voltage))
	for node, step := range s.step {
		residue[node] = s.voltage[node] * step
	}
	return residue
}

func (s *Solver) lowestNode() int { return s.lowestOf(s.alive) }

// lowestOf returns the one with the lowest voltage among the first count nodes.
func (s *Solver) lowestOf(count int) (lowest int) {
	for node, v := range s.voltage[:count] {
		if squared(v) < squared(s.voltage[lowest]) {
			lowest = node
		}
	}
	return lowest
}

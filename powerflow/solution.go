package powerflow

import (
	"math/cmplx"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// Solution is a solved power flow in full. Buses and Branches are in the network's order.
type Solution struct {
	Iterations   int            `json:"iterations"`
	GenerationMW float64        `json:"generation_mw"`
	LossesMW     float64        `json:"losses_mw"` // in the branches
	Buses        []BusResult    `json:"buses"`
	Branches     []BranchResult `json:"branches"`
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
}

// Solution describes the last solve, which must have succeeded.
func (s *Solver) Solution() (*Solution, error) {
	if err := s.linearise(); err != nil {
		return nil, err
	}
	solution := &Solution{
		Iterations: s.iterations, GenerationMW: s.GenerationMW(), LossesMW: s.seriesLosses() * s.net.BaseMVA,
		Branches: make([]BranchResult, 0, len(s.net.Branches)),
	}
	base, index, residue := s.net.BaseMVA, s.net.BusIndex(), s.voltageResidue()
	sent := make([]complex128, len(s.nodeOf))
	for _, branch := range s.net.Branches {
		result := BranchResult{From: branch.From, To: branch.To}
		if t, live := s.series(branch, index); live {
			from, to, charging := s.voltage[t.from]*t.perTap, s.voltage[t.to], complex(0, branch.ChargingPU/2)
			flow := t.y * ((from - to) + (residue[t.from]*t.perTap - residue[t.to]))
			atFrom, atTo := scale(timesConj(from, flow+charging*from), base), scale(timesConj(to, charging*to-flow), base)
			sent[t.from] += atFrom
			sent[t.to] += atTo
			result = BranchResult{branch.From, branch.To, true, real(atFrom), imag(atFrom), real(atTo), imag(atTo)}
		}
		solution.Branches = append(solution.Branches, result)
	}
	for i, node := range s.nodeOf {
		solution.Buses = append(solution.Buses, s.busResult(s.net.Buses[i], node, sent[node]))
	}
	solution.Warnings = slices.Concat(s.warnings, s.solutionWarnings(solution.Buses))
	return solution, nil
}

func (s *Solver) busResult(bus grid.Bus, node int32, sentMVA complex128) BusResult {
	if int(node) >= s.alive {
		return BusResult{ID: bus.ID, Name: bus.Name, VmPU: bus.VmPU, VaDeg: bus.VaDeg, Isolated: true}
	}
	v := s.voltage[node]
	load, generation := scale(s.solvedLoad[node], s.net.BaseMVA), scale(s.generation[node], s.net.BaseMVA)
	balance := sentMVA + load + scale(complex(bus.ShuntMW, -bus.ShuntMVAr), squared(v))
	if int(node) >= s.unknown {
		generation = balance
	} else if s.holdsVoltage[node] {
		generation = complex(real(generation), imag(balance))
	}
	return BusResult{
		ID: bus.ID, Name: bus.Name, VmPU: magnitude(v), VaDeg: cmplx.Phase(v) / radiansPerDegree,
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

package threephase

import (
	"math"

	"github.com/zogrid/zogrid/grid/circuit"
)

// holder is a generator that holds its voltage with the kvar that it gives.
type holder struct {
	circuit.VoltageHolder
	phases []phase
	perKW  float64
	kvar   float64
}

// holders finds the voltage holders' phases, which come after those of the loads and earlier generators.
func (n *network) holders(phases []phase) (holders []holder) {
	generators := n.circuit.Generators
	for _, settings := range n.circuit.VoltageHolders {
		g := &generators[settings.Generator]
		first := len(phases) - countPhases(generators[settings.Generator:])
		holders = append(holders, holder{settings, phases[first : first+len(g.Ports)], siemensPerKW(g), -g.KVAr})
	}
	return holders
}

func countPhases(loads []circuit.Load) (count int) {
	for i := range loads {
		count += len(loads[i].Ports)
	}
	return count
}

// along returns the mean over the phases, in p.u., of the part of some voltages that is in phase with the present ones.
func (h *holder) along(present, voltage []complex128) (mean float64) {
	for _, p := range h.phases {
		if volts := p.across(present); volts != 0 {
			mean += real(p.across(voltage)*conj(volts)) / magnitude(volts) * p.perVolt / float64(len(h.phases))
		}
	}
	return mean
}

// hold settles the network with each holder at its voltage, or else at a limit.
func (n *network) hold(phases []phase, holders []holder) error {
	const mostRounds, closePU = 30, 1e-11
	for range mostRounds {
		if err := n.settle(phases); err != nil || len(holders) == 0 {
			return err
		}
		slopes, shortfall := make([][]float64, len(holders)), make([]float64, len(holders))
		for i := range holders {
			slopes[i] = n.slopesByKVAr(holders, i)
			shortfall[i] = holders[i].TargetPU - holders[i].along(n.voltage, n.voltage)
		}
		if dispatch(holders, slopes, shortfall) < closePU {
			return nil
		}
	}
	return &ConvergenceError{n.iterations}
}

// slopesByKVAr returns how one holder's kvar moves each holder's voltage. The matrix must be Newton's.
func (n *network) slopesByKVAr(holders []holder, moved int) (slopes []float64) {
	clear(n.balance)
	for _, p := range holders[moved].phases {
		p.rated = complex(0, holders[moved].perKW)
		p.draw(n.balance, p.current(p.across(n.voltage)))
	}
	n.matrix.Solve(n.balance)
	n.balance[n.ground] = 0
	for i := range holders {
		slopes = append(slopes, holders[i].along(n.voltage, n.balance))
	}
	return slopes
}

// dispatch solves the linearised problem by projected Gauss-Seidel sweeps, and
// returns by how many p.u. the holders moved their voltages in all.
func dispatch(holders []holder, slopes [][]float64, shortfall []float64) (moved float64) {
	const sweeps, longestPU = 500, 0.05
	for i := range shortfall {
		shortfall[i] = min(max(shortfall[i], -longestPU), longestPU)
	}
	for range sweeps {
		for i := range holders {
			h := &holders[i]
			if slopes[i][i] == 0 {
				continue // no source reaches it
			}
			change := min(max(h.kvar+shortfall[i]/math.Abs(slopes[i][i]), h.MinKVAr), h.MaxKVAr) - h.kvar
			h.kvar, moved = h.kvar+change, moved+math.Abs(change*slopes[i][i])
			for j, slope := range slopes[i] {
				shortfall[j] -= change * slope
			}
		}
	}
	for _, h := range holders {
		for i := range h.phases {
			h.phases[i].rated = complex(real(h.phases[i].rated), h.kvar*h.perKW)
		}
	}
	return moved
}

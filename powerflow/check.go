package powerflow

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid"
)

// Check reports why a network is unfit to study, or nil if it has a normal
// solution, in per unit, at its own loads. Without any solution, the error is a
// [*ConvergenceError] that names its likely cause.
func Check(net *grid.Network) error {
	s, err := New(net, Options{})
	if err != nil {
		return err
	}
	return s.Check()
}

// Check is [Check] on a new solver, which it leaves solved if the network is fit.
func (s *Solver) Check() error {
	err := s.Solve()
	if failure, ok := errors.AsType[*ConvergenceError](err); ok {
		if failure.Cause = s.voltageUnitFault(); failure.Cause == "" {
			failure.Cause = unitCause(s.net)
		}
		return failure
	}
	if err := s.linearise(); err != nil {
		return err
	}
	if fault := cmp.Or(s.voltageUnitFault(), s.lowSolutionFault()); fault != "" {
		return errors.New(fault)
	}
	return nil
}

// solutionWarnings needs the Jacobian to be factorised at the solution.
func (s *Solver) solutionWarnings(buses []BusResult) (warnings []string) {
	if s.cold.restart != "" {
		start := "voltages of the unloaded network"
		if s.cold.linear {
			start = "angles of a DC power flow"
		}
		warnings = append(warnings, "the case's starting voltages lead to "+s.cold.restart+", so Newton's method was started again from the "+start)
	}
	if s.options.ReactiveLimits {
		warnings = append(warnings, s.limitWarnings(buses)...)
	}
	if fault := cmp.Or(s.voltageUnitFault(), s.lowSolutionFault()); fault != "" {
		return append(warnings, fault)
	}
	const implausiblePU, doubtfulPU, implausiblyHighPU = 0.5, 0.8, 1.3
	if node := slices.IndexFunc(s.voltage[:s.unknown], func(v complex128) bool { return magnitude(v) > implausiblyHighPU }); node >= 0 {
		warnings = append(warnings, s.describeVoltage(node)+"such a high voltage is implausible in operation; check the generation, the shunts and the turns ratios")
	}
	lowest := s.lowestNode()
	lowestPU := magnitude(s.voltage[lowest])
	if lowest >= s.unknown || lowestPU >= doubtfulPU {
		return warnings
	}
	switch cause := unitCause(s.net); {
	case cause != "":
		return append(warnings, s.describeVoltage(lowest)+cause)
	case lowestPU < implausiblePU:
		return append(warnings, s.describeVoltage(lowest)+"such a low voltage is implausible in operation; check the loads and their units")
	}
	return warnings
}

func (s *Solver) describeVoltage(node int) string {
	return fmt.Sprintf("bus %s is at %.4f p.u.: ", s.bus(node).Label(), magnitude(s.voltage[node]))
}

func (s *Solver) limitWarnings(buses []BusResult) (warnings []string) {
	const slackMVAr = 1e-6
	var regulating, fixed []grid.Bus
	for i, node := range s.nodeOf {
		bus, role := s.net.Buses[i], s.roles[node]
		switch role.kind {
		case grid.PV:
			if !s.holdsVoltage[node] {
				regulating = append(regulating, bus)
			}
		case grid.PQ:
			if role.excessQPU != 0 {
				fixed = append(fixed, bus)
			}
		case grid.Reference:
			output := buses[i].GenerationMVAr
			if limit := max(min(output, role.maxQPU*s.net.BaseMVA), role.minQPU*s.net.BaseMVA); math.Abs(output-limit) > slackMVAr {
				warnings = append(warnings, fmt.Sprintf("reference bus %s gives %.6g MVAr, past its reactive limit of %.6g: a reference bus is exempt",
					bus.Label(), output, limit))
			}
		}
	}
	return slices.Concat(
		warnOf(regulating, "held at a reactive limit, so solved as PQ"),
		warnOf(fixed, "a generator on a PQ bus is set past its reactive limit, and is held at it"), warnings)
}

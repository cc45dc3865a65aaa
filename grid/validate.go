package grid

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
)

// Table names one of a network's lists.
type Table string

// The tables of a network.
const (
	BusTable       Table = "bus"
	BranchTable    Table = "branch"
	GeneratorTable Table = "generator"
	PlantTable     Table = "plant"
)

// RowError is a fault in one bus, branch, generator or plant.
type RowError struct {
	Table  Table
	Index  int // position in the table, from 0
	Reason string
}

func (e *RowError) Error() string {
	return fmt.Sprintf("%s row %d: %s", e.Table, e.Index+1, e.Reason)
}

// Validate reports the first figure that makes no sense, as a [*RowError]
// where one row is at fault. It never changes the network.
func (n *Network) Validate() error {
	if !(n.BaseMVA > 0) || math.IsInf(n.BaseMVA, 0) {
		return fmt.Errorf("baseMVA is %g: it must be positive and finite", n.BaseMVA)
	}
	if len(n.Buses) == 0 {
		return errors.New("the network has no buses")
	}
	types := make(map[int]BusType, len(n.Buses))
	for i, bus := range n.Buses {
		if reason := bus.fault(types); reason != "" {
			return &RowError{BusTable, i, reason}
		}
		types[bus.ID] = bus.Type
	}
	for i, branch := range n.Branches {
		if reason := branch.fault(types); reason != "" {
			return &RowError{BranchTable, i, fmt.Sprintf("branch %d-%d %s", branch.From, branch.To, reason)}
		}
	}
	for i, generator := range n.Generators {
		if reason := generator.fault(types); reason != "" {
			return &RowError{GeneratorTable, i, fmt.Sprintf("the generator at bus %d %s", generator.Bus, reason)}
		}
	}
	for i, plant := range n.Plants {
		if types[plant.Bus] == 0 || !finite(plant.MW, plant.MVAr, plant.PeakMW) || plant.PeakMW <= 0 {
			return &RowError{PlantTable, i, fmt.Sprintf("the plant at bus %d needs a bus that exists, a finite output and a positive peak", plant.Bus)}
		}
	}
	for _, fused := range n.Fused {
		if types[fused.Into] == 0 || types[fused.ID] != 0 {
			return fmt.Errorf("bus %d is fused into bus %d: only the second must be among the buses", fused.ID, fused.Into)
		}
	}
	return n.Series.validate(n)
}

func (b Bus) fault(earlier map[int]BusType) string {
	switch d := b.Dependence; {
	case b.ID < 0:
		return fmt.Sprintf("bus number %d is negative", b.ID)
	case earlier[b.ID] != 0:
		return fmt.Sprintf("bus %d is listed twice", b.ID)
	case b.Type < PQ || b.Type > Isolated:
		return fmt.Sprintf("bus %d has type %d: use 1 (PQ), 2 (PV), 3 (reference) or 4 (isolated)", b.ID, b.Type)
	case !finite(b.LoadMW, b.LoadMVAr, d.ActiveCurrent, d.ActiveImpedance, d.ReactiveCurrent, d.ReactiveImpedance):
		return fmt.Sprintf("bus %d has a load that is not finite", b.ID)
	case !finite(b.ShuntMW, b.ShuntMVAr):
		return fmt.Sprintf("bus %d has a shunt that is not finite", b.ID)
	case !finite(b.VmPU, b.VaDeg) || b.VmPU < 0:
		return fmt.Sprintf("bus %d has a voltage that is negative or not finite", b.ID)
	}
	return ""
}

func (b Branch) fault(types map[int]BusType) string {
	for _, end := range [2]int{b.From, b.To} {
		if types[end] == 0 {
			return fmt.Sprintf("ends at bus %d, which does not exist", end)
		}
	}
	switch {
	case !finite(b.Rating.FromMVA, b.Rating.ToMVA) || b.Rating.FromMVA < 0 || b.Rating.ToMVA < 0:
		return "has a rating that is negative or not finite"
	case b.HangsFrom != NeitherEnd && !b.OutOfService:
		return "hangs from one end, so it must be out of service"
	case b.HangsFrom == NeitherEnd && (b.OutOfService || types[b.From] == Isolated || types[b.To] == Isolated):
		return ""
	case b.From == b.To && !b.OutOfService:
		return "joins a bus to itself"
	case !finite(b.RPU, b.XPU, b.ChargingPU, b.Ratio, b.ShiftDeg, cmplx.Abs(b.FromShuntPU), cmplx.Abs(b.ToShuntPU)):
		return "has a figure that is not finite"
	case b.RPU == 0 && b.XPU == 0:
		return "has no impedance: merge its buses, or give it a small reactance such as 1e-8"
	case b.Ratio < 0:
		return "has a negative turns ratio"
	}
	return ""
}

func (g Generator) fault(types map[int]BusType) string {
	switch {
	case types[g.Bus] == 0:
		return "is on a bus that does not exist"
	case g.OutOfService || types[g.Bus] == Isolated:
		return ""
	case !finite(g.MW, g.MVAr):
		return "has an output that is not finite"
	case math.IsNaN(g.MinMVAr) || math.IsNaN(g.MaxMVAr):
		return "has a reactive limit that is NaN"
	case types[g.Bus] != PQ && !g.Static && (!finite(g.SetpointPU) || g.SetpointPU <= 0):
		return fmt.Sprintf("has a voltage setpoint of %g: it must be positive and finite", g.SetpointPU)
	}
	return ""
}

func finite(values ...float64) bool {
	for _, value := range values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return false
		}
	}
	return true
}

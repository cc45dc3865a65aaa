package scenarios

import (
	"math"
	"slices"
	"strconv"
)

// Plant describes the loads and the grid behind a problem, for display. Its
// measurements are the total load, each meter's voltage in p.u., and then the loading
// of each of [Grid.Rated] times [LoadingWeight].
type Plant struct {
	KWPerUnit float64 `json:"kw_per_unit"` // of x and of the total load
	NominalKW float64 `json:"nominal_kw"`  // the total load at x = 0
	TargetKW  float64 `json:"target_kw"`
	// Solar says that x curtails solar plants and sets their reactive power. There is then no target.
	Solar bool `json:"solar,omitempty"`
	// Penetration is the plants' total peak over the nominal load. Only der states it.
	Penetration float64 `json:"penetration,omitempty"`
	Grid        *Grid   `json:"grid,omitempty"`
}

func (p *Plant) measurements() int {
	if p.Grid == nil {
		return 1
	}
	return 1 + p.Grid.Meters() + len(p.Grid.Rated)
}

// LoadingWeight turns a loading into its measurement, so that an overload of 10% weighs as 0.01 p.u.
const LoadingWeight = 0.1

// Rated is a line or transformer whose loading is measured and limited. One with several
// phases has an entry for each, since the largest of their currents is not smooth.
type Rated struct {
	Name      string `json:"name"`
	Conductor int    `json:"conductor,omitempty"` // from 1, where there are several
	Buses     [2]int `json:"buses"`
}

func (r Rated) label() string {
	if r.Conductor > 0 {
		return r.Name + "." + strconv.Itoa(r.Conductor)
	}
	return r.Name
}

// Control is a regulator, or a capacitor that switches by itself.
type Control struct {
	Name      string `json:"name"`
	Bus       int    `json:"bus"`
	Capacitor bool   `json:"capacitor,omitempty"`
	// Position is its tap, or its steps in service, at x = 0 of the static problem.
	Position int `json:"position"`
}

// Grid is the shape of a network. Buses are counted by position, from 0.
type Grid struct {
	Name   string `json:"name"`
	Hash   string `json:"hash"`
	BusIDs []int  `json:"bus_ids"`
	// BusNames is nil where buses go by their IDs.
	BusNames []string `json:"bus_names,omitempty"`
	// MeterBuses gives the bus of each measured voltage. It is nil where each bus has one.
	MeterBuses  []int     `json:"meter_buses,omitempty"`
	Sources     []int     `json:"sources"`
	Isolated    []int     `json:"isolated,omitempty"`
	Branches    [][2]int  `json:"branches"`      // those in service
	NominalVmPU []float64 `json:"nominal_vm_pu"` // by meter, at x = 0 of the static problem
	LowVmPU     float64   `json:"low_vm_pu"`
	HighVmPU    float64   `json:"high_vm_pu"`
	// LimitsFitted says that a voltage limit is not the scenario's usual one, nor the
	// user's, but was fitted to the voltages of this feeder.
	LimitsFitted bool `json:"limits_fitted,omitempty"`
	// LoadBuses gives the bus of each variable. The first ActiveLoads variables
	// are active power, and the rest reactive.
	LoadBuses   []int `json:"load_buses"`
	ActiveLoads int   `json:"active_loads"`

	// Only the scenario der has ratings, and controls that act.
	Rated           []Rated   `json:"rated,omitempty"`
	NominalLoadings []float64 `json:"nominal_loadings,omitempty"` // by Rated, as shares, at x = 0 of the static problem
	Controls        []Control `json:"controls,omitempty"`
	// Coordinates has each bus's x and y, or nil for a bus without. It is nil if the case has none.
	Coordinates []*[2]float64 `json:"coordinates,omitempty"`
}

func (g *Grid) place(bus, buses int, x, y float64) {
	if g.Coordinates == nil {
		g.Coordinates = make([]*[2]float64, buses)
	}
	g.Coordinates[bus] = &[2]float64{x, y}
}

// Meters counts the measured voltages.
func (g *Grid) Meters() int {
	if g.MeterBuses != nil {
		return len(g.MeterBuses)
	}
	return len(g.BusIDs)
}

// Voltages returns the part of a plant's measurements that has each meter's voltage.
func (g *Grid) Voltages(measurements []float64) []float64 { return measurements[1 : 1+g.Meters()] }

// WeightedLoadings returns the part that has the loading of each of Rated, times [LoadingWeight].
func (g *Grid) WeightedLoadings(measurements []float64) []float64 { return measurements[1+g.Meters():] }

// BusName returns what the case calls the bus at a position.
func (g *Grid) BusName(bus int) string {
	if g.BusNames != nil {
		return g.BusNames[bus]
	}
	return strconv.Itoa(g.BusIDs[bus])
}

// MeterBus returns the position of a meter's bus.
func (g *Grid) MeterBus(meter int) int {
	if g.MeterBuses != nil {
		return g.MeterBuses[meter]
	}
	return meter
}

// BusVoltages turns voltages by meter into voltages by bus: of a bus's meters, the
// one furthest from the middle of the limits, and 0 for a bus with none.
func (g *Grid) BusVoltages(meterVmPU []float64) []float64 {
	if g.MeterBuses == nil {
		return slices.Clone(meterVmPU)
	}
	byBus, middle := make([]float64, len(g.BusIDs)), (g.LowVmPU+g.HighVmPU)/2
	for meter, bus := range g.MeterBuses {
		if vmPU := meterVmPU[meter]; byBus[bus] == 0 || math.Abs(vmPU-middle) > math.Abs(byBus[bus]-middle) {
			byBus[bus] = vmPU
		}
	}
	return byBus
}

// hops counts the branches between each bus and its nearest source.
func (g *Grid) hops() []int {
	neighbours := make([][]int, len(g.BusIDs))
	for _, ends := range g.Branches {
		neighbours[ends[0]], neighbours[ends[1]] = append(neighbours[ends[0]], ends[1]), append(neighbours[ends[1]], ends[0])
	}
	hops := make([]int, len(g.BusIDs))
	for queue := slices.Clone(g.Sources); len(queue) > 0; queue = queue[1:] {
		for _, bus := range neighbours[queue[0]] {
			if hops[bus] == 0 && !slices.Contains(g.Sources, bus) {
				hops[bus], queue = hops[queue[0]]+1, append(queue, bus)
			}
		}
	}
	return hops
}

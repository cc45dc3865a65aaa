// Package grid describes an AC power network, with the meaning that MATPOWER
// gives to each figure. It holds data and checks it; package powerflow solves it.
package grid

import (
	"cmp"
	"slices"
	"strconv"
)

// BusType says which quantities are fixed at a bus. The values are MATPOWER's.
type BusType int

// The bus types.
const (
	PQ        BusType = 1 // active and reactive power are fixed
	PV        BusType = 2 // active power and voltage magnitude are fixed
	Reference BusType = 3 // voltage magnitude and angle are fixed
	Isolated  BusType = 4 // out of service, with all that connects to it
)

// Bus is a node of the network.
type Bus struct {
	ID   int // unique and not negative, in any order
	Type BusType

	LoadMW, LoadMVAr float64

	// ShuntMW is consumed and ShuntMVAr is injected at 1 p.u.
	ShuntMW, ShuntMVAr float64

	// VmPU and VaDeg start the power flow; a VmPU of 0 starts it at 1.
	// VaDeg is also the fixed angle of a reference bus.
	VmPU, VaDeg float64

	BaseKV float64 // for information only, and may be 0

	// Name is what the file calls the bus, if that is not its ID.
	Name string
	// Description is a name that the file gives beside the ID. It need not be unique.
	Description string
	// Internal marks a node inside an element, such as the star point of a
	// transformer. It is no bus of the file's, and no voltage limit applies to it.
	Internal bool
	// X and Y are the bus's place on a map, if HasPosition, in the file's own unit. Y points up.
	X, Y        float64
	HasPosition bool

	Dependence VoltageDependence
}

// VoltageDependence holds the shares of a bus's power that go with its voltage, as
// a constant current's does, and with its square, as a constant impedance's does.
// They apply to the load, the plants and the static generators at the bus alike.
type VoltageDependence struct {
	ActiveCurrent, ActiveImpedance     float64
	ReactiveCurrent, ReactiveImpedance float64
}

// FusedBus is a bus of the file that closed switches make one with a bus of the
// network, which has taken over all that was connected to it.
type FusedBus struct {
	ID          int
	Description string
	Into        int // bus ID
}

// Label is the bus's name, or else its number.
func (b Bus) Label() string {
	return cmp.Or(b.Name, strconv.Itoa(b.ID))
}

// Branch is a line or a transformer: a pi section behind an ideal transformer
// at the From end. Impedances are per unit on the network's base.
type Branch struct {
	From, To     int // bus IDs
	RPU, XPU     float64
	ChargingPU   float64 // total susceptance, half at each end
	Ratio        float64 // off-nominal turns ratio; 0 means 1
	ShiftDeg     float64 // positive delays the To side
	OutOfService bool

	// FromShuntPU and ToShuntPU are admittances to earth at the two ends of the pi
	// section, beside the charging: leakage, or a transformer's magnetising branch.
	FromShuntPU, ToShuntPU complex128
	// HangsFrom is the end at which a branch that is out of service is still
	// connected, so that it draws its charging current there.
	HangsFrom End

	// Name is the element that the branch belongs to, such as "line.3", or empty.
	// The windings of a three-winding transformer share one.
	Name   string
	Rating Rating
}

// End is one end of a branch, or neither.
type End int

// The ends of a branch.
const (
	NeitherEnd End = iota
	FromEnd
	ToEnd
)

// Generator injects power at a bus. On a PV or reference bus it holds the
// voltage at SetpointPU; on a PQ bus it injects MW and MVAr as given.
type Generator struct {
	Bus              int // bus ID
	MW, MVAr         float64
	MinMVAr, MaxMVAr float64 // may be infinite
	SetpointPU       float64
	OutOfService     bool
	// Static marks one that injects MW and MVAr as given on a bus of any type.
	// Storage that is charging is one with negative MW.
	Static bool
}

// Plant is a solar plant of the case's own. It is not among the generators, and
// injects MW and MVAr as a static one does.
type Plant struct {
	Name     string
	Bus      int // bus ID
	PeakMW   float64
	MW, MVAr float64
}

// Network is a whole grid.
type Network struct {
	Name       string
	BaseMVA    float64
	Buses      []Bus
	Branches   []Branch
	Generators []Generator

	Plants []Plant
	Fused  []FusedBus
	// Ties are unrated open lines that were published apart from the network.
	// They take no part in it until [Network.Switched] closes one.
	Ties []Branch
	// Series is how the case's loads and generators move in time, or nil.
	Series *Series
}

// BusIndex maps each bus ID to its position in Buses.
func (n *Network) BusIndex() map[int]int {
	index := make(map[int]int, len(n.Buses))
	for i, bus := range n.Buses {
		index[bus.ID] = i
	}
	return index
}

// Scaled returns a copy of the network with every load multiplied by factor.
func (n *Network) Scaled(factor float64) *Network {
	scaled := *n
	scaled.Buses = slices.Clone(n.Buses)
	scaled.Branches = slices.Clone(n.Branches)
	scaled.Generators = slices.Clone(n.Generators)
	scaled.Plants, scaled.Fused, scaled.Ties = slices.Clone(n.Plants), slices.Clone(n.Fused), slices.Clone(n.Ties)
	scaled.Series = n.Series.scaled(factor)
	for i := range scaled.Buses {
		scaled.Buses[i].LoadMW *= factor
		scaled.Buses[i].LoadMVAr *= factor
	}
	return &scaled
}

// WithoutPlants returns a copy whose plants give nothing, for a caller that sets
// their output itself, as negative load. They stay listed, with their peaks.
func (n *Network) WithoutPlants() *Network {
	dark := n.Scaled(1)
	for i := range dark.Plants {
		dark.Plants[i].MW, dark.Plants[i].MVAr = 0, 0
	}
	return dark
}

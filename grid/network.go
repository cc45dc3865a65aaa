// Package grid describes an AC power network, with the meaning that MATPOWER
// gives to each figure. It holds data and checks it; package powerflow solves it.
package grid

import (
	"cmp"
	"crypto/sha256"
	"fmt"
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
}

// Generator injects power at a bus. On a PV or reference bus it holds the
// voltage at SetpointPU; on a PQ bus it injects MW and MVAr as given.
type Generator struct {
	Bus              int // bus ID
	MW, MVAr         float64
	MinMVAr, MaxMVAr float64 // may be infinite
	SetpointPU       float64
	OutOfService     bool
}

// Network is a whole grid.
type Network struct {
	Name       string
	BaseMVA    float64
	Buses      []Bus
	Branches   []Branch
	Generators []Generator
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
	for i := range scaled.Buses {
		scaled.Buses[i].LoadMW *= factor
		scaled.Buses[i].LoadMVAr *= factor
	}
	return &scaled
}

// Hash identifies the electrical data, whatever the network is called and
// however its file was laid out. Figures count to 12 digits, so that the last
// bit of a unit conversion does not tell two processors apart.
func (n *Network) Hash() string {
	// Stored results hold this hash: fields are listed one by one so that a
	// new field cannot change it.
	text := fmt.Appendf(nil, "base %.12g\n", n.BaseMVA)
	for _, b := range n.Buses {
		text = fmt.Appendf(text, "bus %d %d %.12g\n", b.ID, b.Type,
			[]float64{b.LoadMW, b.LoadMVAr, b.ShuntMW, b.ShuntMVAr, b.VmPU, b.VaDeg})
	}
	for _, b := range n.Branches {
		text = fmt.Appendf(text, "branch %d %d %t %.12g\n", b.From, b.To, b.OutOfService,
			[]float64{b.RPU, b.XPU, b.ChargingPU, b.Ratio, b.ShiftDeg})
	}
	for _, g := range n.Generators {
		text = fmt.Appendf(text, "generator %d %t %.12g\n", g.Bus, g.OutOfService,
			[]float64{g.MW, g.MVAr, g.MinMVAr, g.MaxMVAr, g.SetpointPU})
	}
	return fmt.Sprintf("%x", sha256.Sum256(text))
}

// Package feeder builds a network from a table of feeder sections.
package feeder

import (
	"fmt"
	"math"
	"strings"

	"github.com/zogrid/zogrid/grid"
)

const baseMVA = 10

// Table describes a feeder whose source is bus 1, at 1 p.u.
type Table struct {
	Name   string
	Buses  int
	BaseKV float64
	// PowerFactor, if set, makes each load one figure in kVA, lagging.
	PowerFactor float64
	// Sections has a line per branch: from, to, ohms of resistance and of
	// reactance, then the load at the far end, or "open" for a tie line.
	Sections string
	// Ties has the same lines for open ties that were published apart from the feeder.
	Ties string
}

// Network converts the table. Tables are compiled in, so a fault in one panics.
func (t Table) Network() *grid.Network {
	net := &grid.Network{
		Name:       t.Name,
		BaseMVA:    baseMVA,
		Generators: []grid.Generator{{Bus: 1, SetpointPU: 1, MinMVAr: math.Inf(-1), MaxMVAr: math.Inf(1)}},
	}
	for id := 1; id <= t.Buses; id++ {
		net.Buses = append(net.Buses, grid.Bus{ID: id, Type: grid.PQ, VmPU: 1, BaseKV: t.BaseKV})
	}
	net.Buses[0].Type = grid.Reference
	for line := range strings.Lines(t.Sections + t.Ties) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		if err := t.addSection(net, line); err != nil {
			panic(fmt.Sprintf("%s: section %q: %v", t.Name, line, err))
		}
	}
	if own := len(net.Branches) - strings.Count(t.Ties, "open\n"); own < len(net.Branches) {
		net.Branches, net.Ties = net.Branches[:own:own], net.Branches[own:]
	}
	return net
}

func (t Table) addSection(net *grid.Network, line string) error {
	var branch grid.Branch
	var ohmsR, ohmsX, kW, kVAr, kVA float64
	section := strings.NewReader(line)
	if _, err := fmt.Fscan(section, &branch.From, &branch.To, &ohmsR, &ohmsX); err != nil {
		return err
	}
	baseOhms := t.BaseKV * t.BaseKV / baseMVA
	branch.RPU, branch.XPU = ohmsR/baseOhms, ohmsX/baseOhms
	branch.OutOfService = strings.Contains(line, "open")
	net.Branches = append(net.Branches, branch)

	var err error
	switch {
	case branch.OutOfService:
		return nil
	case t.PowerFactor > 0:
		_, err = fmt.Fscan(section, &kVA)
		kW, kVAr = kVA*t.PowerFactor, kVA*math.Sqrt(1-t.PowerFactor*t.PowerFactor)
	default:
		_, err = fmt.Fscan(section, &kW, &kVAr)
	}
	bus := &net.Buses[branch.To-1]
	bus.LoadMW, bus.LoadMVAr = kW/1000, kVAr/1000
	return err
}

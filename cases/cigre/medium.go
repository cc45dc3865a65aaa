package cigre

import (
	"fmt"

	"github.com/zogrid/zogrid/grid"
)

// MediumVoltage returns a fresh copy of the 20 kV network, on a base of 10 MVA. It has two
// feeders, eight solar plants and a wind turbine, and its three switches are open.
func MediumVoltage() *grid.Network {
	b := newBuilder("cigre-mv", 10, grid.Bus{VmPU: 1.03, BaseKV: 110})
	for i, bus := range []struct{ homesKVA, homesFactor, businessKVA, businessFactor, solarKW float64 }{
		{15300, 0.98, 5100, 0.95, 0}, // bus 1
		{0, 0, 0, 0, 0},
		{285, 0.97, 265, 0.85, 20},
		{445, 0.97, 0, 0, 20},
		{750, 0.97, 0, 0, 30}, // bus 5
		{565, 0.97, 0, 0, 30},
		{0, 0, 90, 0.85, 0},
		{605, 0.97, 0, 0, 30},
		{0, 0, 675, 0.85, 30},
		{490, 0.97, 80, 0.85, 40}, // bus 10
		{340, 0.97, 0, 0, 10},
		{15300, 0.98, 5280, 0.95, 0},
		{0, 0, 40, 0.85, 0},
		{215, 0.97, 390, 0.85, 0},
	} {
		id := i + 1
		b.addBus(id, "", 20)
		addLoad(&b.Buses[id], bus.homesKVA, bus.homesFactor)
		addLoad(&b.Buses[id], bus.businessKVA, bus.businessFactor)
		if mw := bus.solarKW / 1000; mw > 0 {
			b.Plants = append(b.Plants, grid.Plant{Name: fmt.Sprint("sgen.", len(b.Plants)), Bus: id, PeakMW: mw, MW: mw})
		}
	}
	wind := grid.Generator{Bus: 7, MW: 1.5, Static: true}
	b.Generators = append(b.Generators, wind)

	cable, overhead := conductor{0.501, 0.716, 151.1749, 145}, conductor{0.510, 0.366, 10.09679, 195}
	for _, line := range []struct {
		from, to int
		km       float64
		kind     conductor
	}{
		{1, 2, 2.82, cable},
		{2, 3, 4.42, cable},
		{3, 4, 0.61, cable},
		{4, 5, 0.56, cable},
		{5, 6, 1.54, cable},
		{7, 8, 1.67, cable},
		{8, 9, 0.32, cable},
		{9, 10, 0.77, cable},
		{10, 11, 0.33, cable},
		{3, 8, 1.30, cable},
		{12, 13, 4.89, overhead},
		{13, 14, 2.99, overhead},
	} {
		b.addLine(line.from, line.to, line.km, line.kind)
	}
	openAtFarEnd := func(line *grid.Branch) { line.OutOfService, line.HangsFrom = true, grid.FromEnd }
	openAtFarEnd(b.addLine(6, 7, 0.24, cable))     // S2
	openAtFarEnd(b.addLine(11, 4, 0.49, cable))    // S3
	openAtFarEnd(b.addLine(14, 8, 2.00, overhead)) // S1
	b.addTransformer(1, 25, 0.16, 12)
	b.addTransformer(12, 25, 0.16, 12)
	return b.Network
}

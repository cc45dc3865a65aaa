package cigre

import (
	"fmt"

	"github.com/zogrid/zogrid/grid"
)

// LowVoltage returns a fresh copy of the 400 V network, on a base of 1 MVA. It has a residential,
// an industrial and a commercial feeder, with buses R1 to R18, I1 and I2, and C1 to C20.
func LowVoltage() *grid.Network {
	b := newBuilder("cigre-lv", 1, grid.Bus{Name: "MV", VmPU: 1, BaseKV: 20})
	ids, next := map[string]int{}, 1
	for _, feeder := range []struct {
		letter string
		buses  int
	}{{"R", 18}, {"I", 2}, {"C", 20}} {
		// A closed breaker joins each transformer's primary to the source.
		b.Fused = append(b.Fused, grid.FusedBus{ID: next, Description: feeder.letter + "0"})
		for k := 1; k <= feeder.buses; k++ {
			name := fmt.Sprint(feeder.letter, k)
			ids[name] = next + k
			b.addBus(next+k, name, 0.4)
		}
		next += feeder.buses + 1
	}
	index := b.BusIndex()
	load := func(bus string, kVA, powerFactor float64) { addLoad(&b.Buses[index[ids[bus]]], kVA, powerFactor) }
	// route lays a line of the same kind and length between each bus and the next.
	route := func(kind conductor, metres float64, buses ...string) {
		for k := range buses[1:] {
			b.addLine(ids[buses[k]], ids[buses[k+1]], metres/1000, kind)
		}
	}

	const amperes = 1000
	ug1, ug2, ug3 := conductor{0.162, 0.0832, 0, amperes}, conductor{0.2647, 0.0823, 0, amperes}, conductor{0.822, 0.0847, 0, amperes}
	oh1, oh2, oh3 := conductor{0.4917, 0.2847, 0, amperes}, conductor{1.3207, 0.321, 0, amperes}, conductor{2.0167, 0.3343, 0, amperes}

	route(ug1, 35, "R1", "R2", "R3", "R4", "R5", "R6", "R7", "R8", "R9", "R10")
	route(ug3, 30, "R3", "R11")
	route(ug3, 35, "R4", "R12", "R13", "R14")
	route(ug3, 30, "R14", "R15")
	route(ug3, 30, "R6", "R16")
	route(ug3, 30, "R9", "R17")
	route(ug3, 30, "R10", "R18")
	for bus, kVA := range map[string]float64{"R1": 200, "R11": 15, "R15": 52, "R16": 55, "R17": 35, "R18": 47} {
		load(bus, kVA, 0.95)
	}

	route(ug2, 200, "I1", "I2")
	load("I2", 100, 0.85)

	route(oh1, 30, "C1", "C2", "C3", "C4", "C5", "C6", "C7", "C8", "C9")
	route(oh2, 30, "C3", "C10", "C11")
	route(oh3, 30, "C11", "C12")
	route(oh3, 30, "C11", "C13")
	route(oh3, 30, "C10", "C14")
	route(oh2, 30, "C5", "C15", "C16")
	route(oh3, 30, "C15", "C17")
	route(oh3, 30, "C16", "C18")
	route(oh3, 30, "C8", "C19")
	route(oh3, 30, "C9", "C20")
	for bus, kVA := range map[string]float64{"C1": 120, "C12": 20, "C13": 20, "C14": 25, "C17": 25, "C18": 8, "C19": 16, "C20": 8} {
		load(bus, kVA, 0.9)
	}

	b.addTransformer(ids["R1"], 0.5, 1, 4)
	b.addTransformer(ids["I1"], 0.15, 1.003125, 4.003125)
	b.addTransformer(ids["C1"], 0.3, 0.99375, 3.99375)
	return b.Network
}

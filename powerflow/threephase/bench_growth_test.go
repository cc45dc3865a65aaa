package threephase_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/zogrid/zogrid/cases/ieee123"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
)

// copies joins so many copies of a circuit at its source's bus.
func copies(c *circuit.Circuit, count int) *circuit.Circuit {
	all := &circuit.Circuit{Name: c.Name, BasesKV: c.BasesKV}
	for range count {
		buses, nodes, elements := len(all.Buses), len(all.Nodes), len(all.Elements)
		moved := func(node int) int {
			if node == circuit.Ground || c.Nodes[node].Bus == c.SourceBus() {
				return node
			}
			return node + nodes
		}
		all.Buses = append(all.Buses, c.Buses...)
		for _, node := range c.Nodes {
			all.Nodes = append(all.Nodes, circuit.Node{Bus: node.Bus + buses, Number: node.Number})
		}
		for _, e := range c.Elements {
			e.Nodes = slices.Clone(e.Nodes)
			for i, node := range e.Nodes {
				e.Nodes[i] = moved(node)
			}
			all.Elements = append(all.Elements, e)
		}
		for _, load := range c.Loads {
			load.Bus, load.Ports = load.Bus+buses, slices.Clone(load.Ports)
			for i, p := range load.Ports {
				load.Ports[i] = circuit.Port{From: moved(p.From), To: moved(p.To)}
			}
			all.Loads = append(all.Loads, load)
		}
		for _, r := range c.Regulators {
			r.Transformer += elements
			all.Regulators = append(all.Regulators, r)
		}
	}
	return all
}

// BenchmarkGrowth shows time and memory against size, on copies of the IEEE 123-node feeder.
func BenchmarkGrowth(b *testing.B) {
	for _, count := range []int{1, 10, 100} {
		c := copies(ieee123.Circuit(opendss.Options{}), count)
		b.Run(fmt.Sprint(count, "/prepare"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				withControls(b, c).Watch(c.RatedElements())
			}
		})
		b.Run(fmt.Sprint(count, "/step"), func(b *testing.B) {
			solver, second := withControls(b, c), 0.0
			for b.Loop() {
				second++
				scaleLoads(solver, 0.7+0.3*math.Cos(second/100))
				if err := solver.Step(1); err != nil {
					require.NoError(b, err)
				}
			}
		})
	}
}

package report

import (
	"slices"

	schematic "github.com/zogrid/zogrid/internal/layout"
	"github.com/zogrid/zogrid/scenarios"
)

type place = schematic.Place

// layout returns nil for a meshed grid.
func layout(g *scenarios.Grid) []place { return schematic.Feeder(neighboursOf(g), g.Sources) }

// neighboursOf counts parallel branches as one.
func neighboursOf(g *scenarios.Grid) [][]int {
	neighbours := make([][]int, len(g.BusIDs))
	for _, b := range g.Branches {
		if !slices.Contains(neighbours[b[0]], b[1]) {
			neighbours[b[0]], neighbours[b[1]] = append(neighbours[b[0]], b[1]), append(neighbours[b[1]], b[0])
		}
	}
	return neighbours
}

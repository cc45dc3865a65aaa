package report

import (
	"fmt"

	"github.com/zogrid/zogrid/powerflow"
)

// LoadingTables lists the rated elements of a solved network or circuit, and notes
// the most loaded. There is no table if nothing is rated.
func LoadingTables(loadings []powerflow.Loading) []Table {
	if len(loadings) == 0 {
		return nil
	}
	table := Table{Title: "Loadings of the rated elements", Header: []string{"Element", "Loading (%)"}, TextColumns: 1}
	worst, overloaded := loadings[0], 0
	for _, l := range loadings {
		table.Rows = append(table.Rows, []string{l.Element, fixed(2, 100*l.Loading)[0]})
		if l.Loading > worst.Loading {
			worst = l
		}
		if l.Loading > 1 {
			overloaded++
		}
	}
	table.Notes = []string{fmt.Sprintf("Highest loading %.2f%% on %s; %d of %d rated elements overloaded.", 100*worst.Loading, worst.Element, overloaded, len(loadings))}
	return []Table{table}
}

package cases

import (
	"fmt"
	"strings"

	"github.com/zogrid/zogrid/grid"
)

// stockCases holds what MATPOWER's file of each built-in feeder has beyond the
// network: its name, and its source's limit in MW and MVAr.
var stockCases = map[string]struct {
	name  string
	limit float64
}{"33": {"case33bw", 10}, "69": {"case69", 10}, "141": {"case141", 100}}

// stockText writes a built-in feeder with the tables that MATPOWER's own file
// gives, cell for cell, so that a case file can edit them by row and column.
func stockText(name string) (text, warning string, found bool) {
	feeder, _ := Builtin(name)
	stock, found := stockCases[feeder.Name]
	if !found {
		return "", "", false
	}
	net := feeder.Network()
	if name != stock.name {
		warning = fmt.Sprintf("no file %s.m is beside the case, so the built-in feeder %s, which is MATPOWER's %s, stands in for it", name, feeder.Name, stock.name)
	}
	var b strings.Builder
	fmt.Fprintf(&b, "function mpc = stock\nmpc.version = '2';\nmpc.baseMVA = %v;\nmpc.bus = [\n", net.BaseMVA)
	for _, bus := range net.Buses {
		band := map[bool]string{true: "1 1", false: "1.1 0.9"}[bus.Type == grid.Reference]
		fmt.Fprintf(&b, "%d %d %v %v 0 0 1 1 0 %v 1 %s\n", bus.ID, bus.Type, bus.LoadMW, bus.LoadMVAr, bus.BaseKV, band)
	}
	fmt.Fprintf(&b, "];\nmpc.gen = [1 0 0 %v -%[1]v 1 100 1 %[1]v zeros(1, 12)];\nmpc.branch = [\n", stock.limit)
	for _, branch := range net.Branches {
		status := map[bool]int{true: 0, false: 1}[branch.OutOfService]
		fmt.Fprintf(&b, "%d %d %v %v 0 0 0 0 0 0 %d -360 360\n", branch.From, branch.To, branch.RPU, branch.XPU, status)
	}
	b.WriteString("];\nmpc.gencost = [2 0 0 3 0 20 0];\n")
	return b.String(), warning, true
}

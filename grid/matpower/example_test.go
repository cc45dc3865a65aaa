package matpower_test

import (
	"fmt"

	"github.com/zogrid/zogrid/grid/matpower"
)

func ExampleReadFile() {
	// The file gives loads in kVA and impedances in ohms, and then converts them.
	net, warnings, err := matpower.ReadFile("testdata/units.m")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%s: %d buses, %d warnings\n", net.Name, len(net.Buses), len(warnings))
	fmt.Printf("load %.1f MW, reactance %.1f p.u.\n", net.Buses[1].LoadMW, net.Branches[0].XPU)
	// Output:
	// units: 2 buses, 0 warnings
	// load 4.0 MW, reactance 0.1 p.u.
}

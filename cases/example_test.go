package cases_test

import (
	"fmt"

	"github.com/zogrid/zogrid/cases"
)

func ExampleLoad() {
	for _, name := range []string{"69", "70"} {
		if net, _, err := cases.Load(name); err != nil {
			fmt.Println(err)
		} else {
			fmt.Println(net.Name, "has", len(net.Buses), "buses")
		}
	}
	// Output:
	// case69 has 69 buses
	// unknown case "70": use 33, 69, 141, cigre-mv, cigre-lv, ieee123, unbalanced, or the path of a MATPOWER or pandapower file, a line table or an OpenDSS script
}

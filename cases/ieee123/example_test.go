package ieee123_test

import (
	"fmt"
	"log"

	"github.com/zogrid/zogrid/cases/ieee123"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/powerflow/threephase"
)

// OpenDSS gives 3,615.265 kW and losses of 95.978 kW for EPRI's model.
func Example() {
	solution, err := threephase.Solve(ieee123.Circuit(opendss.Options{}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f kW, losses %.3f kW\n", 1000*solution.SourceMW, 1000*solution.LossesMW)
	// Output: 3615.265 kW, losses 95.978 kW
}

// Stored results hold these hashes. If they change, those results no longer resume.
func Example_hash() {
	c := ieee123.Circuit(opendss.Options{})
	fmt.Println(c.Hash()[:16], c.OperatingHash()[:16])
	// Output: dc7c7010e96da443 54b260bab17ac41a
}

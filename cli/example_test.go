package cli_test

import (
	"log"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cli"
)

// A testbed with one more method, which recommends the middle of the box.
// examples/go has a complete program.
func ExampleMain() {
	err := algorithms.Register(algorithms.Method{Name: "middle", Run: func(o *algorithms.Oracle, start algorithms.Point, _ algorithms.Settings) error {
		lower, upper := o.Bounds()
		for i := range start.X {
			start.X[i] = (lower[i] + upper[i]) / 2
		}
		return o.Recommend(start.X, nil)
	}})
	if err != nil {
		log.Fatal(err)
	}
	cli.Main()
}

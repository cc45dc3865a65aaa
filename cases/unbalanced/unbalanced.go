// Package unbalanced is a small three-phase feeder that was made up for this
// project. Its script, unbalanced.dss, also runs in OpenDSS.
package unbalanced

import (
	_ "embed"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
)

// Name is what -case calls the feeder.
const Name = "unbalanced"

//go:embed unbalanced.dss
var script string

// Circuit returns a new copy of the feeder.
func Circuit(options opendss.Options) *circuit.Circuit {
	c, _, err := opendss.Parse(Name+".dss", script, options)
	if err != nil {
		panic(err) // the script is part of the program
	}
	return c
}

// Command testbed runs zeroth-order optimisation methods against power flows.
package main

import "github.com/zogrid/zogrid/cli"

func main() { cli.Main() }

package cases

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/matpower"
)

// Options completes a case whose file does not say everything. An option that
// does not apply to the case is an error.
type Options struct {
	KV         float64 // line-to-line voltage of a line table
	LoadsFile  string  // the loads of a line table, if they are in a second file
	NoControls bool    // leaves a three-phase circuit's regulators and capacitors as its file sets them
}

// Case is a balanced network or a three-phase circuit: one of the two is nil.
type Case struct {
	Network *grid.Network
	Circuit *circuit.Circuit
	// Files lists every file read, the one named first. A built-in has none.
	Files []string
}

// Name is the name of the network or circuit.
func (c Case) Name() string {
	if c.Circuit != nil {
		return c.Circuit.Name
	}
	return c.Network.Name
}

// Hash identifies the electrical data.
func (c Case) Hash() string {
	if c.Circuit != nil {
		return c.Circuit.Hash()
	}
	return c.Network.Hash()
}

// Open returns a built-in feeder, or else reads the file at that path.
func Open(nameOrPath string, options Options) (c Case, warnings []string, err error) {
	if feeder, ok := Builtin(nameOrPath); ok {
		return Case{Network: feeder.Network()}, nil, nil
	}
	if _, err := os.Stat(nameOrPath); err == nil || filepath.Ext(nameOrPath) != "" {
		net, warnings, err := matpower.ReadFile(nameOrPath)
		return Case{Network: net, Files: []string{nameOrPath}}, warnings, err
	}
	var names []string
	for _, feeder := range Feeders() {
		names = append(names, feeder.Name)
	}
	return Case{}, nil, fmt.Errorf("unknown case %q: use %s, or the path of a MATPOWER .m file", nameOrPath, strings.Join(names, ", "))
}

// Load is [Open] for a balanced network that needs no options.
func Load(nameOrPath string) (net *grid.Network, warnings []string, err error) {
	c, warnings, err := Open(nameOrPath, Options{})
	if c.Circuit != nil {
		return nil, nil, fmt.Errorf("%s is a three-phase circuit, and a balanced network is needed here", nameOrPath)
	}
	return c.Network, warnings, err
}

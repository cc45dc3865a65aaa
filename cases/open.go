package cases

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/linetable"
	"github.com/zogrid/zogrid/grid/matpower"
	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/grid/pandapower"
	"github.com/zogrid/zogrid/internal/textfile"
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

// Open returns a built-in feeder, or else reads the file at that path, which it
// recognises by its content.
func Open(nameOrPath string, options Options) (c Case, warnings []string, err error) {
	feeder, isFeeder := lookUp(nameOrPath)
	info, err := os.Stat(nameOrPath)
	// A file keeps a name such as ieee33, unless that has always meant the built-in.
	isFile := err == nil && info.Mode().IsRegular() && (feeder.Circuit != nil || feeder.Name != strings.TrimPrefix(strings.ToLower(nameOrPath), "case"))
	switch {
	case feeder.Network != nil && !isFile:
		return Case{Network: feeder.Network()}, nil, options.check(nameOrPath, "a built-in feeder", Options{})
	case isFeeder && !isFile:
		c.Circuit = feeder.Circuit(opendss.Options{NoControls: options.NoControls})
		return c, nil, options.check(nameOrPath, "a built-in feeder", Options{NoControls: options.NoControls})
	case errors.Is(err, fs.ErrNotExist):
		return Case{}, nil, explainMissing(nameOrPath, err)
	}
	data, err := textfile.ReadBytes(nameOrPath, matpower.MaxFileBytes)
	if err == nil {
		c, warnings, err = parse(nameOrPath, data, options)
	}
	if err != nil {
		return Case{}, nil, err
	}
	return c, warnings, nil
}

func parse(path string, data []byte, options Options) (c Case, warnings []string, err error) {
	extension := strings.ToLower(filepath.Ext(path))
	foreign := sync.OnceValue(func() error { return foreignFormat(path, data) })
	// The extension only chooses whose error a file gets if no reader knows it.
	switch {
	case pandapower.Recognise(data):
		c.Files = []string{path}
		c.Network, warnings, err = pandapower.Parse(path, data)
		return c, warnings, cmp.Or(err, options.check(path, "a pandapower network", Options{}))
	case matpower.Recognise(data):
	case foreign() != nil:
		return c, nil, foreign()
	case opendss.Recognise(data), extension == ".dss":
		return parseCircuit(path, data, options)
	case linetable.Recognise(data, extension == ".m" || bytes.Contains(data, []byte("];"))), slices.Contains([]string{".csv", ".tsv", ".xlsx", ".xls"}, extension):
		c.Files = slices.DeleteFunc([]string{path, options.LoadsFile}, func(file string) bool { return file == "" })
		c.Network, warnings, err = linetable.Parse(path, data, linetable.Options{KV: options.KV, LoadsFile: options.LoadsFile})
		if errors.Is(err, linetable.ErrPandapower) {
			err = fmt.Errorf("%w: after `net = pandapower.from_excel(FILE)`, %s", err, pandapowerAdvice)
		}
		return c, warnings, cmp.Or(err, options.check(path, "a line table", Options{KV: options.KV, LoadsFile: options.LoadsFile}))
	}
	c.Network, c.Files, warnings, err = matpower.Reader{Stock: stockText}.Parse(path, data)
	if err != nil { // Python may pass for MATLAB at first sight
		return c, nil, cmp.Or(foreign(), err)
	}
	c.Files = append([]string{path}, c.Files...)
	return c, warnings, options.check(path, "a MATPOWER case", Options{})
}

func parseCircuit(path string, data []byte, options Options) (c Case, warnings []string, err error) {
	circuitOptions := opendss.Options{NoControls: options.NoControls}
	if info, statErr := os.Stat(path); statErr == nil && info.Mode().IsRegular() {
		c.Circuit, warnings, err = opendss.ReadFile(path, circuitOptions)
	} else if script, decodeErr := textfile.Decode(data); decodeErr != nil {
		err = fmt.Errorf("%s: %w", path, decodeErr)
	} else { // a pipe cannot be read again
		c.Circuit, warnings, err = opendss.Parse(path, script, circuitOptions)
	}
	if err != nil {
		return c, nil, err
	}
	if c.Files = c.Circuit.Files; len(c.Files) == 0 {
		c.Files = []string{path}
	}
	return c, warnings, options.check(path, "an OpenDSS circuit", Options{NoControls: options.NoControls})
}

// check refuses the options that a kind of case has not used.
func (o Options) check(name, kind string, used Options) error {
	switch {
	case o.KV != used.KV:
		return fmt.Errorf("-kv is for a line table, and %s is %s, which has its own voltages", name, kind)
	case o.LoadsFile != used.LoadsFile:
		return fmt.Errorf("-loads is for a line table, and %s is %s, which has its own loads", name, kind)
	case o.NoControls != used.NoControls:
		return fmt.Errorf("-no-controls is for a three-phase circuit, and %s is %s, which has no controls", name, kind)
	}
	return nil
}

func explainMissing(name string, statErr error) error {
	if extension := filepath.Ext(name); extension != "" {
		err := fmt.Errorf("%s: %w", name, errors.Unwrap(statErr))
		if feeder, ok := lookUp(strings.TrimSuffix(name, extension)); ok {
			err = fmt.Errorf("%w; the built-in feeder is called %s", err, feeder.Name)
		}
		return err
	}
	for _, extension := range []string{".m", ".mat", ".csv", ".xlsx", ".dss", ".json"} {
		if _, err := os.Stat(name + extension); err == nil {
			return fmt.Errorf("unknown case %q: did you mean the file %s%s?", name, name, extension)
		}
	}
	return fmt.Errorf("unknown case %q: use %s, or the path of a MATPOWER or pandapower file, a line table or an OpenDSS script", name, strings.Join(Names(), ", "))
}

// Load is [Open] for a balanced network that needs no options.
func Load(nameOrPath string) (net *grid.Network, warnings []string, err error) {
	c, warnings, err := Open(nameOrPath, Options{})
	if c.Circuit != nil {
		return nil, nil, fmt.Errorf("%s is a three-phase circuit, and a balanced network is needed here", nameOrPath)
	}
	return c.Network, warnings, err
}

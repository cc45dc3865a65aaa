// Package matpower reads MATPOWER case files, versions 1 and 2, as they are
// distributed: tables, and the MATLAB statements that convert their units.
//
// A statement that could change the network is either applied or refused with
// its line. docs/input-files.md lists what is supported and the limits.
package matpower

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/matpower/internal/mfile"
	"github.com/zogrid/zogrid/internal/textfile"
)

const maxFileBytes = 256 << 20

// ReadFile reads and validates a case file. The network is named after the file.
// The warnings name data that a power flow will ignore, such as DC lines.
func ReadFile(path string) (net *grid.Network, warnings []string, err error) {
	text, err := textfile.Read(path, maxFileBytes)
	if err != nil {
		return nil, nil, withMATAdvice(path, err)
	}
	return parseText(path, text)
}

// Parse is [ReadFile] for the contents of a file of the given name.
func Parse(name string, data []byte) (net *grid.Network, warnings []string, err error) {
	if err := textfile.CheckSize(int64(len(data)), maxFileBytes); err != nil {
		return nil, nil, inFile(name, err)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, nil, withMATAdvice(name, inFile(name, err))
	}
	return parseText(name, text)
}

func parseText(name, text string) (*grid.Network, []string, error) {
	file, err := evaluate(text)
	if err != nil {
		return nil, nil, withMATAdvice(name, inFile(name, err))
	}
	net, err := file.convert()
	if err == nil {
		err = net.Validate()
	}
	if err != nil {
		return nil, nil, inFile(name, file.locate(err))
	}
	file.moveDispatchableLoads(net)
	net.Name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	return net, file.warnings(name), nil
}

func inFile(name string, err error) error {
	if located, ok := errors.AsType[*mfile.Error](err); ok {
		return fmt.Errorf("%s:%d: %s", name, located.Line, located.Reason)
	}
	if located, ok := errors.AsType[*rowError](err); ok {
		return fmt.Errorf("%s:%d: %w", name, located.line, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// withMATAdvice also goes by the extension, as the oldest .mat format and
// Octave's own have no signature.
func withMATAdvice(name string, err error) error {
	hasExtension := strings.EqualFold(filepath.Ext(name), ".mat") && !errors.Is(err, fs.ErrNotExist)
	if !hasExtension && !errors.Is(err, textfile.ErrMATFile) {
		return err
	}
	return fmt.Errorf("%w; to save it as a .m file, run savecase('mycase.m', loadcase('%s')) in MATPOWER", err, filepath.Base(name))
}

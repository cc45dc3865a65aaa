package matpower

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/grid/matpower/internal/matfile"
	"github.com/zogrid/zogrid/grid/matpower/internal/mfile"
)

var neededFields = []string{"baseMVA", "bus", "gen", "branch"}

func isCaseField(name string) bool {
	return slices.Contains(neededFields, name) || name == "gencost" ||
		slices.ContainsFunc(ignoredFields, func(ignored ignoredField) bool { return ignored.field == name })
}

// readMAT finds the case in a binary file: a struct of any name, or four variables.
func readMAT(data []byte) (*mfile.Workspace, error) {
	arrays, variables, err := matfile.Read(data, isCaseField)
	if err != nil {
		return nil, err
	}
	var owners []string // each with its dot, or empty for the variables
	fields := map[string]matfile.Array{}
	for _, array := range arrays {
		fields[array.Path] = array
	}
	for _, array := range arrays {
		owner, isBus := strings.CutSuffix(array.Path, "bus")
		if isBus && !slices.ContainsFunc(neededFields, func(field string) bool { return fields[owner+field].Path == "" }) {
			owners = append(owners, owner)
		}
	}
	workspace := mfile.NewWorkspace()
	switch {
	case len(owners) == 0:
		return nil, fmt.Errorf("this .mat file holds no MATPOWER case, with baseMVA, bus, gen and branch: its variables are %.200q", strings.Join(variables, ", "))
	case len(owners) == 1:
	case slices.Contains(owners, "mpc."):
		workspace.Warnings = []*mfile.Error{{Reason: fmt.Sprintf("the file holds %d cases, and mpc is the one read", len(owners))}}
		owners[0] = "mpc."
	default:
		return nil, fmt.Errorf("the file holds several cases, %.200q: save one alone, or call it mpc", strings.ReplaceAll(strings.TrimSuffix(strings.Join(owners, ", "), "."), ".,", ","))
	}
	for _, array := range arrays {
		field, isOurs := strings.CutPrefix(array.Path, owners[0])
		switch {
		case !isOurs || !isCaseField(field):
		case array.Fault == "":
			workspace.Set("mpc."+field, mfile.NewMatrix(array.Rows, array.Cols, array.Cells))
		case slices.Contains(neededFields, field):
			return nil, fmt.Errorf("%.200s %s", array.Path, array.Fault)
		}
	}
	return workspace, nil
}

// otherSavedFormat names what MATLAB or Octave saved in a format that is not
// read, or returns nil.
func otherSavedFormat(name string, data []byte) error {
	switch {
	case bytes.HasPrefix(data, []byte("# Created by Octave")) && bytes.Contains(data, []byte("\n# type: ")), bytes.HasPrefix(data, []byte("Octave-1-")):
		return errors.New("this is Octave's own format, which is not read")
	case bytes.HasPrefix(data, []byte("\x89HDF")):
		return errors.New("this is an HDF5 file, as .mat files of version 7.3 are, which is not read")
	case !strings.EqualFold(filepath.Ext(name), ".mat"): // the rest have no signature of their own
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return errors.New("this seems to be Octave's own compressed format, which is not read")
	case bytes.Contains(data[:min(len(data), 20)], make([]byte, 4)):
		return errors.New("this seems to be a .mat file of version 4, which is not read")
	}
	return nil
}

func withSaveAdvice(err error) error {
	return fmt.Errorf("%w: load it in MATLAB or Octave, and save it with save('mycase.mat', 'mpc', '-v7')", err)
}

package matpower

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/matpower/internal/mfile"
)

// caseFile is what running a case file gives.
type caseFile struct {
	workspace *mfile.Workspace
	prefix    string // of the case's fields, such as "mpc."
	baseMVA   float64
	tables    map[grid.Table]table
}

type table struct {
	*mfile.Matrix
	line int // of the last statement to set it
}

// The tables, in the order in which a version 1 file returns them after baseMVA.
var tableFormats = []struct {
	table        grid.Table
	field        string
	leastColumns int
}{
	{grid.BusTable, "bus", 13},
	{grid.GeneratorTable, "gen", 10},
	{grid.BranchTable, "branch", 11},
}

func findCase(workspace *mfile.Workspace) (*caseFile, error) {
	file := &caseFile{workspace: workspace, tables: map[grid.Table]table{}}
	paths, err := file.findPaths()
	if err != nil {
		return nil, err
	}
	if err := file.readBase(paths[0]); err != nil {
		return nil, err
	}
	for i, format := range tableFormats {
		path := paths[i+1]
		matrix, err := workspace.Matrix(path)
		if err != nil {
			return nil, err
		}
		if matrix.Rows > 0 && matrix.Cols < format.leastColumns {
			return nil, &mfile.Error{Line: workspace.Line(path),
				Reason: fmt.Sprintf("%s has %d columns, and needs at least %d", path, matrix.Cols, format.leastColumns)}
		}
		file.tables[format.table] = table{matrix, workspace.Line(path)}
	}
	return file, nil
}

// findPaths returns where baseMVA and each table are. Version 1 returns them one
// by one and version 2 in a struct; a script leaves them under their usual names.
func (f *caseFile) findPaths() ([]string, error) {
	switch outputs, owners := f.workspace.Outputs, f.workspace.Owners("branch"); {
	case len(outputs) > len(tableFormats):
		return outputs, nil
	case len(outputs) > 0:
		f.prefix = outputs[0] + "."
	case f.workspace.Has("mpc"):
		f.prefix = "mpc."
	case f.workspace.Has("bus") && (f.workspace.Has("branch") || len(owners) != 1):
	case len(owners) == 1:
		f.prefix = owners[0] + "."
	case len(owners) > 1:
		return nil, fmt.Errorf("the script sets several cases, %.200s: end it with mpc = the one that is meant", strings.Join(owners, ", "))
	default:
		return nil, errors.New("this is not a MATPOWER case: it does not set mpc.baseMVA, mpc.bus, mpc.gen and mpc.branch. " +
			"A plain list of lines can be read from CSV, with a header such as from,to,r_ohm,x_ohm,p_kw,q_kvar")
	}
	paths := []string{f.prefix + "baseMVA"}
	for _, format := range tableFormats {
		paths = append(paths, f.prefix+format.field)
	}
	return paths, nil
}

func (f *caseFile) readBase(path string) error {
	base, err := f.workspace.Matrix(path)
	if err != nil {
		return err
	}
	if base.Rows != 1 || base.Cols != 1 || !(base.Row(0)[0] > 0) || math.IsInf(base.Row(0)[0], 0) {
		return &mfile.Error{Line: f.workspace.Line(path), Reason: path + " must be one positive, finite number"}
	}
	f.baseMVA = base.Row(0)[0]
	return nil
}

type ignoredField struct{ field, what string }

var ignoredFields = []ignoredField{
	{"dcline", "DC lines"},
	{"bus3p", "three-phase buses"},
	// pandapower adds these.
	{"branch_g", "shunt conductances"},
	{"branch_r_asym", "asymmetric resistances"},
	{"branch_x_asym", "asymmetric reactances"},
}

func (f *caseFile) warnings(name string) (warnings []string) {
	for _, ignored := range ignoredFields {
		path := f.prefix + ignored.field
		if matrix, err := f.workspace.Matrix(path); !f.workspace.Has(path) || err == nil && matrix.Rows == 0 {
			continue
		}
		warnings = append(warnings, fmt.Sprintf("%s: the %s in %s are ignored, as in MATPOWER's plain power flow",
			place(name, f.workspace.Line(path)), ignored.what, path))
	}
	if len(f.workspace.Outputs) > 0 {
		return warnings
	}
	// A script returns nothing, so the case that it means may be another than mpc.
	for _, owner := range f.workspace.Owners("branch") {
		if line := f.lastChange(owner + "."); line > f.lastChange(f.prefix) {
			warnings = append(warnings, fmt.Sprintf("%s: the script goes on to set %s, but %s is the case that is read: end it with mpc = %[2]s if that is meant",
				place(name, line), owner, strings.TrimSuffix(f.prefix, ".")))
		}
	}
	return warnings
}

// lastChange returns the last line that sets a table of the case with this prefix.
func (f *caseFile) lastChange(prefix string) (line int) {
	for _, format := range tableFormats {
		line = max(line, f.workspace.Line(prefix+format.field))
	}
	return line
}

// rowError is a [grid.RowError] traced to the file.
type rowError struct {
	*grid.RowError
	line      int
	changedOn int // the line of a later statement that may be the cause, or 0
}

func (e *rowError) Unwrap() error { return e.RowError }

func (e *rowError) Error() string {
	if e.changedOn == 0 {
		return e.RowError.Error()
	}
	return fmt.Sprintf("%v (the table is last changed on line %d)", e.RowError, e.changedOn)
}

func (f *caseFile) locate(err error) error {
	fault, ok := errors.AsType[*grid.RowError](err)
	if !ok {
		return err
	}
	switch source := f.tables[fault.Table]; {
	case source.RowLine(fault.Index) == 0:
		return &rowError{fault, source.line, 0}
	case source.line > source.RowLine(fault.Index):
		return &rowError{fault, source.RowLine(fault.Index), source.line}
	default:
		return &rowError{fault, source.RowLine(fault.Index), 0}
	}
}

// Package linetable reads a feeder from a table of its lines, with the loads in
// the same table or in a second one. docs/input-files.md lists the columns.
//
// It goes by the header, and without one by what the columns hold. What that leaves
// open is an error that says what to add, or a warning that says what was assumed.
package linetable

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

const (
	exampleLines = "from,to,r_ohm,x_ohm,p_kw,q_kvar"
	exampleLoads = "bus,p_kw,q_kvar"
)

// ErrPandapower reports a workbook that pandapower wrote. Its sheets of lines and
// loads could be read, but they are only a part of its network.
var ErrPandapower = errors.New("this is a pandapower network in a workbook")

// equipment matches the title of a sheet that would change the power flow.
var equipment = lazy.Regexp(`(?i)trafo|transformer|gen|capacitor|shunt|switch|(\b|_)(tie|dg|pv)s?(\b|_)`)

// Options gives what a line table may leave out.
type Options struct {
	KV        float64 // line to line; 0 if the table has it, or is in per unit
	LoadsFile string  // empty if the loads are in the same file
}

// Recognise reports whether data is a workbook, or text that looks like a table. If
// it is more likely a program, only the whole header of a line table counts, or
// bare numbers that form a feeder.
func Recognise(data []byte, isLikelyProgram bool) bool {
	if sheet.IsWorkbook(data) {
		return true
	}
	file, err := sheet.Parse("", data)
	if err != nil {
		return false
	}
	known := headerReader{}
	lines := known.findLines(file)
	if len(lines) > 0 && len(known.layout(lines[0].Names).missingForLines()) == 0 && !lines[0].InComment {
		return true
	}
	blocks := findBlocks(file)
	for _, b := range blocks {
		if names, _, err := b.asLines(known, false); names != nil || err != nil {
			return true
		}
	}
	if isLikelyProgram {
		return len(blocks) == 1 && len(blocks[0].rows) > 1 && !bytes.Contains(data, []byte("="))
	}
	if len(lines)+len(known.findLoads(file)) > 0 {
		return true
	}
	table, err := file.Guess()
	return err == nil && len(table.Names) > 2
}

// Parse reads and validates the contents of a file of the given name, CSV or
// .xlsx. The network is named after the file.
func Parse(name string, data []byte, options Options) (net *grid.Network, warnings []string, err error) {
	file, err := sheet.Parse(name, data)
	if err != nil {
		return nil, nil, err
	}
	if slices.Contains(file.SheetNames(), "ext_grid") {
		return nil, nil, fmt.Errorf("%s: %w", name, ErrPandapower)
	}
	f := &feeder{known: headerReader{}, kV: options.KV}
	if err := f.findTables(name, file, options.LoadsFile); err != nil {
		return nil, nil, err
	}
	if net, err = f.build(); err != nil {
		return nil, nil, err
	}
	for _, t := range slices.Compact([]*table{f.lines, f.loads}) {
		if t.isBare() {
			f.warnings = append(f.warnings, f.describe(t))
		}
	}
	for _, title := range file.SheetNames() {
		if place := "[" + title + "]"; equipment().MatchString(title) && !strings.HasSuffix(f.lines.Place, place) && !strings.HasSuffix(f.loads.Place, place) {
			f.warn(fmt.Errorf("%s: the sheet %.40q is not read: only lines and loads are", name, title))
		}
	}
	isLegacy := !utf8.Valid(data) && bytes.IndexByte(data, 0) < 0
	if isLegacy && slices.ContainsFunc(net.Buses, func(b grid.Bus) bool { return utf8.RuneCountInString(b.Name) < len(b.Name) }) {
		f.warn(fmt.Errorf("%s: the file is not in UTF-8, so the names of buses are read as Western European: if they look wrong, save it as UTF-8", name))
	}
	net.Name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	return net, f.warnings, nil
}

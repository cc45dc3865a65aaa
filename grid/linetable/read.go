// Package linetable reads a feeder from a table of its lines, with the loads in
// the same table or in a second one. docs/input-files.md lists the columns.
//
// It goes by the header alone. What the header leaves open is an error that says
// what to add, or a warning that says what was assumed.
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
// it is more likely a program, only the whole header of a line table counts.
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
	if isLikelyProgram {
		return len(lines) > 0 && len(known.layout(lines[0].Names).missingForLines()) == 0 && !strings.HasPrefix(lines[0].Names[0], "%")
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
	f := &feeder{known: headerReader{}, kV: options.KV}
	if slices.Contains(file.SheetNames(), "ext_grid") {
		return nil, nil, fmt.Errorf("%s: %w", name, ErrPandapower)
	}
	if err := f.findTables(name, file, options.LoadsFile); err != nil {
		return nil, nil, err
	}
	if net, err = f.build(); err != nil {
		return nil, nil, err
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

// findLines returns each sheet's header with at least half of a line's columns.
func (known headerReader) findLines(file *sheet.File) []sheet.Header {
	return file.Search(func(names []string) int {
		l := known.layout(names)
		if missing := len(l.missingForLines()); missing <= 2 {
			return (3-missing)*1000 + l.score()
		}
		return 0
	})
}

func (known headerReader) findLoads(file *sheet.File) []sheet.Header {
	return file.Search(func(names []string) int {
		if l := known.layout(names); l.isLoadTable() {
			return l.score()
		}
		return 0
	})
}

func (f *feeder) findTables(name string, file *sheet.File, loadsFile string) error {
	lines, err := f.chooseLines(name, file)
	if err != nil {
		return err
	}
	lines, below, isStacked := lines.Cut(func(names []string) bool { return f.known.layout(names).isLoadTable() })
	if f.lines, err = f.open(lines); err != nil {
		return err
	}
	var loads []sheet.Header
	switch {
	case loadsFile != "":
		if f.lines.layout.hasFilledLoads() {
			f.warn(lines.Errorf("the loads in this table give way to those of %s", loadsFile))
		}
		if file, err = sheet.Open(loadsFile); err != nil {
			return err
		}
		if loads = f.known.findLoads(file); len(loads) == 0 {
			return explainNoHeader(loadsFile, file, "load", exampleLoads)
		}
	case f.lines.layout.hasFilledLoads():
		f.loads = f.lines
		return nil
	case isStacked:
		loads = []sheet.Header{below}
	default:
		loads = slices.DeleteFunc(f.known.findLoads(file), func(h sheet.Header) bool { return h.Place == lines.Place && h.Line == lines.Line })
		if len(loads) == 0 {
			return lines.Errorf("found no loads: the table needs filled columns named p_kw and q_kvar for the load at each receiving bus, or else -loads FILE with the columns %s", exampleLoads)
		}
	}
	header, _, _ := f.first(loads, "load").Cut(func(names []string) bool { return len(f.known.layout(names).missingForLines()) == 0 })
	if f.loads, err = f.open(header); err == nil && !f.loads.layout.hasFilledLoads() {
		err = header.Errorf("found no loads: their columns are empty")
	}
	return err
}

func (f *feeder) chooseLines(name string, file *sheet.File) (sheet.Header, error) {
	var complete []sheet.Header
	candidates := f.known.findLines(file)
	for _, header := range candidates {
		if len(f.known.layout(header.Names).missingForLines()) == 0 {
			complete = append(complete, header)
		}
	}
	switch {
	case len(complete) > 0:
		return f.first(complete, "line"), nil
	case len(candidates) > 0:
		var missing []string
		for _, r := range f.known.layout(candidates[0].Names).missingForLines() {
			missing = append(missing, string(r))
		}
		return sheet.Header{}, candidates[0].Errorf("found no column for the %s: name the columns as in %s", strings.Join(missing, " or the "), exampleLines)
	case len(f.known.findLoads(file)) > 0:
		return sheet.Header{}, fmt.Errorf("%s: this is a table of loads: give it with -loads, and the table of lines with -case", name)
	}
	return sheet.Header{}, explainNoHeader(name, file, "line", exampleLines)
}

func explainNoHeader(name string, file *sheet.File, kind, example string) error {
	switch table, err := file.Guess(); {
	case file.IsEmpty():
		return err
	case err == nil && table.Line == 0:
		return fmt.Errorf("%s: the table has no header, so its %d columns and their units are not known: add a first line that names them, such as %s",
			table.Place, len(table.Names), example)
	case err == nil:
		return table.Errorf("this is not the header of a %s table: name the columns as in %s", kind, example)
	}
	return fmt.Errorf("%s: found no %s table: it needs a header such as %s", name, kind, example)
}

func (f *feeder) first(headers []sheet.Header, kind string) sheet.Header {
	// A blank template may come before the sheet that was filled in.
	isBlank := func(h sheet.Header) bool {
		filled := h.FilledColumns()
		return !slices.ContainsFunc(f.known.layout(h.Names), func(c column) bool {
			return filled[c.position] > 0 && (c.role == resistance || c.role == active || c.role == apparent)
		})
	}
	if len(headers) > 1 && slices.ContainsFunc(headers, func(h sheet.Header) bool { return !isBlank(h) }) {
		headers = slices.DeleteFunc(headers, isBlank)
	}
	if len(headers) > 1 {
		f.warn(headers[0].Errorf("%d sheets hold a %s table, and this, the first, is the one read", len(headers), kind))
	}
	return headers[0]
}

func (f *feeder) open(header sheet.Header) (*table, error) {
	t, err := newTable(header, f.known.layout(header.Names), func(name string) bool {
		_, known := f.position[sheet.NameKey(name)]
		return known
	})
	if err == nil {
		f.warnings = append(f.warnings, t.ignored()...)
	}
	return t, err
}

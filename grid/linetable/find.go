package linetable

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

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
	loadsName, loadsSource := name, file
	var loadsErr error
	if loadsFile != "" {
		loadsName = loadsFile
		loadsSource, loadsErr = sheet.Open(loadsFile)
	}
	lines, bare, err := f.chooseLines(name, file, loadsFile == "")
	if err = cmp.Or(err, loadsErr); err != nil {
		return err
	}
	lines, below, isStacked := lines.Cut(func(names []string) bool { return f.known.layout(names).isLoadTable() })
	if f.lines, err = f.open(lines); err != nil {
		return err
	}
	switch hasLoads := f.lines.layout.hasFilledLoads(); {
	case hasLoads && loadsFile == "":
		f.loads = f.lines
		return nil
	case hasLoads:
		f.warn(lines.Errorf("the loads in this table give way to those of %s", loadsFile))
	}
	loads := []sheet.Header{below}
	if !isStacked || loadsFile != "" {
		loads = slices.DeleteFunc(f.known.findLoads(loadsSource), func(h sheet.Header) bool {
			return loadsFile == "" && h.Place == lines.Place && h.Line == lines.Line
		})
	}
	if len(loads) == 0 || loads[0].InComment {
		header, found, err := f.bareLoads(loadsSource, bare)
		if found {
			loads = []sheet.Header{header}
		} else if err != nil && len(loads) == 0 {
			return err
		}
	}
	switch {
	case len(loads) == 0 && loadsFile != "":
		return explainNoHeader(loadsName, loadsSource, "load", exampleLoads)
	case len(loads) == 0 && bare != nil:
		return bare.errorf("the table has no header, and is read as lines with no loads: give -loads FILE, with a bus, P and Q in each row")
	case len(loads) == 0:
		return lines.Errorf("found no loads: the table needs filled columns named p_kw and q_kvar for the load at each receiving bus, or else -loads FILE with the columns %s", exampleLoads)
	}
	header, _, _ := f.first(loads, "load").Cut(func(names []string) bool { return len(f.known.layout(names).missingForLines()) == 0 })
	if f.loads, err = f.open(header); err == nil && !f.loads.layout.hasFilledLoads() {
		err = header.Errorf("found no loads: their columns are empty")
	}
	return err
}

// chooseLines also returns the block of bare numbers, if the lines are one.
func (f *feeder) chooseLines(name string, file *sheet.File, mayHaveLoads bool) (sheet.Header, *block, error) {
	var complete []sheet.Header
	candidates := f.known.findLines(file)
	for _, header := range candidates {
		if len(f.known.layout(header.Names).missingForLines()) == 0 {
			complete = append(complete, header)
		}
	}
	if !slices.ContainsFunc(candidates, func(h sheet.Header) bool { return !h.InComment }) {
		header, b, err := f.bareLines(file, mayHaveLoads)
		if len(complete) > 0 {
			f.ties = 0 // as under any other header, loops are closed unless a column says open
		}
		if b != nil && b.isNamed || (b != nil || err != nil) && len(complete) == 0 {
			return header, b, err
		}
	}
	switch {
	case len(complete) > 0:
		return f.first(complete, "line"), nil, nil
	case len(candidates) > 0:
		var missing []string
		for _, r := range f.known.layout(candidates[0].Names).missingForLines() {
			missing = append(missing, string(r))
		}
		return sheet.Header{}, nil, candidates[0].Errorf("found no column for the %s: name the columns as in %s", strings.Join(missing, " or the "), exampleLines)
	case len(f.known.findLoads(file)) > 0:
		return sheet.Header{}, nil, fmt.Errorf("%s: this is a table of loads: give it with -loads, and the table of lines with -case", name)
	}
	return sheet.Header{}, nil, explainNoHeader(name, file, "line", exampleLines)
}

func explainNoHeader(name string, file *sheet.File, kind, example string) error {
	switch table, err := file.Guess(); {
	case file.IsEmpty():
		return err
	case err == nil && table.Line == 0:
		return fmt.Errorf("%s: the table has no header, and its %d columns do not show %s: add a first line that names them, such as %s",
			table.Place, len(table.Names), map[string]string{"line": "two ends that form a feeder, with R and X", "load": "the buses of the lines, each once, with P and Q"}[kind], example)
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

// Package pandapower reads the JSON that pandapower's to_json writes, in its formats
// 1.6 to 3.x, and gives it the meaning that the power flow of pandapower 3.3 does.
//
// A file is only data: no class or module that it names is looked up. Whatever
// would change the power flow and cannot be applied is refused, by table and index.
package pandapower

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/internal/textfile"
)

// MaxRows is the most rows that one table may have.
const MaxRows = 1_000_000

// Recognise reports whether a file looks like a pandapower network in JSON.
func Recognise(data []byte) bool {
	const enough = 4 << 10
	text, _ := textfile.Decode(data[:min(len(data), enough)])
	if start := strings.TrimSpace(text); strings.HasPrefix(start, "{") || strings.HasPrefix(start, `"{`) {
		text, _ = textfile.Decode(data) // its keys may come in any order
		return strings.Contains(text, `"pandapowerNet`) || strings.Contains(text, `"vn_kv`) && strings.Contains(text, `"line`)
	}
	return strings.Contains(text, `"_class": "pandapowerNet"`)
}

// Parse reads a file's data. The path names the network, and starts each error and warning.
func Parse(path string, data []byte) (net *grid.Network, warnings []string, err error) {
	r := &reader{tables: map[string][]row{}}
	if err := r.read(data); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	r.out.Name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	for _, warning := range r.warnings {
		warnings = append(warnings, path+": "+warning)
	}
	return r.out, warnings, nil
}

// reader converts one network. After a fault each step runs to its end, and its work is dropped.
type reader struct {
	net    map[string]value
	tables map[string][]row
	major  int // of the format's version
	hertz  float64
	options

	out      *grid.Network
	position map[int]int // of each of the file's buses in out.Buses
	nextID   int         // for an internal bus
	openEnds map[string][]row
	followed []follower

	warnings []string
	fault    error
}

func (r *reader) fail(format string, args ...any) {
	if r.fault == nil {
		r.fault = fmt.Errorf(format, args...)
	}
}

func (r *reader) read(data []byte) (err error) {
	if r.net, err = parseRoot(data); err != nil {
		return err
	}
	for _, step := range []func(){
		r.readHeader, r.readOptions, r.refuseOtherElements,
		r.addBuses, r.addLines, r.addTransformers, r.addThreeWindings, r.addImpedances, r.addSwitches,
		r.addSources, r.isolateUnsupplied, r.addGenerators, r.addLoads, r.addStaticGenerators, r.addShunts, r.addWards,
		r.setStartingAngles, r.addSeries,
	} {
		if step(); r.fault != nil {
			return r.fault
		}
	}
	err = r.out.Validate()
	if fault, ok := errors.AsType[*grid.RowError](err); ok {
		return errors.New(fault.Reason) // its row is none of the file's
	}
	return err
}

func parseRoot(data []byte) (map[string]value, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	root, err := parseJSON(text)
	if err == nil { // json.dump(to_json(net)) wraps the whole in a string
		root, err = root.embedded()
	}
	if err != nil {
		return nil, err
	}
	net := root.members()
	if inside, ok := net["_object"]; ok {
		if root, err = inside.embedded(); err != nil {
			return nil, err
		}
		net = root.members()
	}
	switch bus := net["bus"].members(); {
	case bus["vn_kv"] != "":
		return nil, errors.New("this is a pandapower network from before format 1.6: load it with pandapower.from_json, and save it again with to_json")
	case len(bus) == 0:
		return nil, errors.New("this JSON has no table of buses at its top: save one pandapower network alone, with pandapower.to_json(net, FILE)")
	}
	return net, nil
}

func (r *reader) readHeader() {
	figure := func(name string, fallback float64) float64 {
		number, ok := r.net[name].number()
		if math.IsNaN(number) {
			return fallback
		}
		if !ok || number <= 0 || math.IsInf(number, 0) {
			r.fail("%s is %.40s: it must be a positive number", name, r.net[name])
		}
		return number
	}
	r.hertz = figure("f_hz", 50)
	r.out = &grid.Network{BaseMVA: figure("sn_mva", figure("sn_kva", 1000)/1000)}

	const newestMajor = 3
	r.major = math.MaxInt
	for _, key := range []string{"version", "format_version"} {
		var major int
		if _, err := fmt.Sscanf(r.net[key].contents().text(), "%d", &major); err == nil {
			r.major = min(r.major, major)
		}
	}
	if r.major == math.MaxInt {
		r.major = newestMajor
	} else if r.major > newestMajor {
		r.fail("the file has pandapower's format %d, and formats up to %d are read", r.major, newestMajor)
	}
}

var readTables = []string{
	"bus", "line", "trafo", "trafo3w", "impedance", "switch", "dcline", "ext_grid", "gen", "sgen", "storage",
	"load", "motor", "asymmetric_load", "asymmetric_sgen", "shunt", "ward", "xward",
}

// refuseOtherElements goes by a table's columns, so that it knows an element of a later release too.
func (r *reader) refuseOtherElements() {
	isBus := func(column string) bool { return column == "bus" || strings.HasSuffix(column, "_bus") }
	for _, table := range slices.Sorted(maps.Keys(r.net)) {
		if slices.Contains(readTables, table) || table == "profiles" || strings.HasPrefix(table, "res_") || strings.HasPrefix(table, "_") {
			continue
		}
		f, err := parseFrame(r.net[table])
		if err != nil && slices.Contains([]string{"svc", "ssc", "tcsc", "vsc", "b2b_vsc"}, table) {
			r.rows(table) // to report it
		}
		if table != "controller" && !slices.ContainsFunc(f.columns, isBus) || !slices.Contains(f.columns, "in_service") {
			continue
		}
		active := slices.DeleteFunc(slices.Clone(r.rows(table)), func(element row) bool { return !element.inService() })
		switch {
		case len(active) == 0:
		case table == "controller":
			r.warnAbout(active, "not run, as in a plain runpp: taps and powers stay as the file has them")
		default:
			active[0].fail("this kind of element is not supported: take it out of service, or replace it by a generator, a shunt or an impedance")
		}
	}
}

// warnAbout names some elements of one table, if there are any.
func (r *reader) warnAbout(elements []row, what string) {
	const mostNamed = 8
	if len(elements) == 0 {
		return
	}
	names := elements[0].String()
	for _, element := range elements[1:min(len(elements), mostNamed)] {
		names += fmt.Sprint(", ", element.index)
	}
	if len(elements) > mostNamed {
		names += fmt.Sprintf(" and %d more", len(elements)-mostNamed)
	}
	r.warnings = append(r.warnings, names+": "+what)
}

func byIndex(rows []row, index int) (row, bool) {
	at, found := slices.BinarySearchFunc(rows, index, func(r row, index int) int { return cmp.Compare(r.index, index) })
	if !found {
		return row{}, false
	}
	return rows[at], true
}

package panels

import (
	"path"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
)

// chooseCase offers the built-in cases, the given one first, and the dropped files.
func (c *call) chooseCase(first string, clears ...string) string {
	var options []option
	for _, name := range cases.Names() {
		o := option{name, name}
		if strings.Trim(name, "0123456789") == "" {
			o.label = "case" + name
		}
		if name == first {
			options = slices.Insert(options, 0, o)
		} else {
			options = append(options, o)
		}
	}
	name := c.openChoice("case", "Feeder", c.withFiles(options...)...)
	c.last().Clears = clears
	return name
}

func (c *call) withFiles(options ...option) []option {
	for _, file := range c.Files {
		if !slices.ContainsFunc(options, func(o option) bool { return o.value == file }) {
			options = append(options, option{file, file})
		}
	}
	return options
}

// sortFiles guesses what files that were dropped together are for. The case is the one that reads
// most of the others. Where no file can be read, one is still used, so that its error is seen.
func sortFiles(c *call) error {
	c.Use = map[string]string{}
	var best cases.Case
	for _, file := range c.Files {
		if opened, loads, found := openAmong(file, c.Files); found && len(opened.Files) > len(best.Files) {
			best, c.Use["case"], c.Use["flags"] = opened, file, flags{}.unless(loads == "", "-loads", loads).String()
		}
	}
	// A script may name tables of its own, which it opens only later.
	if best.Circuit == nil || len(c.Files) == len(best.Files)+1 {
		for _, file := range c.Files {
			if isTable(file) && !slices.Contains(best.Files, file) {
				if _, err := demand.OpenProfile(demand.ProfileSource{Name: file}, demand.Setting{StaticLoad: 1}); err == nil {
					c.Use["profile"] = file
					break
				}
			}
		}
	}
	if len(c.Use) == 0 && len(c.Files) > 0 {
		file := c.Files[max(0, slices.IndexFunc(c.Files, func(file string) bool { return strings.Contains(strings.ToLower(file), "master") }))]
		if isTable(file) && c.State["page"] == "day" {
			c.Use["profile"] = file
		} else {
			c.Use["case"] = file
		}
	}
	return nil
}

func isTable(file string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls"}, strings.ToLower(path.Ext(file)))
}

// openAmong opens a case, with one of two files as its loads if it is a line table. It overlooks a
// missing voltage, which the reader is asked for later.
func openAmong(file string, files []string) (opened cases.Case, loads string, found bool) {
	const anyKV = 1000
	candidates, voltages := []string{""}, []float64{0}
	if isTable(file) {
		if voltages = append(voltages, anyKV); len(files) == 2 {
			candidates = []string{files[1-slices.Index(files, file)], ""}
		}
	}
	for _, loads := range candidates {
		for _, kv := range voltages {
			if opened, _, err := cases.Open(file, cases.Options{KV: kv, LoadsFile: loads}); err == nil {
				return opened, loads, true
			}
		}
	}
	return opened, "", false
}

package opendss

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"
)

// numbersInFile reads an array given as (file=NAME column=2 header=yes), or in binary.
func (v value) numbersInFile(kind string) []float64 {
	parameters := v.r.parameters(v.text)
	if len(parameters) == 0 || !slices.Contains([]string{"file", "sngfile", "dblfile"}, kind) {
		v.r.fail("%.60q is not an array of numbers", v.text)
		return nil
	}
	name := parameters[0].value
	name.folder = v.folder
	if kind != "file" {
		return name.binaryFile(kind == "dblfile")
	}
	column, header := 1, false
	for _, p := range parameters[1:] {
		switch {
		case p.name == "" || p.text == "":
			v.r.fail("%.60q is not column=N or header=yes; a file's name with blanks needs quotes", p.text)
		case p.abbreviates("column", 1):
			column = p.integer(1, math.MaxInt32)
		case p.abbreviates("header", 1):
			header = p.yes()
		}
	}
	return name.textColumn(column, header)
}

// textColumn reads one column, counted from 1, of the file that v names.
func (v value) textColumn(column int, header bool) (numbers []float64) {
	path, ok := v.r.findFile(v.folder, v.text)
	if !ok {
		return nil
	}
	text, err := v.r.readText(path)
	if err != nil {
		v.r.fail("%v", err)
	}
	at := place{file: path}
	for line := range strings.Lines(text) {
		fields := v.r.value(line, true).items()
		if at.line++; len(fields) == 0 || header && at.line == 1 {
			continue
		}
		if len(fields) >= column {
			if x, ok := parseNumber(fields[column-1].text); ok {
				numbers = append(numbers, x)
				continue
			}
		}
		v.r.fail("%s: column %d is not a number", at, column)
		break
	}
	return numbers
}

func (v value) binaryFile(double bool) (numbers []float64) {
	path, ok := v.r.findFile(v.folder, v.text)
	if !ok {
		return nil
	}
	data, err := v.r.readBytes(path)
	if err != nil {
		v.r.fail("%v", err)
	}
	for ; double && len(data) >= 8; data = data[8:] {
		numbers = append(numbers, math.Float64frombits(binary.LittleEndian.Uint64(data)))
	}
	for ; !double && len(data) >= 4; data = data[4:] {
		numbers = append(numbers, float64(math.Float32frombits(binary.LittleEndian.Uint32(data))))
	}
	return numbers
}

// Package sheet reads the tables that users bring, however a spreadsheet or a
// script saved them. docs/input-files.md lists what is accepted and the limits.
//
// [Open] a file, then find its table: by the names of its columns with
// [File.Table], by a rule of the caller's with [File.Search], or by its shape
// alone with [File.Guess]. Every error starts with the file and, if it has one,
// the line.
package sheet

import (
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/textfile"
)

const (
	maxFileBytes   = 64 << 20
	maxRows        = 1_000_000
	maxColumns     = 1 << 14
	maxHeaderLine  = 100
	maxHeaderBytes = 64 << 10
)

var usualSeparators = []byte{',', ';', '\t', '|', aligned}

// File is a text file, or the sheets of a workbook.
type File struct {
	path  string
	pages []page
}

// page is one sheet, as text.
type page struct {
	place      string // the file, and the sheet if there are several
	sheet      string // its name, if there are several
	text       string
	separators []byte // those that it may use, the likeliest first
}

// Open reads a file or pipe.
func Open(path string) (*File, error) {
	data, err := textfile.ReadBytes(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse is [Open] for the contents of a file of the given name.
func Parse(name string, data []byte) (*File, error) {
	pages, err := parsePages(name, data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &File{name, pages}, nil
}

func parsePages(name string, data []byte) ([]page, error) {
	if err := textfile.CheckSize(int64(len(data)), maxFileBytes); err != nil {
		return nil, err
	}
	if IsWorkbook(data) {
		return readWorkbook(name, data)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	only := page{place: name, text: text, separators: usualSeparators}
	for _, rest := range only.topLines() {
		line, _, _ := strings.Cut(rest, "\n")
		if declared, ok := strings.CutPrefix(strings.ToLower(strings.Trim(line, `" `)), "sep="); ok && declared != "" {
			only.separators = append([]byte{declared[0]}, usualSeparators...)
			break
		}
	}
	return []page{only}, nil
}

// SheetNames lists the visible sheets of a workbook that has several.
func (f *File) SheetNames() (names []string) {
	for _, p := range f.pages {
		if p.sheet != "" {
			names = append(names, p.sheet)
		}
	}
	return names
}

// Texts yields each sheet's place and text, for a reader of what is no table.
// A workbook's filled cells are parted by tabs.
func (f *File) Texts() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for _, p := range f.pages {
			if !yield(p.place, withTabs(p.text)) {
				return
			}
		}
	}
}

// Built returns the header of rows that a reader has made itself, with tabs between their cells.
func Built(place string, names []string, rows string, firstLine int) Header {
	return Header{Place: place, Names: names, separator: '\t', body: rows, bodyLine: firstLine}
}

// Figure writes a number so that it reads back the same, whatever the other cells hold.
func Figure(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1e15 {
		return strconv.FormatFloat(value, 'f', -1, 64) // 2024060110 may be a time
	}
	return unmistakable(strconv.FormatFloat(value, 'g', -1, 64))
}

// IsEmpty reports whether the file holds nothing but white space.
func (f *File) IsEmpty() bool {
	for _, p := range f.pages {
		if strings.TrimSpace(p.text) != "" {
			return false
		}
	}
	return true
}

// topLines yields the number of each line that may be a header, and the text
// from its start.
func (p page) topLines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, rest := 1, p.text; number <= maxHeaderLine && rest != "" && yield(number, rest); number++ {
			_, rest, _ = strings.Cut(rest, "\n")
		}
	}
}

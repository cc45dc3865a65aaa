// Package export writes a CSV file with a row for each point that runs apply.
package export

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/scenarios"
)

// File takes the rows of some runs, and has them in the order of the runs however
// many go on at once. It holds no rows in memory.
type File struct {
	out     *os.File
	columns *columns
	// parts names the file in which each run's rows wait. It is nil where runs come one by one.
	parts []string
}

// Create begins a file for runs on the given scenarios. It replaces an earlier export, and nothing else.
func Create(path string, on []*scenarios.Scenario, runs int, oneByOne bool) (*File, error) {
	if err := checkReplaceable(path); err != nil {
		return nil, err
	}
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	f := &File{columns: newColumns(on)}
	if err == nil {
		f.out, err = os.Create(path)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot export: %w", err)
	}
	if _, err := f.out.WriteString(textCells(f.columns.names...) + "\n"); err != nil {
		return nil, failure(errors.Join(err, f.out.Close()))
	}
	if !oneByOne {
		f.parts = make([]string, runs)
	}
	return f, nil
}

func checkReplaceable(path string) error {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil //nolint:nilerr // there is nothing to lose
	}
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot export: %w", err)
	}
	defer func() { _ = file.Close() }()
	header := textCells(runColumns...)
	if start, _ := bufio.NewReader(file).Peek(len(header)); string(start) != header {
		return fmt.Errorf("%s exists and is not an export, so it is left as it is: export to another file", path)
	}
	return nil
}

// Record makes the run at a position, with a watch for its plant.
func (f *File) Record(position int, run *records.Run, on *scenarios.Scenario, perform func(watch func(algorithms.BlackBox) algorithms.BlackBox)) (err error) {
	out := f.out
	if f.parts != nil {
		if out, err = os.CreateTemp(f.partsDir(), ".export-*.part"); err != nil {
			return failure(err)
		}
		f.parts[position] = out.Name()
		defer func() { err = cmp.Or(err, failure(out.Close())) }()
	}
	r := newRows(out, f.columns, run, on)
	perform(r.watch)
	return failure(r.out.Flush())
}

// partsDir is beside the file, where there must be room, unless that is a pipe or a device.
func (f *File) partsDir() string {
	if info, err := f.out.Stat(); err == nil && !info.Mode().IsRegular() {
		return os.TempDir()
	}
	return filepath.Dir(f.out.Name())
}

// Close completes the file with the runs that were made.
func (f *File) Close() (err error) {
	for _, part := range f.parts {
		if part != "" {
			err = cmp.Or(err, f.take(part))
		}
	}
	return failure(cmp.Or(err, f.out.Close()))
}

func (f *File) take(path string) error {
	part, err := os.Open(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(f.out, part)
	return cmp.Or(err, part.Close(), os.Remove(path))
}

func failure(err error) error {
	if err == nil {
		return nil
	}
	return &records.WorkError{Err: fmt.Errorf("the export is incomplete: %w", err)}
}

// textCells joins texts into part of a row. One that a spreadsheet would take for a formula gets a leading apostrophe.
func textCells(texts ...string) string {
	cells := slices.Clone(texts)
	for i, text := range cells {
		if first := strings.TrimSpace(text); first != "" && strings.ContainsAny(first[:1], "=+-@") {
			cells[i] = "'" + text
		}
	}
	var line strings.Builder
	_ = csv.NewWriter(&line).WriteAll([][]string{cells}) // into memory
	return strings.TrimSuffix(line.String(), "\n")
}

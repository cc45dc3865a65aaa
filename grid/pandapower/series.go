package pandapower

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/zogrid/zogrid/grid"
)

// follower is a power that follows one of SimBench's profiles.
type follower struct {
	element row
	drive   grid.Drive
}

func (r *reader) follow(element row, moves grid.Quantity, position int, size float64) {
	if element.text("profile") != "" {
		r.followed = append(r.followed, follower{element, grid.Drive{Moves: moves, Position: position, Size: size}})
	}
}

// source names the follower's column, and the tables of profiles that may hold it.
func (f follower) source() (column string, tables []string) {
	switch column = f.element.text("profile"); {
	case f.drive.Moves == grid.LoadMW:
		return column + "_pload", []string{"load"}
	case f.drive.Moves == grid.LoadMVAr:
		return column + "_qload", []string{"load"}
	case f.element.table == "storage":
		return column, []string{"storage"}
	}
	return column, []string{"renewables", "powerplants"}
}

// addSeries reads the profiles. A fault in them does not keep the network from being solved.
func (r *reader) addSeries() {
	profiles := r.net["profiles"].members()
	if len(profiles) == 0 || len(r.followed) == 0 {
		return
	}
	series, err := readSeries(profiles, r.followed)
	if err != nil {
		r.warnings = append(r.warnings, fmt.Sprintf("the profiles cannot be used, so the case has no series of its own: %v", err))
	}
	r.out.Series = series
}

func readSeries(profiles map[string]value, followed []follower) (*grid.Series, error) {
	series, sheets, shapes := &grid.Series{}, map[string]*profileTable{}, map[*float64]int{}
	for _, f := range followed {
		column, tables := f.source()
		var shape []float64
		for _, table := range tables {
			if sheets[table] == nil && !profiles[table].isNull() {
				sheet, err := parseProfiles(profiles[table])
				if err != nil {
					return nil, fmt.Errorf("profiles.%s: %w", table, err)
				}
				sheets[table] = sheet
			}
			if sheet := sheets[table]; shape == nil && sheet != nil && len(sheet.columns[column]) > 0 {
				if shape = sheet.columns[column]; len(series.Shapes) == 0 {
					series.Start, series.Spacing = sheet.start, sheet.spacing
				} else if !sheet.start.Equal(series.Start) || sheet.spacing != series.Spacing || len(shape) != len(series.Shapes[0]) {
					return nil, fmt.Errorf("profiles.%s has other times than the rest", table)
				}
			}
		}
		if shape == nil {
			return nil, fmt.Errorf("%s: profiles.%s has no column %.40q with a number in every row", f.element, tables[0], column)
		}
		if _, known := shapes[&shape[0]]; !known {
			shapes[&shape[0]], series.Shapes = len(series.Shapes), append(series.Shapes, shape)
		}
		f.drive.Shape = shapes[&shape[0]]
		series.Drives = append(series.Drives, f.drive)
	}
	return series, nil
}

// profileTable holds the columns that have a number in every row.
type profileTable struct {
	start   time.Time
	spacing time.Duration
	columns map[string][]float64
}

func parseProfiles(v value) (*profileTable, error) {
	f, err := parseFrame(v)
	if err != nil {
		return nil, err
	}
	var stamps []value
	columns, timeColumn, rows := make([][]float64, len(f.columns)), slices.Index(f.columns, "time"), 0
	for cells := range f.data.elements() {
		k := 0
		for cell := range cells.elements() {
			if k == timeColumn {
				stamps = append(stamps, cell)
			} else if number, ok := cell.number(); ok && isFinite(complex(number, 0)) && k < len(columns) {
				columns[k] = append(columns[k], number)
			}
			k++
		}
		if rows++; k != len(columns) || rows > MaxRows {
			return nil, fmt.Errorf("row %d has %d cells for %d columns, or is past the limit of %d rows", rows, k, len(columns), MaxRows)
		}
	}
	table := &profileTable{columns: map[string][]float64{}}
	for k, name := range f.columns {
		if len(columns[k]) == rows && rows > 0 {
			table.columns[name] = columns[k]
		}
	}
	if len(table.columns) == 0 {
		return table, nil
	}
	if timeColumn < 0 {
		stamps = slices.Collect(f.index.elements())
	}
	table.start, table.spacing, err = evenTimes(stamps)
	return table, err
}

// evenTimes takes a jump of an hour for a change of the clocks, across which the rows stay evenly spaced.
func evenTimes(stamps []value) (start time.Time, spacing time.Duration, err error) {
	if len(stamps) < 2 {
		return start, 0, errors.New("it needs two rows or more")
	}
	var previous time.Time
	for i, stamp := range stamps {
		now, ok := parseTime(stamp)
		switch step := now.Sub(previous); {
		case !ok:
			return start, 0, fmt.Errorf("the time %.40s is not like 22.05.2016 13:45", stamp)
		case i == 0:
			start = now
		case i == 1 && step > 0:
			spacing = step
		case spacing == 0 || step != spacing && (step-spacing).Abs() != time.Hour:
			return start, 0, fmt.Errorf("the times are not evenly spaced at %.40s", stamp)
		}
		previous = now
	}
	return start, spacing, nil
}

func parseTime(stamp value) (time.Time, bool) {
	// pandas writes a timestamp as milliseconds since 1970. A small number counts rows.
	if milliseconds, ok := stamp.number(); ok {
		return time.UnixMilli(int64(milliseconds)).UTC(), milliseconds > 1e11 && milliseconds < 1e13
	}
	text := stamp.text()
	for _, layout := range []string{"2.1.2006 15:04", "2.1.2006 15:04:05", time.DateTime, "2006-01-02 15:04", "2006-01-02T15:04:05", "2006-01-02T15:04:05Z"} {
		if parsed, err := time.Parse(layout, text); err == nil {
			return parsed, true
		}
	}
	return time.Time{}, false
}

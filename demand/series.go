package demand

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// negativeShare of its peak is the most that a meter is taken to read below zero at rest.
const negativeShare = 0.05

// largestShare is the peak beyond which a column cannot be in shares.
var largestShare = map[quantity]float64{ofLoad: 3, ofSolar: 1.5}

// series is a file's multipliers, interpolated linearly.
type series struct {
	times      []float64
	tracks     []track // those for all places first
	staticLoad float64
}

type track struct {
	valueColumn
	shares []float64 // by time
}

func (s *series) at(seconds float64, load, sun []float64) {
	for i := range load {
		load[i], sun[i] = s.staticLoad, 1
	}
	after, _ := slices.BinarySearch(s.times, seconds)
	after = min(max(after, 1), len(s.times)-1)
	weight := (seconds - s.times[after-1]) / (s.times[after] - s.times[after-1])
	for i := range s.tracks {
		t, into := &s.tracks[i], load
		if t.quantity == ofSolar {
			into = sun
		}
		share := max(0, t.shares[after-1]+weight*(t.shares[after]-t.shares[after-1]))
		for _, place := range t.places {
			into[place] = share
		}
		if t.places == nil {
			for place := range into {
				into[place] = share
			}
		}
	}
}

func readProfile(source ProfileSource, setting Setting) (*Profile, error) {
	file, err := sheet.Open(source.Name)
	if errors.Is(err, fs.ErrNotExist) && filepath.Ext(source.Name) == "" {
		return nil, fmt.Errorf("unknown profile %q: use %s, or the path of a file", filepath.Base(source.Name), strings.Join(Days(), ", "))
	}
	if err != nil {
		return nil, err
	}
	table, err := file.Guess()
	if err != nil {
		return nil, err
	}
	c, err := findColumns(table, source, setting.Places)
	if err != nil {
		return nil, err
	}
	times, scale, err := c.readTimes(source.Spacing)
	if err != nil {
		return nil, err
	}
	start, end, err := scale.window(source.From, source.To)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Place, err)
	}
	c.warnOfHoles(times, scale, start, end)
	s := &series{times: times, staticLoad: setting.StaticLoad}
	if s.tracks, err = c.readTracks(times, map[quantity]float64{ofLoad: source.LoadPeak, ofSolar: source.SolarPeak}); err != nil {
		return nil, err
	}
	c.warnOfIdleColumns(setting.Places)
	midnight := wholeDay * math.Floor(scale.first/wholeDay)
	return &Profile{
		Name: filepath.Base(source.Name), Hash: s.hash(start, end), Warnings: c.warnings,
		StartSeconds: start - midnight, DurationSeconds: end - start, midnight: midnight, series: s,
	}, nil
}

// reading is a column's values as written, with NaN in its gaps.
type reading struct {
	values      []float64
	peak, least float64
	leastRow    sheet.Row
}

func (c *columns) readTracks(times []float64, statedPeaks map[quantity]float64) (tracks []track, err error) {
	readings := make([]reading, len(c.values))
	for row := range c.Rows() {
		for i, column := range c.values {
			r, value := &readings[i], math.NaN()
			if !isGap(row.Text(column.position)) {
				if value, err = row.Number(column.position); err != nil {
					return nil, err
				}
				if r.peak = max(r.peak, value); value < r.least {
					r.least, r.leastRow = value, row
				}
			}
			r.values = append(r.values, value)
		}
	}
	for i, column := range c.values {
		// A peak that is stated for the whole feeder says nothing of one bus.
		stated := statedPeaks[column.quantity]
		if column.places != nil && slices.ContainsFunc(c.values, func(v valueColumn) bool { return v.quantity == column.quantity && v.places == nil }) {
			stated = 0
		}
		if err := c.toShares(column, &readings[i], stated); err != nil {
			return nil, err
		}
		switch gaps := fillGaps(times, readings[i].values); {
		case gaps == len(times):
			return nil, c.Errorf("column %s has no values", c.name(column.position))
		case gaps > 0:
			c.warnf("column %s has no value in %d of %d rows, which are interpolated", c.name(column.position), gaps, len(times))
		}
		tracks = append(tracks, track{column, readings[i].values})
	}
	slices.SortStableFunc(tracks, func(a, b track) int {
		if order := slices.Compare(a.places, b.places); order != 0 {
			return order
		}
		return strings.Compare(string(a.quantity), string(b.quantity))
	})
	return tracks, nil
}

func isGap(cell string) bool {
	key := sheet.Key(cell)
	return key == "" || key == "nan" || key == "na" || key == "null" || key == "none"
}

func (c *columns) toShares(column valueColumn, r *reading, statedPeak float64) error {
	unit := c.unit(column.position, valueUnits)
	switch {
	case !(statedPeak >= 0) || math.IsInf(statedPeak, 0):
		return fmt.Errorf("%s-peak is %g: it must be positive and finite", column.quantity, statedPeak)
	case statedPeak > 0:
		unit = statedPeak
	case unit > 0:
	case r.peak == 0 || unit == 0 && r.peak <= largestShare[column.quantity]:
		unit = 1
	default:
		unit = r.peak
		c.warnf("column %s is not in shares, so it is divided by its peak of %g; give %s-peak for another", c.name(column.position), r.peak, column.quantity)
	}
	if r.least < -negativeShare*max(r.peak, unit) {
		return r.leastRow.Errorf(column.position, "%g is too far below zero for a %s whose peak is %g: leave the cell empty if it marks a gap, or change the sign",
			r.least, column.quantity, r.peak)
	}
	for k, value := range r.values {
		r.values[k] = max(0, value/unit) // a gap stays NaN
	}
	return nil
}

// fillGaps interpolates between values, holds the first and the last, and counts the gaps.
func fillGaps(times, values []float64) (gaps int) {
	for from := 0; from < len(values); from++ {
		to := from
		for to < len(values) && math.IsNaN(values[to]) {
			to++
		}
		gaps += to - from
		for k := from; k < to && gaps < len(values); k++ {
			switch before := from - 1; {
			case before < 0:
				values[k] = values[to]
			case to == len(values):
				values[k] = values[before]
			default:
				values[k] = values[before] + (values[to]-values[before])*(times[k]-times[before])/(times[to]-times[before])
			}
		}
		from = to
	}
	return gaps
}

// warnOfIdleColumns names overrides of what is not there, and a file that moves nothing.
func (c *columns) warnOfIdleColumns(places []Place) {
	var idle []int
	moving := false
	for _, column := range c.values {
		moves := func(p Place) bool {
			return column.quantity == ofLoad && p.Loaded || column.quantity == ofSolar && p.Solar
		}
		switch {
		case column.places == nil:
			moving = moving || slices.ContainsFunc(places, moves)
		case slices.ContainsFunc(column.places, func(i int) bool { return moves(places[i]) }):
			moving = true
		default:
			idle = append(idle, column.position)
		}
	}
	if len(idle) > 0 {
		c.warnf("there is no such load or solar plant for %s", c.list(idle))
	}
	if !moving {
		c.warnf("none of its columns moves anything in this scenario")
	}
}

// hash covers the figures, however the file was saved and whatever it is called.
func (s *series) hash(start, end float64) string {
	sum := sha256.New()
	write := func(values []float64) { _ = binary.Write(sum, binary.LittleEndian, values) } // a hash takes all
	write([]float64{start, end})
	write(s.times)
	for _, t := range s.tracks {
		_, _ = fmt.Fprint(sum, t.quantity, t.places)
		write(t.shares)
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

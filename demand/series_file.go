package demand

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// epwColumns are the first columns of an EnergyPlus weather file, which has no header.
var epwColumns = strings.Split("Year,Month,Day,Hour,Minute,Source flags,Dry bulb temperature,Dew point temperature,Relative humidity,Pressure,"+
	"Extraterrestrial horizontal radiation,Extraterrestrial direct normal radiation,Horizontal infrared radiation,GHI (Wh/m2),DNI (Wh/m2),DHI (Wh/m2)", ",")

// openColumns returns a file's series as one table with a row for each time, whose times are found.
func openColumns(source ProfileSource) (*columns, error) {
	file, err := sheet.Open(source.Name)
	if errors.Is(err, fs.ErrNotExist) && filepath.Ext(source.Name) == "" {
		return nil, fmt.Errorf("unknown profile %q: use %s, or the path of a file", filepath.Base(source.Name), strings.Join(Days(), ", "))
	}
	if err != nil {
		return nil, err
	}
	for place, text := range file.Texts() {
		switch {
		case definesShape().MatchString(text[:min(len(text), 1<<16)]):
			return shapeColumns(place, text, source)
		case startsJSON().MatchString(text):
			header, err := jsonTable(place, text)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", place, err)
			}
			return timedColumns(header, source)
		}
		break
	}
	return firstTimedSheet(file, source)
}

// firstTimedSheet passes over sheets of settings and summaries.
func firstTimedSheet(file *sheet.File, source ProfileSource) (*columns, error) {
	var first *columns
	for header, err := range file.Guesses() {
		if strings.Contains(header.Preamble, "DATA PERIODS") && len(header.Names) >= len(epwColumns) {
			header.Names = append(slices.Clone(epwColumns), make([]string, len(header.Names)-len(epwColumns))...)
			header.Line = 0
		}
		var c *columns
		if err == nil {
			c, err = timedColumns(header, source)
		}
		switch {
		case err != nil && first == nil:
			return nil, err
		case err != nil:
		case c.main() >= 0 && c.Len() > 1 || source.Spacing != 0:
			if first != nil {
				c.warnf("this is the first sheet with times, and the one read")
			}
			return c, nil
		default:
			first = cmp.Or(first, c)
		}
	}
	if first == nil {
		_, err := file.Guess()
		return nil, err
	}
	return first, nil
}

func timedColumns(header sheet.Header, source ProfileSource) (*columns, error) {
	table, err := header.Table(nil)
	if err != nil {
		return nil, err
	}
	c := newColumns(table)
	if err := c.findTime(source); err != nil {
		return nil, err
	}
	if periods := c.periodColumns(); periods != nil && source.LoadColumn+source.SolarColumn == "" {
		return c.unfold(periods, source)
	}
	return c, nil
}

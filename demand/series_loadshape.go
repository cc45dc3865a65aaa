package demand

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/grid/opendss"
	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/sheet"
)

var definesShape = lazy.Regexp(`(?im)^[ \t]*new[ \t]+(object[ \t]*=[ \t]*)?["']?loadshape\.`)

// shapeColumns makes a table of an OpenDSS script's load shapes: of those that the flags choose, or else of all.
func shapeColumns(path, script string, source ProfileSource) (*columns, error) {
	shapes, err := opendss.LoadShapes(path, script)
	if err != nil {
		return nil, err
	}
	if shapes, err = chooseShapes(shapes, source); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	names, cells := []string{"seconds"}, map[float64][]string{}
	for i, shape := range shapes {
		seconds, figures, err := shape.Read()
		if err != nil {
			return nil, err
		}
		for k, second := range seconds {
			if cells[second] == nil {
				cells[second] = make([]string, len(shapes))
			}
			cells[second][i] = sheet.Figure(figures[k])
		}
		names = append(names, shape.Name)
	}
	var rows strings.Builder
	for _, second := range slices.Sorted(maps.Keys(cells)) {
		rows.WriteString(sheet.Figure(second) + "\t" + strings.Join(cells[second], "\t") + "\n")
	}
	table, err := sheet.Built(path, names, rows.String(), 1).Table(nil)
	if err != nil {
		return nil, err
	}
	c := newColumns(table)
	c.timeColumns, c.namesAreOwn = timeColumns{-1, -1, -1, -1, 0, -1, -1}, true
	return c, nil
}

func chooseShapes(shapes []opendss.LoadShape, source ProfileSource) ([]opendss.LoadShape, error) {
	const most = 12
	var names []string
	for _, shape := range shapes[:min(len(shapes), most)] {
		names = append(names, fmt.Sprintf("%.40q", shape.Name))
	}
	if len(shapes) > most {
		names = append(names, "and "+strconv.Itoa(len(shapes)-most)+" more")
	}
	var chosen []opendss.LoadShape
	for _, name := range slices.Compact([]string{source.LoadColumn, source.SolarColumn}) {
		i := slices.IndexFunc(shapes, func(s opendss.LoadShape) bool { return strings.EqualFold(s.Name, name) })
		if i >= 0 {
			chosen = append(chosen, shapes[i])
		} else if name != "" {
			return nil, fmt.Errorf("there is no load shape %.40q: the script has %s", name, strings.Join(names, ", "))
		}
	}
	switch {
	case chosen != nil:
		return chosen, nil
	case len(shapes) > 2:
		return nil, fmt.Errorf("the script has the load shapes %s: choose by name with load-column or solar-column", strings.Join(names, ", "))
	}
	return shapes, nil
}

package sheet

import (
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
)

var unitCell = lazy.Regexp(`(?i)^(|-|[(\[].*[)\]]|(in )?([kmµ]?(w|wh|var|va|v|a|s)|(ohms?|Ω)(/\w+)?|p\.? ?u\.?|k?m|ft|mi|%|min|h|k?wh?/m\^?[2²]|m/s|°[cf]?|deg(rees?)?( ?[cf])?|hpa|mbar|mm|utc|[ymdh]{2,4}([-/.: ][ymdhs]{2,4})+))$`)

// isUnits reports a row that holds nothing but units, such as "kW" or "(ohm)".
func isUnits(cells []string) bool {
	return !isBlankOrComment(cells) && !slices.ContainsFunc(cells, func(cell string) bool { return !unitCell().MatchString(cell) })
}

// joinedWith joins a header and the row below it.
func (h Header) joinedWith(below Header) Header {
	below.Line, below.Names = h.Line, slices.Clone(below.Names)
	for i, name := range h.Names {
		if i == len(below.Names) {
			below.Names = append(below.Names, "")
		}
		below.Names[i] = strings.TrimSpace(name + " " + below.Names[i])
	}
	return below
}

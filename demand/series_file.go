package demand

import (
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

// openTable returns a file's series as one table, with a row for each time.
func openTable(source ProfileSource) (*sheet.Table, error) {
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
	if strings.Contains(table.Preamble, "DATA PERIODS") && len(table.Names) >= len(epwColumns) {
		table.Names = append(slices.Clone(epwColumns), make([]string, len(table.Names)-len(epwColumns))...)
		table.Line = 0
	}
	return table, nil
}

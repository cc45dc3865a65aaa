package demand

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/internal/sheet"
)

// Place is a point of a network that can have a load or a solar plant: a bus, or
// on a three-phase circuit the terminals of one load.
type Place struct {
	Bus, Name     string // files may call it by either; Name may be empty
	Loaded, Solar bool
	// Distance is from the source, as a share of the greatest. Clouds travel along it.
	Distance float64
}

// directory finds places by what a file calls them, in any letter case.
type directory struct{ byName, byBus map[string][]int }

func newDirectory(places []Place) directory {
	d := directory{map[string][]int{}, map[string][]int{}}
	for i, place := range places {
		name, bus := sheet.NameKey(place.Name), sheet.NameKey(place.Bus)
		if d.byBus[bus] = append(d.byBus[bus], i); name != "" {
			d.byName[name] = append(d.byName[name], i)
		}
	}
	return d
}

// key keeps apart names that differ in the case of a letter beyond ASCII, as line tables
// do. A circuit's names are in lower case throughout.
func (d directory) key(text string) string {
	if key := sheet.NameKey(text); d.byBus[key] != nil || d.byName[key] != nil {
		return key
	}
	return strings.ToLower(text)
}

// all returns the places on a bus, or else the load of that name.
func (d directory) all(text string) []int {
	key := d.key(text)
	if d.byBus[key] != nil {
		return d.byBus[key]
	}
	if number, err := strconv.ParseFloat(strings.Replace(key, ",", ".", 1), 64); err == nil && d.byName[key] == nil {
		return d.byBus[strconv.FormatFloat(number, 'f', -1, 64)] // a spreadsheet may write 17.0
	}
	return d.byName[strings.TrimPrefix(key, "load.")]
}

// one returns the load of that name, or else the only place on a bus.
func (d directory) one(text string) (int, error) {
	found := d.byName[d.key(text)]
	if found == nil {
		found = d.all(text)
	}
	switch {
	case len(found) == 0:
		return 0, d.unknown(text)
	case len(found) > 1:
		return 0, fmt.Errorf("bus %.40s has %d loads: name one of them instead", text, len(found))
	}
	return found[0], nil
}

func (d directory) unknown(text string) error {
	if len(d.byName) > 0 {
		return fmt.Errorf("the circuit has no load or loaded bus called %.40q: is this file for another case?", text)
	}
	return fmt.Errorf("the network has no bus %.40q: is this file for another case?", text)
}

package opendss

import (
	"math"
	"strings"

	"github.com/zogrid/zogrid/grid/circuit"
)

// readCoordinates takes rows of a bus and its place. They only serve a map, so
// a file or a row that cannot be read is passed over.
func (r *reader) readCoordinates(name string, latitudeFirst bool) {
	side := r.aside()
	path, ok := side.findFile(r.folder, name)
	// These files have a budget of their own, so that they cannot use up the script's.
	if side.filesRead, side.bytesRead = r.mapFilesRead, r.mapBytesRead; !ok {
		return
	}
	text, err := side.readText(path)
	if r.mapFilesRead, r.mapBytesRead = side.filesRead, side.bytesRead; err != nil {
		return
	}
	r.files = append(r.files, path)
	for line := range strings.Lines(text) {
		s := scanner{rest: line}
		bus, _, _ := s.token()
		x, _, _ := s.token()
		y, _, _ := s.token()
		if latitudeFirst {
			x, y = y, x
		}
		r.placeBus(bus, x, y)
	}
}

func (r *reader) setBusXY(parameters []parameter) {
	var fields [3]string
	position := 0
	for _, p := range parameters {
		if p.name != "" {
			position = strings.IndexByte("bxy", p.name[0])
		}
		if position < 0 || position >= len(fields) {
			return
		}
		fields[position], position = p.text, position+1
	}
	r.placeBus(fields[0], fields[1], fields[2])
}

func (r *reader) placeBus(bus, xText, yText string) {
	const farthest = 1e15 // so that distances stay finite
	x, xOK := parseNumber(xText)
	y, yOK := parseNumber(yText)
	if !xOK || !yOK || math.Abs(x)+math.Abs(y) > farthest {
		return
	}
	if r.coordinates == nil {
		r.coordinates = map[string]circuit.Point{}
	}
	r.coordinates[strings.ToLower(bus)] = circuit.Point{X: x, Y: y}
}

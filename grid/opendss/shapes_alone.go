package opendss

import "github.com/zogrid/zogrid/internal/lazy"

// LoadShape is a shape that is read without its circuit.
type LoadShape struct {
	Name string
	// Read returns the active figures, and the second at which OpenDSS applies each.
	Read func() (seconds, figures []float64, err error)
}

// LoadShapes lists the shapes that the script at path defines. It needs no circuit.
func LoadShapes(path, script string) ([]LoadShape, error) {
	r := newReader(Options{})
	r.at.file = path
	if !newCircuit().MatchString(script) {
		r.run("New Circuit.shapes")
	}
	if r.runFile(path, script); r.err != nil {
		return nil, r.err
	}
	var shapes []LoadShape
	for _, o := range r.byClass[classes["loadshape"]] {
		shapes = append(shapes, LoadShape{o.name, func() (seconds, figures []float64, err error) {
			r.at, r.subject = o.at, o.fullName()
			t := o.settings.(*table)
			series := t.series(r)
			if r.err != nil {
				return nil, nil, r.err
			}
			if t.spacingSeconds() > 0 {
				for k := range series.Active {
					seconds = append(seconds, float64(k+1)*series.SpacingSeconds)
				}
				return seconds, series.Active, nil
			}
			hours, figures, _ := t.columns()
			if t.has("hour") {
				hours = t.given["hour"].numbers()
			}
			for _, hour := range hours[:len(figures)] {
				seconds = append(seconds, 3600*hour)
			}
			return seconds, t.normalise(figures, "pbase"), r.err
		}})
	}
	return shapes, nil
}

var newCircuit = lazy.Regexp(`(?im)^[ \t]*new[ \t]+(object[ \t]*=[ \t]*)?["']?circuit\.`)

package draw

import (
	"fmt"
	"math"
	"slices"
)

// Map draws the feeder in a state.
func (f *Feeder) Map(title string, span int, s State) Figure {
	columns, lanes := 1, 0
	for _, p := range f.Places {
		columns, lanes = max(columns, p.Column), max(lanes, p.Lane)
	}
	figure := newFigure(title, span, 0)
	margin := 6 * float64(span)
	across := (figure.Width - 2*margin) / float64(columns)
	down := min(max(across, 34), 44, 0.3*max(figure.Width, 400)/float64(max(lanes, 1)))
	radius := max(1.5, min(0.36*min(across, down), 11))
	figure.Height = down*float64(lanes) + 2*margin
	at := func(bus int) Point {
		return Point{margin + across*float64(f.Places[bus].Column), margin + down*float64(f.Places[bus].Lane)}
	}
	for bus, p := range f.Places {
		if p.Shown && p.Parent >= 0 {
			figure.wire(s.Wires[Pair(bus, p.Parent)], radius, at(p.Parent), Point{at(p.Parent).X, at(bus).Y}, at(bus))
		}
	}
	for _, b := range slices.Concat(f.loops, s.Closed) {
		figure.wire(s.Wires[Pair(b[0], b[1])], radius, at(b[0]), at(b[1]))
	}
	for bus, p := range f.Places {
		if share, has := s.Suns[bus]; has && p.Shown {
			figure.sun(at(bus), radius, share)
		}
	}
	for bus, p := range f.Places {
		if p.Shown {
			figure.bus(at(bus), radius, f.Names[bus], p.Parent < 0, bus, s)
		}
	}
	if span == 6 {
		figure.colourBar(s)
	}
	return figure
}

func (f *Figure) wire(w Wire, radius float64, points ...Point) {
	look := Look{Colour: "#aab2bc", Width: max(radius, 7) * (0.16 + 0.75*math.Sqrt(min(w.Weight, 1)))}
	if w.Overloaded {
		look.Colour = Ink
	}
	if w.Open {
		look.Dashes, look.Width = "1 4", 1
	}
	f.stroke(route(points...), look, w.Tooltip)
}

func (f *Figure) sun(at Point, radius, share float64) {
	radius = max(radius, 6)
	f.circle(at, radius*(1.4+0.7*min(share, 1)), Orange+"44", "none", "")
	rays, reach := "", radius*(1.65+0.85*min(share, 1))
	for ray := range 8 {
		sin, cos := math.Sincos(math.Pi * (float64(ray) + 0.5) / 4)
		rays += route(Point{at.X + 1.35*radius*cos, at.Y + 1.35*radius*sin}, Point{at.X + reach*cos, at.Y + reach*sin})
	}
	f.stroke(rays, Look{Colour: Orange, Width: max(1, radius/4)}, "")
}

func (f *Figure) bus(at Point, radius float64, name string, isSource bool, bus int, s State) {
	fill, tooltip, rim := "#fff", "Bus "+name, Look{Colour: Grey, Width: 1}
	if bus < len(s.VmPU) && s.VmPU[bus] > 0 {
		vmPU := s.VmPU[bus]
		fill, tooltip = s.colour(vmPU), fmt.Sprintf("Bus %s: %.4f p.u.", name, vmPU)
		if vmPU < s.LowPU || vmPU > s.HighPU {
			rim = Look{Colour: Ink, Width: max(1.6, radius/3.5)}
		}
	}
	if isSource {
		f.box(Point{at.X - 1.35*radius, at.Y - 1.35*radius}, 2.7*radius, 2.7*radius, Ink)
	}
	chosen := s.ChooseBy != "" && name == s.Chosen
	if chosen {
		f.circle(at, radius+5, "none", Green, "", "stroke-width", "3")
	}
	f.circle(at, radius, fill, rim.Colour, tooltip, "stroke-width", number(rim.Width))
	if beside := (Point{at.X + 0.9*radius, at.Y - radius - 5}); chosen {
		f.write(beside, name, "start", "note")
	} else if f.Span == 6 && radius >= 10 && len(name) <= 5 {
		f.write(beside, name, "start", "tick")
	}
	if s.Choosable[bus] {
		f.circle(at, 1.6*radius, "transparent", "none", tooltip, "data-key", s.ChooseBy, "data-value", name)
	}
}

// colour runs from blue through white to vermilion, and is full as far beyond a limit as that is from the middle.
func (s State) colour(vmPU float64) string {
	share := min(max((vmPU-(s.LowPU+s.HighPU)/2)/(s.HighPU-s.LowPU), -1), 1)
	end := [3]float64{0xd5, 0x4e, 0}
	if share < 0 {
		end = [3]float64{0, 0x62, 0xb2}
	}
	mix := func(channel int) int { return int(250 + math.Abs(share)*(end[channel]-250)) }
	return fmt.Sprintf("#%02x%02x%02x", mix(0), mix(1), mix(2))
}

func (f *Figure) colourBar(s State) {
	const cells, cell = 20, 13
	left, top, band := f.Width-cells*cell-30, f.Height-4, s.HighPU-s.LowPU
	for i := range cells {
		f.box(Point{left + float64(i*cell), top}, cell+0.5, 9, s.colour(s.LowPU+band*(2*(float64(i)+0.5)/cells-0.5)))
	}
	for i := range 5 {
		f.write(Point{left + float64(i)*cells*cell/4, top + 24}, fmt.Sprintf("%.2f", s.LowPU+band*float64(i-1)/2), "middle", "tick")
	}
	f.write(Point{left - 10, top + 10}, "Voltage (p.u.); a dark rim is beyond a limit", "end", "tick")
	f.Height += 26
}

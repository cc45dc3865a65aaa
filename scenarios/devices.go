package scenarios

// devices turn x into powers. They are read-only once built.
type devices struct {
	// nominal has the ports with a load or a plant, at a load and a sun of 1.
	nominal  []power
	controls []control // by variable
	slots    map[int]int
}

// control is what a variable moves: a part of the power in one slot of nominal.
// A reactive output is x itself. Any other part is curtailed by x, to no less than 0.
type control struct{ slot, part int }

func newDevices(f *feeder) *devices {
	d := &devices{slots: map[int]int{}}
	for i, port := range f.ports {
		if port.nominal != [powerParts]float64{} || port.varies {
			slot := d.slot(i)
			d.nominal[slot].pu = port.nominal
		}
	}
	return d
}

func (d *devices) slot(port int) int {
	if _, known := d.slots[port]; !known {
		d.slots[port] = len(d.nominal)
		d.nominal = append(d.nominal, power{port: port})
	}
	return d.slots[port]
}

// addControl makes a part of a port's power the next variable.
func (d *devices) addControl(port, part int) {
	d.controls = append(d.controls, control{d.slot(port), part})
}

// available writes the powers at x = 0, given each port's multipliers.
func (d *devices) available(powers []power, load, sun []float64) {
	for i := range d.nominal {
		port, pu := d.nominal[i].port, &d.nominal[i].pu
		powers[i] = power{port, [powerParts]float64{pu[activeLoad] * load[port], pu[reactiveLoad] * load[port], pu[activeOutput] * sun[port], pu[reactiveOutput] * sun[port]}}
	}
}

// apply sets the controlled parts of powers.
func (d *devices) apply(powers, available []power, x []float64) {
	for i, c := range d.controls {
		value := x[i]
		if c.part != reactiveOutput {
			if value = available[c.slot].pu[c.part] - value; value < 0 {
				value = min(0, available[c.slot].pu[c.part]) // a series may turn a load into a source
			}
		}
		powers[c.slot].pu[c.part] = value
	}
}

// chain turns derivatives by power into derivatives by x, where x curtails no more than is available.
func (d *devices) chain(gradient []float64, slopes []power) {
	for i, c := range d.controls {
		if gradient[i] = slopes[c.slot].pu[c.part]; c.part != reactiveOutput {
			gradient[i] = -gradient[i]
		}
	}
}

// reach lowers each upper bound to what is available, beyond which x does nothing.
func (d *devices) reach(upper []float64, available []power) {
	for i, c := range d.controls {
		if c.part != reactiveOutput {
			upper[i] = max(0, min(upper[i], available[c.slot].pu[c.part]))
		}
	}
}

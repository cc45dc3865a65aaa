package opendss

import "math"

type storage struct {
	inverter
	state                               string
	follows                             string // its DispMode
	kVAGiven, triggered                 bool
	ratedKW, percentRated               float64
	percentOut, percentIn, percentIdle  float64
	ratedKWh, storedKWh, percentReserve float64
	reserveKWh                          float64
}

func newStorage(r *reader) settings {
	return &storage{
		inverter: inverter{device: r.newDevice(0.9, 1.1, 1), kVA: 25, mostOut: 25, mostIn: 25}, state: "idling",
		ratedKW: 25, percentRated: 100, percentOut: 100, percentIn: 100, percentIdle: 1, ratedKWh: 50, storedKWh: 50, percentReserve: 20,
	}
}

func (s *storage) like(other settings) {
	o := other.(*storage)
	wiring := s.liked(&o.wiring)
	*s, s.wiring = *o, wiring
}

func (s *storage) set(property string, v value) bool {
	switch property {
	case "kw":
		switch kW := v.number(); {
		case kW > 0:
			s.state, s.percentOut = "discharging", 100*kW/s.ratedKW
		case kW < 0:
			s.state, s.percentIn = "charging", -100*kW/s.ratedKW
		default:
			s.state = "idling"
		}
	case "state":
		s.state = v.choice("idling", "charging", "discharging", "idl", "ch", "dis")
	case "kwrated":
		if s.ratedKW = v.positive(); !s.kVAGiven {
			s.kVA = s.ratedKW
		}
	case "kwhrated":
		s.ratedKWh, s.storedKWh = v.number(), v.number()
		s.reserveKWh = s.ratedKWh * s.percentReserve / 100
	case "%stored":
		s.storedKWh = s.ratedKWh * v.number() / 100
	case "%reserve":
		s.percentReserve = v.number()
		s.reserveKWh = s.ratedKWh * s.percentReserve / 100
	case "dispmode":
		s.follows = v.choice("default", "external", "loadlevel", "price", "follow")
	case "dischargetrigger", "chargetrigger":
		s.triggered = s.triggered || v.number() != 0
	default:
		s.kVAGiven = s.kVAGiven || property == "kva"
		return s.inverter.set(property, v) || numberFields{
			"%kwrated": &s.percentRated, "kwhstored": &s.storedKWh, "%discharge": &s.percentOut, "%charge": &s.percentIn, "%idlingkw": &s.percentIdle,
		}.set(property, v)
	}
	return true
}

func (s *storage) finish(r *reader) {
	idleKW := s.percentIdle * s.ratedKW / 100
	kW := -idleKW / s.efficiency.at(r, idleKW/s.kVA)
	idleKW = kW
	switch {
	case s.state[0] == 'c' && s.storedKWh < s.ratedKWh:
		kW = -s.ratedKW * min(s.percentIn, s.percentRated) / 100
	case s.state[0] == 'd' && s.storedKWh > s.reserveKWh:
		kW = s.ratedKW * min(s.percentOut, s.percentRated) / 100
	default:
		s.state = "idling"
	}
	if s.switchAt(math.Abs(kW)); s.off {
		s.state, kW = "idling", idleKW
	}
	if s.state[0] != 'i' {
		s.give(kW, s.ratedKW)
		return
	}
	// At rest it keeps drawing its losses, and nothing holds back its reactive power.
	resting := s.inverter
	resting.percentNoVars, resting.percentAllVars, resting.pfPriority, resting.wattPriority = 0, 0, false, true
	resting.give(kW, s.ratedKW)
	s.kW, s.kvar = resting.kW, resting.kvar
}

func (s *storage) build(b *builder, name string) {
	switch {
	case s.triggered && (s.follows == "loadlevel" || s.follows == "price"), s.follows == "follow" && s.state[0] != 'i':
		b.fail("DispMode=%s is not supported; set its State", s.follows)
	case s.efficiency != nil && s.percentCutIn+s.percentCutOut > 0 && s.state[0] != 'i' && math.Abs(s.kW) < 2*s.kVA*max(s.percentCutIn, s.percentCutOut)/100:
		b.fail("an output near %%CutOut is not supported together with an efficiency curve")
	}
	s.supply(b, name, s.kW, s.kvar)
}

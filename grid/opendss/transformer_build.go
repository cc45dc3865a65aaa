package opendss

import (
	"math"
	"slices"

	"github.com/zogrid/zogrid/grid/circuit"
)

func (t *transformer) coilVolts(winding int) float64 {
	return phaseVolts(t.windings[winding].kV, t.phases, t.windings[winding].delta)
}

// coil returns the conductors between which a winding's coil of one phase lies.
func (t *transformer) coil(winding, phase int) circuit.Port {
	first, to := winding*(t.phases+1), t.phases
	if t.windings[winding].delta && t.phases > 1 {
		corners := max(t.phases, 3)
		to = (phase + t.deltaDirection() + corners) % corners
	}
	return circuit.Port{From: first + phase, To: first + to}
}

// deltaDirection is the way round that makes the low side of a delta-wye lag, or lead.
func (t *transformer) deltaDirection() int {
	high, low := t.windings[0], t.windings[1]
	if high.kV < low.kV {
		high, low = low, high
	}
	if high.delta != low.delta && high.delta != t.leads {
		return -1
	}
	return 1
}

// perUnit returns the admittances between one phase's coils, at h times the base frequency.
func (t *transformer) perUnit(h float64) matrix {
	n := len(t.windings)
	resistance := 1.0
	if t.constantXR {
		resistance = h
	}
	between := func(i, j int) complex128 {
		if i == j {
			return 0
		}
		i, j = min(i, j), max(i, j)
		x := t.percentX[i*(2*n-i-1)/2+j-i-1]
		return complex(resistance*(t.windings[i].percentR+t.windings[j].percentR)/100, h*x/100)
	}
	// With the first winding as the reference, the short-circuit tests give an impedance matrix.
	y := newMatrix(n-1, func(i, j int) complex128 { return (between(0, i+1) + between(0, j+1) - between(i+1, j+1)) / 2 }).inverse()
	incidence := func(winding, k int) complex128 {
		switch winding {
		case 0:
			return -1
		case k + 1:
			return 1
		}
		return 0
	}
	return newMatrix(n, func(i, j int) (sum complex128) {
		for k, entry := range y.entries {
			sum += incidence(i, k/y.n) * entry * incidence(j, k%y.n)
		}
		if i == 1 && j == 1 {
			sum += complex(t.percentIron/100, -t.percentImag/100/h)
		}
		return sum
	})
}

func (t *transformer) ratedAmps() float64 {
	volts := t.coilVolts(0)
	if t.windings[0].delta && t.phases > 1 {
		volts /= 2 * math.Sin(math.Pi/float64(max(t.phases, 3)))
	}
	return 1000 * t.normalKVA / float64(t.phases) / volts
}

func (t *transformer) build(b *builder, name string) {
	if slices.ContainsFunc(t.percentX, math.IsNaN) {
		b.fail("it has a reactance of 0, which DSS C-API replaces by 700%% or more; give a small one")
	}
	h, phaseVA := b.hertz/t.baseHertz, 1000*t.windings[0].kVA/float64(t.phases)
	perUnit := t.perUnit(h)
	siemens := newMatrix(perUnit.n, func(i, j int) complex128 {
		return perUnit.at(i, j) * complex(phaseVA/(t.coilVolts(i)*t.coilVolts(j)), 0)
	})
	e := circuit.Element{Name: name, Kind: circuit.Transformer, Conductors: t.phases + 1, RatedAmps: t.ratedAmps(), RatingStated: t.ratingStated}
	for phase := range t.phases {
		coils := circuit.Coupling{Siemens: siemens.entries, Coils: true}
		for winding := range t.windings {
			coils.Ports = append(coils.Ports, t.coil(winding, phase))
		}
		e.Couplings = append(e.Couplings, coils)
	}
	toGround := make([]complex128, len(t.windings)*e.Conductors)
	for i, w := range t.windings {
		e.Taps = append(e.Taps, w.tap)
		// A large reactance at both ends of each coil keeps a winding from floating.
		antifloat := complex(0, -t.antifloatPPM*1e-6*phaseVA/(2*t.coilVolts(i)*t.coilVolts(i)))
		for phase := range t.phases {
			toGround[t.coil(i, phase).From] += antifloat
			toGround[t.coil(i, phase).To] += antifloat
		}
		switch neutral := &toGround[i*e.Conductors+t.phases]; {
		case w.delta:
		case w.neutralR < 0:
			*neutral += antifloat
		case w.neutralR == 0 && w.neutralX == 0:
			*neutral += 1e6
		default:
			*neutral += 1 / complex(w.neutralR, h*w.neutralX)
		}
	}
	for conductor, y := range toGround {
		if y != 0 {
			e.Couplings = append(e.Couplings, single(conductor, circuit.Ground, y))
		}
	}
	b.add(e, &t.wiring, len(t.windings))
}

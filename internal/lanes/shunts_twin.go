package lanes

import "math"

// leastSquare is far below rounding, and keeps the admittance of a dead load finite.
const leastSquare = 0x1p-332

func spreadGo(changes []complex128, state []float64) {
	for i, change := range changes {
		state[shuntRows*i+freshRow], state[shuntRows*i+freshRow+1] = real(change), imag(change)
	}
}

func drawGo(list []Shunt, state, network, powers []float64, active *Mask) {
	for i := range list {
		s, own := &list[i], (*[shuntRows]float64)(state[shuntRows*i:])
		if active[0] != 0 {
			own[usedRow], own[usedRow+1] = own[freshRow], own[freshRow+1]
		}
		dr, di := own[usedRow], own[usedRow+1]
		vr, vi := dr+real(s.Volts), di+imag(s.Volts)
		perSquare := 1 / (times(dot(vr, vr, vi, vi), s.PerSquare) + leastSquare)
		perRoot, injected, power := math.Sqrt(perSquare), times(perSquare, s.Injected), powers[s.power:]
		law := func(terms *[3]float64, other float64) float64 {
			return dot(perRoot, terms[1], perSquare, terms[2]) + terms[0] + other
		}
		g := times(law(&s.Active, own[otherRow]), power[0]) - times(injected, power[2])
		b := dot(law(&s.Reactive, own[otherRow+1]), power[1], injected, power[3])
		re := times(g, vr) - times(b, vi) - real(s.Amps) - dot(dr, s.Slope[0], di, s.Slope[2])
		im := dot(g, vi, b, vr) - imag(s.Amps) - dot(di, s.Slope[1], dr, s.Slope[3])
		for part, amps := range [2]float64{re, im} {
			network[int(s.drawFrom)+part] -= amps
			network[int(s.drawTo)+part] += amps
		}
	}
}

func readGo(list []Shunt, state, network, results []float64, squaredSteps *Floats) {
	var largest float64
	for i := range list {
		s, own := &list[i], (*[shuntRows]float64)(state[shuntRows*i:])
		dr, di := network[s.readFrom]-network[s.readTo], network[s.readFrom+1]-network[s.readTo+1]
		own[freshRow], own[freshRow+1] = dr, di
		sr, si := dr-own[usedRow], di-own[usedRow+1]
		largest = larger(times(dot(sr, sr, si, si), s.PerSquare), largest)
		vr, vi := dr+real(s.Volts), di+imag(s.Volts)
		results[s.result] = math.Sqrt(dot(vr, vr, vi, vi)) * s.PerVolt
	}
	squaredSteps[0] = largest
}

package lanes

func gatherGo(inputs []Input, points [][]float64, rows []float64, costs *Floats) {
	var cost float64
	for i, x := range points[0][:len(inputs)] {
		in := &inputs[i]
		rows[in.Row] = times(in.Gain, smaller(in.Most, x)) + in.Base
		cost += times(times(in.Quadratic, x)+in.Linear, x)
	}
	costs[0] = cost
}

func penaliseGo(penalties []Penalty, rows []float64, costs *Floats) {
	cost := costs[0]
	for i := range penalties {
		p := &penalties[i]
		value := rows[p.Row]
		excess := value - smaller(larger(value, p.Low), p.High)
		cost += times(times(p.Weight, excess), excess)
	}
	costs[0] = cost
}

func scatterGo(outputs []Output, points [][]float64, rows []float64) {
	point := points[0][:len(outputs)]
	for i := range outputs {
		out := &outputs[i]
		point[i] = out.Gain * (rows[out.Row] - out.Base)
	}
}

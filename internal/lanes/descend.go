package lanes

// Descend sets to = from - step·gradient, moved into [lower, upper]. NaN stays NaN.
// Here the lanes hold neighbouring variables of one point. to may be from.
func Descend(to, from, gradient, lower, upper []float64, step float64) {
	Chosen().descendAll(to, from, gradient, lower, upper, step)
}

func (k *Kernel) descendAll(to, from, gradient, lower, upper []float64, step float64) {
	whole := len(to) &^ (k.Width - 1)
	descendGo(to[whole:], from[whole:], gradient[whole:], lower[whole:], upper[whole:], step) // checks the lengths too
	k.descend(to[:whole], from, gradient, lower, upper, step)
}

func descendGo(to, from, gradient, lower, upper []float64, step float64) {
	from, gradient, lower, upper = from[:len(to)], gradient[:len(to)], lower[:len(to)], upper[:len(to)]
	for i := range to {
		to[i] = smaller(upper[i], larger(lower[i], from[i]-times(step, gradient[i])))
	}
}

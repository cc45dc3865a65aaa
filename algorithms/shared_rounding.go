package algorithms

// pinsRounding reports whether a method of release 0.2 must do that release's arithmetic to the last bit.
// A tie that rounding decides can send a whole run elsewhere, so quicker sums would change published
// numbers. Large problems need those sums, and none with meter noise was published.
func (o *Oracle) pinsRounding() bool {
	mostVariables := 200
	if o.live() && o.Noise() == 0 { // ties are rare there, and steps many
		mostVariables = 100
	}
	return len(o.problem.Lower) <= mostVariables && o.problem.MeterNoise == 0
}

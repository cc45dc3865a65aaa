package algorithms

// HearsFailures reports whether the run outlives a point that has no values.
func (o *Oracle) HearsFailures() bool { return o.hearsFailures }

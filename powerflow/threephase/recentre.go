package threephase

// Recentre does nothing: a solver now refreshes its Jacobian by itself.
func (s *Solver) Recentre() error { return nil }

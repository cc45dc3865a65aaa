package powerflow

// coldStart is what a solver keeps of its cold starts.
type coldStart struct {
	unloaded []complex128 // made on first need
	restart  string       // why the network's own starting voltages were given up, if they were
}

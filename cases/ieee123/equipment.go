package ieee123

// construction has the figures per mile between the positions on a pole or in a
// trench, as lower triangles, and the ampacity of the phase conductor.
type construction struct {
	ohms         []complex128
	microsiemens []float64
	amps         float64
}

var (
	// 336,400 26/7 ACSR.
	threeWires = construction{
		[]complex128{0.4576 + 1.0780i, 0.1560 + 0.5017i, 0.4666 + 1.0482i, 0.1535 + 0.3849i, 0.1580 + 0.4236i, 0.4615 + 1.0651i},
		[]float64{5.6765, -1.8319, 5.9809, -0.6982, -1.1645, 5.3971}, 530,
	}
	twoWires = construction{[]complex128{0.4576 + 1.0780i, 0.1535 + 0.3849i, 0.4615 + 1.0651i}, []float64{5.1154, -1.0549, 5.1704}, 530}
	// 1/0 ACSR.
	oneWire = construction{[]complex128{1.3292 + 1.3475i}, []float64{4.5193}, 230}
	// 1/0 AA with a concentric neutral, in a duct.
	cables = construction{
		[]complex128{1.5209 + 0.7521i, 0.5198 + 0.2775i, 1.5329 + 0.7162i, 0.4924 + 0.2157i, 0.5198 + 0.2775i, 1.5209 + 0.7521i},
		[]float64{67.2242, 0, 67.2242, 0, 0, 67.2242}, 175,
	}
)

// configurations are numbered from 1. Each puts its phases in some of a construction's positions.
var configurations = []struct {
	construction
	phases    string
	positions []int
}{
	{threeWires, "abc", []int{0, 1, 2}},
	{threeWires, "abc", []int{1, 2, 0}},
	{threeWires, "abc", []int{2, 0, 1}},
	{threeWires, "abc", []int{2, 1, 0}},
	{threeWires, "abc", []int{1, 0, 2}},
	{threeWires, "abc", []int{0, 2, 1}},
	{twoWires, "ac", []int{0, 1}},
	{twoWires, "ab", []int{0, 1}},
	{oneWire, "a", []int{0}},
	{oneWire, "b", []int{0}},
	{oneWire, "c", []int{0}},
	{cables, "abc", []int{0, 1, 2}},
}

// A regulator's output is the bus of the same name with an "r".
var regulators = []struct {
	name, bus, phases        string
	volts, bandVolts, ctAmps float64
	dropVolts                complex128
}{
	{"reg1a", "150", "abc", 120, 2, 700, 3 + 7.5i},
	{"reg2a", "9", "a", 120, 2, 50, 0.4 + 0.4i},
	{"reg3a", "25", "a", 120, 1, 50, 0.4 + 0.4i},
	{"reg3c", "25", "c", 120, 1, 50, 0.4 + 0.4i},
	{"reg4a", "160", "a", 124, 2, 300, 0.6 + 1.3i},
	{"reg4b", "160", "b", 124, 2, 300, 1.4 + 2.6i},
	{"reg4c", "160", "c", 124, 2, 300, 0.2 + 1.4i},
}

var capacitors = []struct {
	name, bus, phases string
	kvar              float64
}{{"c83", "83", "abc", 600}, {"c88a", "88", "a", 50}, {"c90b", "90", "b", 50}, {"c92c", "92", "c", 50}}

// The open switches to other feeders are left out, since nothing lies behind them.
var switches = []struct {
	name, from, to, phases string
	open                   bool
}{
	{"sw1", "150r", "149", "abc", false},
	{"sw2", "13", "152", "abc", false},
	{"sw3", "18", "135", "abc", false},
	{"sw4", "60", "160", "abc", false},
	{"sw5", "97", "197", "abc", false},
	{"sw6", "61", "61s", "abc", false},
	{"sw7", "151", "300", "abc", true},
	{"sw8", "54", "94", "a", true},
	// These lead nowhere. They show the voltage on the near side of each open switch.
	{"sw7_open", "151", "300_open", "abc", false},
	{"sw8_open", "54", "94_open", "a", false},
}

package circuit

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math"
	"math/cmplx"
)

// Hash identifies what decides a snapshot, whatever its files are called. Figures
// count to nine digits, since processors round derived ones differently.
func (c *Circuit) Hash() string {
	sum := sha256.New()
	write := func(format string, values ...any) { _, _ = fmt.Fprintf(sum, format, values...) }
	write("%v %v %v", c.Buses, c.Nodes, c.BasesKV)
	for i := range c.Elements {
		e := &c.Elements[i]
		if e.removed() {
			continue
		}
		write("%s %v %.9g %v", e.Name, e.Nodes, e.Taps, e.Steps)
		for _, coupling := range e.Couplings {
			write("%v %s %s", coupling.Ports, rounded(coupling.Siemens), rounded(coupling.Volts))
		}
	}
	for _, loads := range [][]Load{c.Loads, c.Generators} {
		for _, l := range loads {
			write("%s %v %.9g %.9v", l.Name, l.Ports, []float64{l.KW, l.KVAr, l.RatedVolts}, l.Response)
		}
		write("\n")
	}
	write("%.9v %.9v %.9v", c.VoltageHolders, c.Regulators, c.CapacitorControls)
	return hex.EncodeToString(sum.Sum(nil))
}

// OperatingHash identifies what [Circuit.Hash] leaves out, and operating the circuit
// needs: the stated ratings, the solar systems' sizes and the lines that can be closed.
func (c *Circuit) OperatingHash() string {
	text := fmt.Appendf(nil, "%.9v", c.SolarSystems)
	for i := range c.Elements {
		e := &c.Elements[i]
		if e.RatingStated {
			text = fmt.Appendf(text, "%s %.9g", e.Name, e.RatedAmps)
		}
		if e.Open != nil {
			text = fmt.Appendf(text, "%s %v %s", e.Name, e.Open.Ends, rounded(e.Open.Couplings[0].Siemens))
		}
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:])
}

// rounded writes figures as shares of the largest, so that rounding in place of a zero reads as zero.
func rounded(figures []complex128) []byte {
	largest := math.SmallestNonzeroFloat64
	for _, z := range figures {
		largest = max(largest, cmplx.Abs(z))
	}
	text := fmt.Appendf(nil, "%.9g", largest)
	for _, z := range figures {
		text = fmt.Appendf(text, " %d %d", int64(math.Round(real(z)/largest*1e9)), int64(math.Round(imag(z)/largest*1e9)))
	}
	return text
}

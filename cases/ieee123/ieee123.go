// Package ieee123 holds the IEEE 123-node test feeder: 4.16 kV, 3.5 MW, with four
// regulators and four capacitors. The figures are those of the IEEE PES Distribution
// System Analysis Subcommittee (W. H. Kersting, "Radial distribution test feeders", 2001).
//
// Where the publication is silent, as on the impedances of the source, the regulators and
// the switches, they follow EPRI's model for OpenDSS. So do the names, so that results compare.
package ieee123

import (
	_ "embed"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
)

// Name is what -case calls the feeder.
const Name = "ieee123"

var (
	//go:embed segments.txt
	segments string
	//go:embed loads.txt
	loads string
)

// Circuit returns a new copy of the feeder.
func Circuit(options opendss.Options) *circuit.Circuit {
	var s script
	s.add("New Circuit.%s bus1=150 basekv=4.16 r1=0 x1=1e-4 r0=0 x0=1e-4", Name)
	s.add("Set VoltageBases=[4.16 0.48]")
	s.addRegulators()
	s.addSegments()
	s.addSwitches()
	s.add("New Transformer.xfm1 buses=[61s 610] conns=[delta delta] kvs=[4.16 0.48] kvas=[150 150] %%loadloss=1.27 xhl=2.72")
	for _, c := range capacitors {
		s.add("New Capacitor.%s %s kvar=%g kv=%g", c.name, terminal(c.bus, c.phases), c.kvar, deviceKV(c.phases))
	}
	s.addLoads()
	c, _, err := opendss.Parse(Name, s.String(), options)
	if err != nil {
		panic(err) // the tables are part of the program
	}
	return c
}

// script gathers statements for the OpenDSS reader, which turns figures into admittances.
type script struct{ strings.Builder }

func (s *script) add(format string, values ...any) { _, _ = fmt.Fprintf(s, format+"\n", values...) }

var nodeNumbers = strings.NewReplacer("a", ".1", "b", ".2", "c", ".3")

func at(bus, phases string) string { return bus + nodeNumbers.Replace(phases) }

func terminal(bus, phases string) string {
	return fmt.Sprintf("phases=%d bus1=%s", len(phases), at(bus, phases))
}

func deviceKV(phases string) float64 {
	if len(phases) == 1 {
		return 2.402
	}
	return 4.16
}

func rows(table string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for line := range strings.Lines(table) {
			if !strings.HasPrefix(line, "#") && !yield(strings.Fields(line)) {
				return
			}
		}
	}
}

func (s *script) addRegulators() {
	for _, r := range regulators {
		// The one at the head has the substation's rating. None is published for the others.
		size := "kvas=[2000 2000] xhl=0.01 normhkva=0"
		if r.bus == "150" {
			size = "kvas=[5000 5000] xhl=0.001"
		}
		s.add("New Transformer.%s phases=%d buses=[%s %s] kvs=[%[5]g %[5]g] %s %%loadloss=1e-5 ppm=0",
			r.name, len(r.phases), at(r.bus, r.phases), at(r.bus+"r", r.phases), deviceKV(r.phases), size)
		s.add("New RegControl.c%[1]s transformer=%[1]s winding=2 ptratio=20 vreg=%g band=%g ctprim=%g r=%g x=%g",
			r.name, r.volts, r.bandVolts, r.ctAmps, real(r.dropVolts), imag(r.dropVolts))
	}
}

func (s *script) addSegments() {
	const nanofaradsPerMicrosiemens = 1000 / (2 * math.Pi * 60)
	for i, c := range configurations {
		var r, x, capacitance string
		for row, p := range c.positions {
			for _, q := range c.positions[:row+1] {
				entry := max(p, q)*(max(p, q)+1)/2 + min(p, q)
				r += fmt.Sprint(" ", real(c.ohms[entry]))
				x += fmt.Sprint(" ", imag(c.ohms[entry]))
				capacitance += fmt.Sprint(" ", c.microsiemens[entry]*nanofaradsPerMicrosiemens)
			}
			r, x, capacitance = r+" |", x+" |", capacitance+" |"
		}
		s.add("New LineCode.%d nphases=%d units=mi rmatrix=[%s] xmatrix=[%s] cmatrix=[%s] normamps=%g", i+1, len(c.phases), r, x, capacitance, c.amps)
	}
	count := 0
	for row := range rows(segments) {
		number, _ := strconv.Atoi(row[3])
		phases := configurations[number-1].phases
		count++
		s.add("New Line.l%d bus1=%s bus2=%s linecode=%d length=%s units=ft", count, at(row[0], phases), at(row[1], phases), number, row[2])
	}
}

func (s *script) addSwitches() {
	for _, w := range switches {
		s.add("New Line.%s %s bus2=%s switch=yes r1=1e-3 r0=1e-3 x1=0 x0=0 c1=0 c0=0 normamps=0 enabled=%t",
			w.name, terminal(w.from, w.phases), at(w.to, w.phases), !w.open)
	}
}

func (s *script) addLoads() {
	models := map[string]int{"PQ": 1, "Z": 2, "I": 5}
	for row := range rows(loads) {
		bus, powers := row[0], row[2:]
		connection, law, _ := strings.Cut(row[1], "-")
		if kW := powers[0]; connection == "Y" && kW == powers[2] && kW == powers[4] {
			s.add("New Load.s%[1]s bus1=%[1]s kv=4.16 model=%d kw=(%s 3 *) kvar=(%s 3 *)", bus, models[law], kW, powers[1])
			continue
		}
		for i, pair := range []string{"ab", "bc", "ca"} {
			place := at(bus, pair[:1]) + " kv=2.4"
			if connection == "D" {
				place = at(bus, pair) + " conn=delta kv=4.16"
			}
			if powers[2*i] != "0" {
				s.add("New Load.s%s%s phases=1 bus1=%s model=%d kw=%s kvar=%s", bus, pair[:1], place, models[law], powers[2*i], powers[2*i+1])
			}
		}
	}
}

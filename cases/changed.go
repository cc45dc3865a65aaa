package cases

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/circuit"
)

// Injection is a fixed power that is fed in at a bus. A negative one is drawn.
type Injection struct {
	Bus      string // its name, or its number if it has none
	KW, KVAr float64
}

// ParseInjection reads "18=500", in kW, or "18=500-200i", with kVAr.
func ParseInjection(text string) (Injection, error) {
	at := strings.LastIndex(text, "=")
	power, err := strconv.ParseComplex(text[at+1:], 128)
	if at < 1 || err != nil || !(cmplx.Abs(power) <= math.MaxFloat64) {
		return Injection{}, errors.New("it must be bus=kW, such as 18=500, or 18=500-200i with kVAr")
	}
	return Injection{text[:at], real(power), imag(power)}, nil
}

// String is the form that [ParseInjection] reads.
func (i Injection) String() string {
	if i.KVAr == 0 {
		return fmt.Sprintf("%s=%g", i.Bus, i.KW)
	}
	return fmt.Sprintf("%s=%g%+gi", i.Bus, i.KW, i.KVAr)
}

// Changed returns a copy with every load multiplied by scale, and then the injections added.
func (c Case) Changed(scale float64, injections []Injection) (Case, error) {
	inject := injectBalanced
	if c.Circuit != nil {
		c.Circuit, inject = c.Circuit.Scaled(scale), injectUnbalanced
		c.Circuit.Generators = slices.Clone(c.Circuit.Generators)
	} else {
		c.Network = c.Network.Scaled(scale)
	}
	for _, injection := range injections {
		if err := inject(c, injection); err != nil {
			return Case{}, err
		}
	}
	return c, nil
}

func injectBalanced(c Case, injection Injection) error {
	net := c.Network
	at := slices.IndexFunc(net.Buses, func(bus grid.Bus) bool { return bus.Label() == injection.Bus })
	if at < 0 || net.Buses[at].Type == grid.Isolated {
		return fmt.Errorf("%s has no bus %q in service", net.Name, injection.Bus)
	}
	net.Generators = append(net.Generators, grid.Generator{Bus: net.Buses[at].ID, MW: injection.KW / 1000, MVAr: injection.KVAr / 1000, Static: true})
	return nil
}

// injectUnbalanced connects a generator beside each load of the bus, as only they say which phases to use.
func injectUnbalanced(c Case, injection Injection) error {
	beside := slices.DeleteFunc(slices.Clone(c.Circuit.Loads), func(load circuit.Load) bool {
		return !strings.EqualFold(c.Circuit.Buses[load.Bus].Name, injection.Bus)
	})
	if len(beside) == 0 {
		return fmt.Errorf("%s has no bus %q with a load", c.Circuit.Name, injection.Bus)
	}
	// Below half its voltage it becomes an impedance, so that its current stays finite.
	fixed := circuit.Law{P: 1}
	laws := circuit.Laws{Low: circuit.Law{Z: 4}, Below: fixed, Within: fixed, Above: fixed}
	for _, load := range beside {
		c.Circuit.Generators = append(c.Circuit.Generators, circuit.Load{
			Name: "injection." + load.Name, Bus: load.Bus, Ports: load.Ports, RatedVolts: load.RatedVolts,
			KW: -injection.KW / float64(len(beside)), KVAr: -injection.KVAr / float64(len(beside)),
			Response: circuit.Response{Active: laws, Reactive: laws, LowPU: 0.5, MinPU: 0.5, MaxPU: 2},
		})
	}
	return nil
}

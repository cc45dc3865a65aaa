package scenarios

import (
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"sync"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/circuit"
	"github.com/zogrid/zogrid/grid/opendss"
)

// tunedFiles are outputs of "testbed tune -json".
//
//go:embed tuned/*.json
var tunedFiles embed.FS

type tunedRow struct {
	Scenario  string              `json:"scenario"`
	Case      string              `json:"case"`
	Profile   string              `json:"profile"` // that it was tuned on; it serves for all
	Noise     float64             `json:"noise"`
	Algorithm string              `json:"algorithm"`
	Trials    int                 `json:"trials"`
	Settings  algorithms.Settings `json:"settings"`

	Conditions []struct {
		Name  string
		Value float64
	} `json:"conditions"`
}

// condition returns the value of one that the row was tuned under, or else 0.
func (r tunedRow) condition(name string) float64 {
	for _, c := range r.Conditions {
		if c.Name == name {
			return c.Value
		}
	}
	return 0
}

var tunedRows = sync.OnceValue(func() (rows []tunedRow) {
	names, _ := fs.Glob(tunedFiles, "tuned/*.json")
	for _, name := range names {
		data, _ := tunedFiles.ReadFile(name)
		var file struct {
			Tuned []tunedRow `json:"tuned"`
		}
		if err := json.Unmarshal(data, &file); err != nil {
			panic(fmt.Sprintf("the compiled-in file %s is damaged: %v", name, err))
		}
		rows = append(rows, file.Tuned...)
	}
	return rows
})

// Tuned fills unset settings with those tuned for this problem, method, noise, delay
// and block size, static or live at the default interval. Where there are none, it returns
// the settings as they are, and the method derives its own from the problem's scale.
func (s *Scenario) Tuned(method string, noise float64, settings algorithms.Settings) algorithms.Settings {
	// Tuning counts no unsafe queries, so it has nothing for a run that starts feasible in order to stay so.
	if s.Live == nil && s.Start != nil && slices.Equal(s.Start, s.everythingCurtailed()) {
		return settings
	}
	var delaySeconds float64
	if s.link != nil && s.Live != nil {
		delaySeconds = float64(s.link.delaySteps) * s.Live.IntervalSeconds
	}
	known, _ := algorithms.Lookup(method) // an unknown one has no row
	for _, row := range tunedRows() {
		if row.Algorithm != method || !s.isTunedBy(row) || math.Hypot(row.Noise, row.condition("meter-noise")) != noise {
			continue
		}
		sameBlocks := cmp.Or(row.Settings.DualBlock, s.Problem.Constraints) == cmp.Or(settings.DualBlock, s.Problem.Constraints) &&
			(settings.Block == 0 || settings.Block == cmp.Or(row.Settings.Block, algorithms.DefaultBlock))
		tunedDelay := row.condition("delay")
		if sameBlocks && (tunedDelay == delaySeconds || tunedDelay == 0 && !known.StepsOnLateReadings) {
			return settings.Or(row.Settings)
		}
	}
	return settings
}

// isTunedBy reports whether a row is of this scenario and feeder, at this pace.
func (s *Scenario) isTunedBy(row tunedRow) bool {
	key := row.Scenario
	for _, feeder := range cases.Builtins() {
		if feeder.Name == row.Case {
			key += " " + feeder.Name
		}
	}
	samePace := s.Live == nil && row.Profile == "" || s.Live != nil && row.Profile != "" && s.Live.IntervalSeconds == DefaultInterval.Seconds()
	return key == s.tunedAs && samePace
}

// usualCost reports whether a cost is in the range that the tuning drew from.
func usualCost(c demand.Cost) bool { return c.A >= 0.5 && c.A <= 1.5 && c.B >= 0 && c.B <= 5 }

// matchingFeeder names the built-in feeder with the same loads and impedances, if any.
func matchingFeeder(net *grid.Network) string {
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(a) }
	sameBus := func(a, b grid.Bus) bool {
		return a.ID == b.ID && near(a.LoadMW, b.LoadMW) && near(a.LoadMVAr, b.LoadMVAr)
	}
	sameBranch := func(a, b grid.Branch) bool {
		return a.From == b.From && a.To == b.To && a.OutOfService == b.OutOfService && near(a.RPU, b.RPU) && near(a.XPU, b.XPU)
	}
	for _, feeder := range cases.Feeders() {
		known := feeder.Network()
		if known.BaseMVA == net.BaseMVA && slices.EqualFunc(known.Buses, net.Buses, sameBus) && slices.EqualFunc(known.Branches, net.Branches, sameBranch) {
			return feeder.Name
		}
	}
	if feeder, ok := cases.Builtin(net.Name); ok && feeder.Network().Hash() == net.Hash() {
		return feeder.Name
	}
	return ""
}

// matchingCircuit names the built-in circuit that this is, if any.
func matchingCircuit(c *circuit.Circuit) string {
	for _, feeder := range cases.Builtins() {
		if feeder.Circuit != nil && feeder.Name == c.Name && feeder.Circuit(opendss.Options{}).Hash() == c.Hash() {
			return feeder.Name
		}
	}
	return ""
}

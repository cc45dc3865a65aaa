package specs

import (
	"strings"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/experiment/internal/formats"
)

var caseOptions = onTopic(topicCases, []Option{
	{
		Name: "case", Unit: "case", Default: DefaultCase, key: "cases", isFile: isCaseFile,
		Help:  strings.Join(cases.Names(), ", ") + ", or a file: MATPOWER (.m, .mat), pandapower (.json), a line table (.csv, .xlsx) or OpenDSS (.dss)",
		field: list(words, intoPaths, func(s *Spec) *[]string { return &s.Cases }),
	},
	{
		Name: "kv", Unit: "kV",
		Help:  "line-to-line voltage of a line table",
		field: one(positive, func(s *Spec) *float64 { return &s.CaseOptions.KV }),
	},
	{
		Name: "loads", Unit: "file", isFile: isNamed,
		Help:  "the loads of a line table",
		field: one(words, func(s *Spec) *string { return &s.CaseOptions.LoadsFile }),
	},
	{
		Name:  "no-controls",
		Help:  "leave an OpenDSS circuit's regulators and capacitors as its file sets them",
		field: one(onOff, func(s *Spec) *bool { return &s.CaseOptions.NoControls }),
	},
})

var problemOptions = onTopic(topicProblems, []Option{
	{
		Name: "scenario", Unit: "name", Default: DefaultScenario, key: "scenarios",
		Help:  "penalized, voltage, solar, der, convex or two-user",
		field: list(words, atCommas, func(s *Spec) *[]string { return &s.Scenarios }),
	},
	{
		Name: "instance", Unit: "file", Default: "drawn from -instance-seed", isFile: isNamed,
		Help:  "costs, or solar plants, as CSV or .xlsx",
		field: one(words, func(s *Spec) *string { return &s.Instance }),
	},
	{
		Name: "instance-seed", Unit: "seeds", Default: "1", key: "instance_seeds",
		Help:  "seed of the drawn instance, apart from the runs'; 1-20 is a range",
		field: list(seed, intoSeeds, func(s *Spec) *[]uint64 { return &s.InstanceSeeds }),
	},
	{
		Name: "curtail", Unit: "kW", Default: "1500 for case141 and convex, else 12% of the total", key: "curtail_kw", replaces: "target",
		Help:  "load to shed",
		field: optional(finite, func(s *Spec) **float64 { return &s.CurtailKW }),
	},
	{
		Name: "target", Unit: "kW", key: "target_kw", replaces: "curtail",
		Help:  "total load to reach, instead of -curtail",
		field: optional(finite, func(s *Spec) **float64 { return &s.TargetKW }),
	},
	{
		Name: "vmin", Unit: "p.u.", Default: "0.95 for solar and der; else 0.96, or fitted to a three-phase feeder",
		Help:  "lower voltage limit; each table states the one in force",
		field: optional(finite, func(s *Spec) **float64 { return &s.VMinPU }),
	},
	{
		Name: "vmax", Unit: "p.u.", Default: "1.05 for solar and der; else 1.04, or fitted to a three-phase feeder",
		Help:  "upper voltage limit; each table states the one in force",
		field: optional(finite, func(s *Spec) **float64 { return &s.VMaxPU }),
	},
	{
		Name: "penetration", Unit: "ratio", Default: "a case's own plants keep their size, and drawn ones break a limit", sweeps: OfPlant, format: formats.WithConditions,
		Help:  "total peak of der's solar plants over the nominal load",
		field: list(positive, intoNumbers, func(s *Spec) *[]float64 { return &s.Penetrations }),
	},
	{
		Name: "start", Unit: "point", Default: "default", sweeps: OfLink, format: formats.WithConditions,
		Help:  "where a static run begins: feasible curtails everything, and default is drawn from the run's seed",
		field: list(oneOf("default", feasibleStart), atCommas, func(s *Spec) *[]string { return &s.Starts }),
	},
})

package cli

import (
	"flag"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/experiment"
)

const caseUsage = "`case`: 33, 69, 141, unbalanced, or a file: MATPOWER (.m, .mat), a line table (.csv, .xlsx) or OpenDSS (.dss) (default " + experiment.DefaultCase + ")"

// caseFlags declares the flags that complete a case's file.
func caseFlags(flags *flag.FlagSet, options *cases.Options) {
	positiveFlag(flags, &options.KV, "kv", "line-to-line voltage of a line table, in `kV`")
	pathFlag(flags, &options.LoadsFile, "loads", "`file` with the loads of a line table")
	flags.BoolVar(&options.NoControls, "no-controls", false, "leave an OpenDSS circuit's regulators and capacitors as its file sets them")
}

// defineProblem declares the flags that choose one static problem, or several.
func (f *specFlags) defineProblem(flags *flag.FlagSet) {
	s := &f.given
	f.flags = flags
	flags.Func("case", caseUsage, func(text string) error {
		s.Cases = append(s.Cases, splitPaths(text)...)
		return nil
	})
	caseFlags(flags, &s.CaseOptions)
	flags.Func("scenario", "`name`: penalized, voltage, solar, convex or two-user (default "+experiment.DefaultScenario+")", func(text string) error {
		s.Scenarios = append(s.Scenarios, splitList(text)...)
		return nil
	})
	pathFlag(flags, &s.Instance, "instance", "CSV or .xlsx `file` of costs, or of solar plants (default: drawn from -instance-seed)")
	flags.Func("instance-seed", "`seed` of the drawn instance and of a built-in day, apart from the runs' (default 1)", func(text string) error {
		seeds, err := parseSeeds(text)
		s.InstanceSeeds = append(s.InstanceSeeds, seeds...)
		return err
	})
	optionalFlag(flags, &s.CurtailKW, parseFinite, "curtail", "load to shed, in `kW` (default 1500 for case141 and convex, else 12% of the total)")
	optionalFlag(flags, &s.TargetKW, parseFinite, "target", "total load to reach, in `kW`, instead of -curtail")
	optionalFlag(flags, &s.VMinPU, parseFinite, "vmin", "lower voltage limit, in `p.u.` (default 0.96, and 0.95 for solar)")
	optionalFlag(flags, &s.VMaxPU, parseFinite, "vmax", "upper voltage limit, in `p.u.` (default 1.04, and 1.05 for solar)")
}

// defineLive declares the flags that set a grid in motion.
func (f *specFlags) defineLive(flags *flag.FlagSet) {
	s, source := &f.given, &f.given.Profile
	flags.Func("profile", "`day` that moves loads and sun while the method works: clear, cloudy, evening, or a CSV or .xlsx file", func(text string) error {
		names := splitPaths(text)
		s.Profiles = append(s.Profiles, names...)
		return noneEmpty(names...)
	})
	durationFlag(flags, &s.Interval, "interval", "`time` between two queries (default 1s)")
	optionalFlag(flags, &s.Price, parseNotNegative, "price", "`cost` of a unit of violation in the regret (default: twice the largest sum of optimal multipliers)")
	pathFlag(flags, &source.From, "from", "`time` at which to start: a clock time, a timestamp, or a time since the profile's start such as 36h")
	pathFlag(flags, &source.To, "to", "`time` at which to end, in the forms of -from")
	pathFlag(flags, &source.TimeColumn, "time-column", "the profile's `column` of times, by name or by number from 1")
	pathFlag(flags, &source.LoadColumn, "load-column", "the profile's `column` of loads, by name or by number from 1")
	pathFlag(flags, &source.SolarColumn, "solar-column", "the profile's `column` of solar output, by name or by number from 1")
	durationFlag(flags, &source.Spacing, "spacing", "`time` between the rows of a profile that has no times, such as 15m")
	positiveFlag(flags, &source.LoadPeak, "load-peak", "`value` of the load column that means the nominal load (default: 1 for shares, else its largest)")
	positiveFlag(flags, &source.SolarPeak, "solar-peak", "`value` of the solar column that means full sun (default: 1 for shares, else its largest)")
}

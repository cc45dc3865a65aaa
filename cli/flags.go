package cli

import (
	"cmp"
	"errors"
	"flag"
	"time"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/experiment"
)

// specFlags is the one definition of the flags that describe an experiment, so
// that they mean the same in every subcommand.
type specFlags struct {
	given    experiment.Spec // unset fields leave a file's values alone
	seed     *uint64
	methods  []string
	settings algorithms.Settings
	// These two can be switched off, which their zero values in settings cannot say.
	noAverage, noProx bool
}

const caseUsage = "`case`: 33, 69, 141 or a MATPOWER .m file (default " + experiment.DefaultCase + ")"

func jsonFlag(flags *flag.FlagSet) *bool {
	return flags.Bool("json", false, "print JSON instead of tables")
}

func countFlag(flags *flag.FlagSet, into *int, name, usage string) {
	flags.Func(name, usage, func(text string) (err error) {
		*into, err = parseCount(text)
		return err
	})
}

func pathFlag(flags *flag.FlagSet, into *string, name, usage string) {
	flags.Func(name, usage, func(text string) error {
		if *into = text; text == "" {
			return errors.New("it must not be empty")
		}
		return nil
	})
}

func workersFlag(flags *flag.FlagSet, into *int) {
	countFlag(flags, into, "workers", "`number` of runs at once (default: one per core)")
}

// defineProblem declares the flags that choose one problem, or several.
func (f *specFlags) defineProblem(flags *flag.FlagSet) {
	s := &f.given
	flags.Func("case", caseUsage, func(text string) error {
		s.Cases = append(s.Cases, splitCases(text)...)
		return nil
	})
	flags.Func("scenario", "`name`: penalized, voltage, convex or two-user (default "+experiment.DefaultScenario+")", func(text string) error {
		s.Scenarios = append(s.Scenarios, splitList(text)...)
		return nil
	})
	pathFlag(flags, &s.Instance, "instance", "CSV `file` of costs (default: drawn from -instance-seed)")
	flags.Func("instance-seed", "`seed` of the drawn costs, apart from the runs' (default 1)", func(text string) error {
		seeds, err := parseSeeds(text)
		s.InstanceSeeds = append(s.InstanceSeeds, seeds...)
		return err
	})
	kW := func(into **float64) func(string) error {
		return func(text string) error {
			value, err := parseFinite(text)
			*into = &value
			return err
		}
	}
	flags.Func("curtail", "load to shed, in `kW` (default 1500 for case141 and convex, else 12% of the total)", kW(&s.CurtailKW))
	flags.Func("target", "total load to reach, in `kW`, instead of -curtail", kW(&s.TargetKW))
}

// defineExperiment declares all the flags of an experiment.
func (f *specFlags) defineExperiment(flags *flag.FlagSet) {
	f.defineProblem(flags)
	f.defineSettings(flags)
	s := &f.given
	flags.Func("alg", "`method`: a name from \"testbed list\", or exec:'COMMAND'", func(text string) error {
		f.methods = append(f.methods, splitMethods(text)...)
		return nil
	})
	pathFlag(flags, &s.BlackBox, "blackbox", "`command` of an outside simulator, instead of a scenario")
	flags.Func("noise", "standard deviation `sigma` of the noise on every value that a query returns", func(text string) error {
		levels, err := parseNoise(text)
		s.Noise = append(s.Noise, levels...)
		return err
	})
	countFlag(flags, &s.Budget, "budget", "`queries` per run (default: 100 per variable, within 20000 and 200000)")
	countFlag(flags, &s.Runs, "runs", "`number` of runs per method, with consecutive seeds (default 1)")
	flags.Func("seed", "`seed` of the first run's start and random choices (default 1)", func(text string) error {
		seed, err := parseSeed(text)
		f.seed = &seed
		return err
	})
	flags.Func("timeout", "longest `wait` for each answer of a command, such as 30s (default 1m)", func(text string) (err error) {
		if s.Timeout, err = time.ParseDuration(text); err != nil || s.Timeout <= 0 {
			return errors.New("it must be a positive time, such as 500ms, 30s or 10m")
		}
		return nil
	})
}

// spec returns the experiment of the file among the operands, if any, changed by the flags.
func (f *specFlags) spec(operands []string) (spec experiment.Spec, err error) {
	spec.Seed = 1
	if len(operands) > 0 {
		if spec, err = experiment.ReadSpec(operands[0]); err != nil {
			return spec, err
		}
		f.anchorPaths()
	}
	given := f.given
	replace(&spec.Cases, given.Cases)
	replace(&spec.Scenarios, given.Scenarios)
	replace(&spec.Noise, given.Noise)
	if given.Instance != "" || given.InstanceSeeds != nil {
		spec.Instance, spec.InstanceSeeds = given.Instance, given.InstanceSeeds
	}
	if given.CurtailKW != nil || given.TargetKW != nil {
		spec.CurtailKW, spec.TargetKW = given.CurtailKW, given.TargetKW
	}
	spec.BlackBox, spec.Timeout = cmp.Or(given.BlackBox, spec.BlackBox), cmp.Or(given.Timeout, spec.Timeout)
	spec.Budget, spec.Runs, spec.Seed = cmp.Or(given.Budget, spec.Budget), cmp.Or(given.Runs, spec.Runs), *cmp.Or(f.seed, &spec.Seed)
	if f.methods != nil {
		spec.Methods = nil
	}
	for _, name := range f.methods {
		spec.Methods = append(spec.Methods, experiment.MethodSpec{Name: name})
	}
	for i := range spec.Methods {
		method := &spec.Methods[i]
		*method = method.With(f.settings)
		if f.noAverage {
			method.Average = false
		}
		if f.noProx {
			method.Prox, method.ProxQueries, method.Sweep.Prox = 0, 0, nil
		}
	}
	return spec, nil
}

// anchorPaths keeps a path in a flag relative to the working directory, where a file's own start from its folder.
func (f *specFlags) anchorPaths() {
	for i, name := range f.given.Cases {
		if _, builtin := cases.Builtin(name); !builtin {
			f.given.Cases[i] = absolute(name)
		}
	}
	if f.given.Instance != "" {
		f.given.Instance = absolute(f.given.Instance)
	}
}

func replace[T string | float64](values *[]T, given []T) {
	if given != nil {
		*values = given
	}
}

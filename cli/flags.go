package cli

import (
	"cmp"
	"flag"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
)

// specFlags is the one definition of the flags that describe an experiment, so
// that they mean the same in every subcommand.
type specFlags struct {
	flags    *flag.FlagSet
	given    experiment.Spec // unset fields leave a file's values alone
	seed     *uint64
	methods  []string
	settings algorithms.Settings
	// These two can be switched off, which their zero values in settings cannot say.
	noAverage, noProx bool
	// fileDir, if set, stands for the experiment file's folder.
	fileDir string
}

// defineExperiment declares all the flags of an experiment.
func (f *specFlags) defineExperiment(flags *flag.FlagSet) {
	f.defineProblem(flags)
	f.defineLive(flags)
	f.defineSettings(flags)
	s := &f.given
	flags.Func("alg", "`method`: a name from \"testbed list\", or exec:'COMMAND'", func(text string) error {
		f.methods = append(f.methods, splitMethods(text)...)
		return nil
	})
	pathFlag(flags, &s.BlackBox, "blackbox", "`command` of an outside simulator, instead of a scenario")
	flags.BoolVar(&s.SharedBlackBox, "shared-blackbox", false, "start the simulator once, for all queries and scoring, and make one run at a time")
	countFlag(flags, &s.Checkpoints, "checkpoints", "`number` of recommended points to score, the last among them, for a slow simulator (default: all)")
	flags.Func("noise", "standard deviation `sigma` of the noise on every value that a query returns", func(text string) error {
		levels, err := parseNoise(text)
		s.Noise = append(s.Noise, levels...)
		return err
	})
	countFlag(flags, &s.Budget, "budget", "`queries` per run (default: 100 per variable, within 20000 and 200000; or a profile's steps)")
	countFlag(flags, &s.Runs, "runs", "`number` of runs per method, with consecutive seeds (default 1)")
	flags.Func("seed", "`seed` of the first run's start and random choices (default 1)", func(text string) error {
		seed, err := parseSeed(text)
		f.seed = &seed
		return err
	})
	durationFlag(flags, &s.Timeout, "timeout", "longest `wait` for each answer of a command, per point for a simulator, such as 30s (default 1m)")
}

// spec returns the experiment of the file among the operands, if any, changed by the flags.
func (f *specFlags) spec(operands []string) (spec experiment.Spec, err error) {
	spec.Seed = 1
	given := f.given
	if len(operands) > 0 {
		if spec, err = experiment.ReadSpec(operands[0]); err != nil {
			return spec, err
		}
		// A file's paths and commands start from its folder, and a flag's from the working directory.
		spec.Dir, given = cmp.Or(f.fileDir, spec.Dir), given.MapPaths(absolute)
		given.Dir = "."
	}
	overrideLive(&spec, given)
	f.overrideProblem(&spec, given)
	override(&spec.Timeout, given.Timeout)
	override(&spec.Budget, given.Budget)
	override(&spec.Runs, given.Runs)
	override(&spec.Checkpoints, given.Checkpoints)
	spec.Seed = *cmp.Or(f.seed, &spec.Seed)
	if f.methods != nil {
		spec.Methods = nil
	}
	for _, name := range f.methods {
		spec.Methods = append(spec.Methods, experiment.MethodSpec{Name: name, Dir: given.Dir})
	}
	for i := range spec.Methods {
		method := &spec.Methods[i]
		*method = method.With(f.settings)
		if f.noAverage {
			method.Average = false
		}
		if f.isSet("balance") {
			method.Balance = f.settings.Balance
		}
		if f.noProx {
			method.Prox, method.ProxQueries, method.Sweep.Prox = 0, 0, nil
		}
	}
	return spec, nil
}

func (f *specFlags) overrideProblem(spec *experiment.Spec, given experiment.Spec) {
	replace(&spec.Cases, given.Cases)
	replace(&spec.Scenarios, given.Scenarios)
	replace(&spec.Noise, given.Noise)
	override(&spec.CaseOptions.KV, given.CaseOptions.KV)
	override(&spec.CaseOptions.LoadsFile, given.CaseOptions.LoadsFile)
	override(&spec.VMinPU, given.VMinPU)
	override(&spec.VMaxPU, given.VMaxPU)
	if f.isSet("no-controls") {
		spec.CaseOptions.NoControls = given.CaseOptions.NoControls
	}
	if f.isSet("shared-blackbox") {
		spec.SharedBlackBox = given.SharedBlackBox
	}
	if (given.Instance != "" || given.InstanceSeeds != nil) && !spec.DrawsDays() {
		spec.Instance, spec.InstanceSeeds = "", nil // they are two ways to say one thing
	}
	override(&spec.Instance, given.Instance)
	replace(&spec.InstanceSeeds, given.InstanceSeeds)
	if given.CurtailKW != nil || given.TargetKW != nil {
		spec.CurtailKW, spec.TargetKW = given.CurtailKW, given.TargetKW
	}
	if given.BlackBox != "" {
		spec.BlackBox, spec.BlackBoxDir = given.BlackBox, given.Dir
	}
}

func overrideLive(spec *experiment.Spec, given experiment.Spec) {
	source := &spec.Profile
	if given.Profiles != nil {
		source.Name, spec.Profiles = "", given.Profiles
	}
	override(&spec.Interval, given.Interval)
	override(&spec.Price, given.Price)
	override(&source.From, given.Profile.From)
	override(&source.To, given.Profile.To)
	override(&source.TimeColumn, given.Profile.TimeColumn)
	override(&source.LoadColumn, given.Profile.LoadColumn)
	override(&source.SolarColumn, given.Profile.SolarColumn)
	override(&source.Spacing, given.Profile.Spacing)
	override(&source.LoadPeak, given.Profile.LoadPeak)
	override(&source.SolarPeak, given.Profile.SolarPeak)
}

func (f *specFlags) isSet(name string) (set bool) {
	if f.flags != nil {
		f.flags.Visit(func(each *flag.Flag) { set = set || each.Name == name })
	}
	return set
}

func override[T comparable](value *T, given T) { *value = cmp.Or(given, *value) }

func replace[T string | float64 | uint64](values *[]T, given []T) {
	if given != nil {
		*values = given
	}
}

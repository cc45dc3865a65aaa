package cli

import (
	"cmp"
	"errors"
	"flag"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment"
)

// specFlags is the one definition of the flags that describe an experiment, so
// that they mean the same in every subcommand.
type specFlags struct {
	given experiment.Spec
	set   []experiment.Option // the others leave a file's values alone

	methods  []string
	label    string
	settings algorithms.Settings
	// These can be switched off, which their zero values in settings cannot say.
	noAverage, noBalance, noProx bool

	// fileDir, if set, stands for the experiment file's folder.
	fileDir string
	// words has the flags as they were given.
	words []string
}

// defineExperiment declares all the flags of an experiment. It comes before a command's own.
func (f *specFlags) defineExperiment(flags *flag.FlagSet) {
	f.defineOptions(flags)
	f.defineMethods(flags)
	recordFlags(flags, &f.words)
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
	spec = experiment.Override(spec, given, f.set)
	if f.methods != nil {
		spec.Methods = nil
	}
	for _, name := range f.methods {
		spec.Methods = append(spec.Methods, experiment.MethodSpec{Name: name, Dir: given.Dir})
	}
	if f.label != "" && len(spec.Methods) != 1 {
		return spec, errors.New("label names one method: give one -alg")
	}
	for i := range spec.Methods {
		method := &spec.Methods[i]
		*method = method.With(f.settings)
		if f.noAverage {
			method.Average = false
		}
		method.Balance = (method.Balance || f.settings.Balance) && !f.noBalance
		method.Label = cmp.Or(f.label, method.Label)
		if f.noProx {
			method.Prox, method.ProxQueries, method.Sweep.Prox = 0, 0, nil
		}
	}
	return spec, nil
}

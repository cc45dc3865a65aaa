package cli

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/cli/internal/report"
	"github.com/zogrid/zogrid/experiment"
	"github.com/zogrid/zogrid/internal/atomicfile"
	"github.com/zogrid/zogrid/internal/version"
)

type tuneOutput struct {
	Format  int                `json:"format"`
	Version string             `json:"version"`
	Tuned   []experiment.Tuned `json:"tuned"`
}

const defaultTrials, defaultTuningRuns = 49, 4

var tuneCommand = command{
	name: "tune", operands: "[FILE.toml]",
	summary: "Search each method's settings with equal effort, on seeds of their own.",
	example: "testbed tune -alg zobceg,zogda -scenario convex -save tuned.toml\n" +
		"  testbed tune -alg 'exec:python3 mine.py' -search eta=0.001:1 -save tuned.toml\n\n" + listsHelp,
	define: func(flags *flag.FlagSet) action {
		var f specFlags
		var options experiment.Options
		var savePath string
		var ranges []experiment.Range
		trials := defaultTrials
		f.defineExperiment(flags)
		flags.Lookup("runs").Usage = fmt.Sprintf("runs per method in each trial (default: %d)", defaultTuningRuns)
		workersFlag(flags, &options.Workers)
		countFlag(flags, &trials, "trials", fmt.Sprintf("`number` of settings tried per method (default %d)", defaultTrials))
		flags.Func("search", "`name=low:high` of a setting or -param to search, instead of the steps; add :int for whole numbers; may be repeated", func(text string) error {
			searched, err := parseRange(text)
			ranges = append(ranges, searched)
			return err
		})
		pathFlag(flags, &savePath, "save", "new TOML `file` for the experiment with its tuned settings")
		asJSON := jsonFlag(flags)
		return func(ctx context.Context, c *console, operands []string) error {
			// -runs is the size of a trial, and does not belong in the saved experiment.
			runs := cmp.Or(f.given.Runs, defaultTuningRuns)
			f.set = slices.DeleteFunc(f.set, func(o experiment.Option) bool { return o.Name == "runs" })
			spec, err := f.comparison(operands)
			if err != nil {
				return err
			}
			if err := checkSavable(spec, savePath); err != nil {
				return err
			}
			search := spec
			search.Runs = runs
			bar := c.newProgress()
			options.Progress = bar.update
			tuned, err := experiment.TuneWithin(ctx, search, ranges, trials, options)
			bar.close()
			switch {
			case len(tuned) == 0:
				return err
			case *asJSON:
				err = cmp.Or(err, printJSON(c, tuneOutput{experiment.Format, version.String(), tuned}))
			default:
				c.printTables(report.TunedSettings(tuned))
			}
			for _, t := range tuned {
				for _, warning := range t.Warnings {
					c.warn(fmt.Sprintf("%s, %s: %s", t.Label, t.Group, warning))
				}
			}
			if err != nil || savePath == "" {
				return err
			}
			return failed(saveTuned(spec, tuned, savePath))
		}
	},
}

// checkSavable refuses before the search what could not be saved after it.
func checkSavable(spec experiment.Spec, path string) error {
	if path == "" {
		return nil
	}
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("-save: %s exists, and is left as it is", path)
	}
	for _, option := range experiment.SpecOptions() {
		if option.Groups(spec) > 1 {
			return fmt.Errorf("-save needs one case, scenario, profile and noise level, and one value of each condition, since each has its own best settings: %s has several", option.Name)
		}
	}
	var commandDirs []string
	if spec.BlackBox != "" {
		commandDirs = append(commandDirs, spec.BlackBoxDir)
	}
	for _, method := range spec.Methods {
		if strings.HasPrefix(method.Name, experiment.ExecPrefix) {
			commandDirs = append(commandDirs, method.Dir)
		}
	}
	for _, dir := range commandDirs {
		if dir = absolute(cmp.Or(dir, spec.Dir)); dir != absolute(filepath.Dir(path)) {
			return fmt.Errorf("-save: commands run in the file's folder, so save it in %s", dir)
		}
	}
	return nil
}

func saveTuned(spec experiment.Spec, tuned []experiment.Tuned, path string) error {
	rebase := func(name string) string {
		name = fromDir(spec.Dir, name)
		relative, _ := filepath.Rel(absolute(filepath.Dir(path)), name) // "" across drives
		return cmp.Or(relative, name)
	}
	spec = spec.MapPaths(rebase)
	spec.Methods = nil
	for _, t := range tuned {
		spec.Methods = append(spec.Methods, experiment.MethodSpec{Name: t.Algorithm, Label: t.Label, Settings: t.Settings})
	}
	data, err := spec.TOML()
	if err != nil {
		return err
	}
	return atomicfile.Create(path, data)
}

// absolute leaves a path as it is in the one case that it fails: a working directory that is gone.
func absolute(path string) string {
	full, _ := filepath.Abs(path)
	return cmp.Or(full, path)
}

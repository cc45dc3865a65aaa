package cli

import (
	"errors"
	"flag"
	"slices"

	"github.com/zogrid/zogrid/internal/parse"
)

func jsonFlag(flags *flag.FlagSet) *bool {
	return flags.Bool("json", false, "print JSON instead of tables")
}

func workersFlag(flags *flag.FlagSet, into *int) {
	countFlag(flags, into, "workers", "`number` of runs at once (default: one per core)")
}

func retryFlag(flags *flag.FlagSet, into *bool) {
	flags.BoolVar(into, "retry-failed", false, "make again the runs in -out that failed")
}

func countFlag(flags *flag.FlagSet, into *int, name, usage string) {
	flags.Func(name, usage, func(text string) (err error) {
		*into, err = parse.Count(text)
		return err
	})
}

func positiveFlag(flags *flag.FlagSet, into *float64, name, usage string) {
	flags.Func(name, usage, func(text string) (err error) {
		*into, err = parse.Positive(text)
		return err
	})
}

// pathFlag is for any text that must not be empty.
func pathFlag(flags *flag.FlagSet, into *string, name, usage string) {
	flags.Func(name, usage, func(text string) error {
		if *into = text; text == "" {
			return errors.New("it must not be empty")
		}
		return nil
	})
}

// recordedFlag passes a flag's value on, and keeps it for a later command line.
type recordedFlag struct {
	flag.Value
	name string
	into *[]string
}

func (r recordedFlag) Set(text string) error {
	*r.into = append(*r.into, "-"+r.name+"="+text)
	return r.Value.Set(text)
}

func (recordedFlag) String() string { return "" }

func (r recordedFlag) IsBoolFlag() bool {
	switcher, ok := r.Value.(interface{ IsBoolFlag() bool })
	return ok && switcher.IsBoolFlag()
}

// recordFlags has the flags that are declared so far note their values, but for some.
func recordFlags(flags *flag.FlagSet, into *[]string, except ...string) {
	flags.VisitAll(func(f *flag.Flag) {
		if !slices.Contains(except, f.Name) {
			f.Value = recordedFlag{f.Value, f.Name, into}
		}
	})
}

func exportFlag(flags *flag.FlagSet, into *string) {
	pathFlag(flags, into, "export", "CSV `file` with a row per query or step of each run: time, x, objective, violation, measurements, taps and optimum")
}

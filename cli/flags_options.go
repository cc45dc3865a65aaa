package cli

import (
	"flag"
	"fmt"
	"slices"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/experiment"
)

// The flags here follow from the declarations of [experiment.SpecOptions].

func optionNamed(name string) (option experiment.Option, found bool) {
	all := experiment.SpecOptions()
	if at := slices.IndexFunc(all, func(o experiment.Option) bool { return o.Name == name }); at >= 0 {
		return all[at], true
	}
	return option, false
}

func usageOf(name string) string {
	option, _ := optionNamed(name)
	if option.Default == "" {
		return option.Help
	}
	return fmt.Sprintf("%s (default: %s)", option.Help, option.Default)
}

func optionFlag(flags *flag.FlagSet, option experiment.Option, set func(text string) error) {
	if option.Unit == "" {
		flags.BoolFunc(option.Name, usageOf(option.Name), set)
	} else {
		flags.Func(option.Name, usageOf(option.Name), set)
	}
}

// defineOptions declares the options of the given names or topics, or else all.
func (f *specFlags) defineOptions(flags *flag.FlagSet, chosen ...string) {
	for _, option := range experiment.SpecOptions() {
		if chosen == nil || slices.Contains(chosen, option.Name) || slices.Contains(chosen, option.Topic) {
			optionFlag(flags, option, func(text string) error {
				f.set = append(f.set, option)
				return option.Set(&f.given, text)
			})
		}
	}
}

// caseFlags declares the flags that complete a case's file.
func caseFlags(flags *flag.FlagSet, into *cases.Options) {
	var spec experiment.Spec
	for _, option := range experiment.SpecOptions() {
		if option.Topic == "cases" && option.Name != "case" {
			optionFlag(flags, option, func(text string) error {
				err := option.Set(&spec, text)
				*into = spec.CaseOptions
				return err
			})
		}
	}
}

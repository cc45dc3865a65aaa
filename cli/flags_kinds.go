package cli

import (
	"errors"
	"flag"
	"slices"
	"time"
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
		*into, err = parseCount(text)
		return err
	})
}

func positiveFlag(flags *flag.FlagSet, into *float64, name, usage string) {
	flags.Func(name, usage, func(text string) (err error) {
		if *into, err = parseFinite(text); err == nil && *into <= 0 {
			err = errors.New("it must be positive")
		}
		return err
	})
}

// optionalFlag is for a number that may be 0, and is nil unless it is given.
func optionalFlag(flags *flag.FlagSet, into **float64, parse func(string) (float64, error), name, usage string) {
	flags.Func(name, usage, func(text string) error {
		value, err := parse(text)
		*into = &value
		return err
	})
}

func durationFlag(flags *flag.FlagSet, into *time.Duration, name, usage string) {
	flags.Func(name, usage, func(text string) (err error) {
		if *into, err = time.ParseDuration(text); err != nil || *into <= 0 {
			return errors.New("it must be a positive time, such as 500ms, 30s or 10m")
		}
		return nil
	})
}

// pathFlag is for any text that must not be empty.
func pathFlag(flags *flag.FlagSet, into *string, name, usage string) {
	flags.Func(name, usage, func(text string) error {
		*into = text
		return noneEmpty(text)
	})
}

func noneEmpty(texts ...string) error {
	if slices.Contains(texts, "") {
		return errors.New("it must not be empty")
	}
	return nil
}

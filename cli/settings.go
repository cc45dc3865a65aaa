package cli

import (
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/internal/parse"
)

// defineMethods declares the flags that choose methods, and one for each of their settings.
func (f *specFlags) defineMethods(flags *flag.FlagSet) {
	flags.Func("alg", "`method`: a name from \"testbed list\", or exec:'COMMAND'", func(text string) error {
		f.methods = append(f.methods, splitMethods(text)...)
		return nil
	})
	pathFlag(flags, &f.label, "label", "`name` of the method in tables, plots and rankings")
	s := &f.settings
	schedule := func(into *algorithms.Schedule, name, usage string) {
		flags.Func(name, usage, func(text string) error { return into.UnmarshalText([]byte(text)) })
	}
	schedule(&s.Step, "step", "step `schedule`: 0.01, '0.01/sqrt(k+1)' or 'min(5/(k+1)^1.1,0.001)' (default: tuned or derived)")
	schedule(&s.DualStep, "dual-step", "`schedule` of the multipliers' step (default: -step if given, else tuned or derived)")
	flags.BoolFunc("balance", "scale each multiplier's step by its constraint's measured slope (default: on with derived steps)", func(text string) (err error) {
		s.Balance, err = strconv.ParseBool(text)
		f.noBalance = !s.Balance
		return err
	})
	schedule(&s.Radius, "radius", "`schedule` of the probes' distance (default: tuned or derived)")
	schedule(&s.Shrink, "shrink", "`schedule` of the share by which random-direction methods shrink the box (default: tuned or derived)")
	countFlag(flags, &s.Block, "block", fmt.Sprintf("`number` of coordinates per step of a block method (default %d)", algorithms.DefaultBlock))
	countFlag(flags, &s.DualBlock, "dual-block", "`number` of multipliers per step of a block method (default: all)")
	positiveFlag(flags, &s.DualCap, "dual-cap", fmt.Sprintf("`bound` on the multipliers (default %d, or more with derived steps)", algorithms.DefaultDualCap))
	flags.BoolFunc("average", "recommend the average of the iterates instead of the last", func(text string) (err error) {
		s.Average, err = strconv.ParseBool(text)
		f.noAverage = !s.Average
		return err
	})
	flags.Func("prox", "weight `mu` of a proximal-point outer loop", func(text string) (err error) {
		s.Prox, err = parse.NotNegative(text)
		f.noProx = s.Prox == 0
		return err
	})
	countFlag(flags, &s.ProxQueries, "prox-queries", "`queries` per round of -prox (default: a tenth of the budget)")
	flags.Func("param", "`name=number` for a method's own parameter; may be repeated", func(text string) (err error) {
		name, number, found := strings.Cut(text, "=")
		if !found || name == "" {
			return errors.New("it must be name=number")
		}
		if s.Params == nil {
			s.Params = map[string]float64{}
		}
		s.Params[name], err = parse.Finite(number)
		return err
	})
}

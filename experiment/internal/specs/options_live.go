package specs

import (
	"time"

	"github.com/zogrid/zogrid/experiment/internal/formats"
)

var liveOptions = onTopic(topicLive, []Option{
	{
		Name: "profile", Unit: "day", key: "profiles", isFile: IsProfileFile,
		Help:  "moves loads and sun while the method works: clear, cloudy, evening, a file, or case for the case's own series",
		field: list(words, intoPaths, func(s *Spec) *[]string { return &s.Profiles }),
	},
	{
		Name: "day-seed", Unit: "seeds", Default: "the instance seed", key: "day_seeds", format: formats.WithConditions,
		Help:  "seed of a built-in day's weather and loads; 1-20 is twenty days",
		field: list(seed, intoSeeds, func(s *Spec) *[]uint64 { return &s.DaySeeds }),
	},
	{
		Name: "interval", Unit: "time", Default: "1s",
		Help:  "time between two queries",
		field: one(duration, func(s *Spec) *time.Duration { return &s.Interval }),
	},
	{
		Name: "from", Unit: "time", Default: "the profile's start",
		Help:  "when to start: a clock time, a timestamp, or a time since the profile's start such as 36h",
		field: one(words, func(s *Spec) *string { return &s.Profile.From }),
	},
	{
		Name: "to", Unit: "time", Default: "the profile's end",
		Help:  "when to end, in the forms of -from",
		field: one(words, func(s *Spec) *string { return &s.Profile.To }),
	},
	{
		Name: "price", Unit: "cost", Default: "derived from the optimal multipliers",
		Help:  "what a unit of violation costs in the regret",
		field: optional(notNegative, func(s *Spec) **float64 { return &s.Price }),
	},
})

var profileOptions = onTopic(topicProfiles, []Option{
	{
		Name: "time-column", Unit: "column",
		Help:  "the times, by name or by number from 1",
		field: one(words, func(s *Spec) *string { return &s.Profile.TimeColumn }),
	},
	{
		Name: "load-column", Unit: "column",
		Help:  "the loads, by name or by number from 1",
		field: one(words, func(s *Spec) *string { return &s.Profile.LoadColumn }),
	},
	{
		Name: "solar-column", Unit: "column",
		Help:  "the solar output, by name or by number from 1",
		field: one(words, func(s *Spec) *string { return &s.Profile.SolarColumn }),
	},
	{
		Name: "spacing", Unit: "time",
		Help:  "time between the rows of a profile that has no times, such as 15m",
		field: one(duration, func(s *Spec) *time.Duration { return &s.Profile.Spacing }),
	},
	{
		Name: "load-peak", Unit: "value", Default: "1 for shares, else its largest",
		Help:  "value of the load column that means the nominal load",
		field: one(positive, func(s *Spec) *float64 { return &s.Profile.LoadPeak }),
	},
	{
		Name: "solar-peak", Unit: "value", Default: "1 for shares, else its largest",
		Help:  "value of the solar column that means full sun",
		field: one(positive, func(s *Spec) *float64 { return &s.Profile.SolarPeak }),
	},
})

var conditionOptions = onTopic(topicConditions, []Option{
	{
		Name: "noise", Unit: "sigma", Default: "0", sweeps: OfLink,
		Help:  "standard deviation of the noise on every value that a query returns",
		field: list(notNegative, intoNumbers, func(s *Spec) *[]float64 { return &s.Noise }),
	},
	{
		Name: "delay", Unit: "time", Default: "0s", sweeps: OfLink, format: formats.WithConditions,
		Help:  "how long a reading takes to arrive",
		field: list(wait, atCommas, func(s *Spec) *[]time.Duration { return &s.Delays }),
	},
	{
		Name: "dropout", Unit: "chance", Default: "0", sweeps: OfLink, format: formats.WithConditions,
		Help:  "chance that a reading is lost, and the meter's last value stands in",
		field: list(chance, intoNumbers, func(s *Spec) *[]float64 { return &s.Dropouts }),
	},
	{
		Name: "meter-noise", Unit: "sigma", Default: "0", sweeps: OfLink, format: formats.WithConditions,
		Help:  "standard deviation of the noise on each measurement; known costs stay exact",
		field: list(notNegative, intoNumbers, func(s *Spec) *[]float64 { return &s.MeterNoises }),
	},
	{
		Name: "meters", Unit: "which", Default: "all", sweeps: OfLink, format: formats.WithConditions,
		Help:  "the voltages and loadings that a method sees: plants, plants+loadings, a share such as 30%, or buses such as 6,18,33",
		field: list(words, intoMeterings, func(s *Spec) *[]string { return &s.Meters }),
	},
	{
		Name: "model-error", Unit: "spread", Default: "0", sweeps: OfLink, format: formats.WithConditions,
		Help:  "the model that a method is told has each impedance times exp(spread·z), with z standard normal",
		field: list(notNegative, intoNumbers, func(s *Spec) *[]float64 { return &s.ModelErrors }),
	},
	{
		Name: "switch", Unit: "event", Default: noSwitching, sweeps: OfPlant, format: formats.WithConditions, combine: oneDayOfSwitchings,
		Help:  "\"11:30 open 6-7 close 18-33\", or auto for a drawn one; repeat it for several in one day, and add none to compare with no switching",
		field: list(words, intoSwitchings, func(s *Spec) *[]string { return &s.Switchings }),
	},
})

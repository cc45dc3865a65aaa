package specs

import "time"

var runOptions = onTopic(topicRuns, []Option{
	{
		Name: "budget", Unit: "queries", Default: "100 per variable, within 20000 and 200000; or a profile's steps",
		Help:  "queries per run",
		field: one(count, func(s *Spec) *int { return &s.Budget }),
	},
	{
		Name: "runs", Unit: "number", Default: "1",
		Help:  "runs per method and problem, with consecutive seeds",
		field: one(count, func(s *Spec) *int { return &s.Runs }),
	},
	{
		Name: "seed", Unit: "seed", Default: "1",
		Help:  "seed of the first run's start and random choices",
		field: always(seed, func(s *Spec) *uint64 { return &s.Seed }),
	},
	{
		Name: "title", Unit: "text",
		Help:  "heading of the report",
		field: one(words, func(s *Spec) *string { return &s.Title }),
	},
})

var outsideOptions = onTopic(topicOutside, []Option{
	{
		Name: "blackbox", Unit: "command",
		Help:  "an outside simulator, instead of a scenario",
		field: one(words, func(s *Spec) *string { return &s.BlackBox }),
	},
	{
		Name:  "shared-blackbox",
		Help:  "start the simulator once, for all queries and scoring, and make one run at a time",
		field: one(onOff, func(s *Spec) *bool { return &s.SharedBlackBox }),
	},
	{
		Name: "checkpoints", Unit: "number", Default: "all",
		Help:  "recommended points to score, the last among them, for a slow simulator",
		field: one(count, func(s *Spec) *int { return &s.Checkpoints }),
	},
	{
		Name: "timeout", Unit: "time", Default: "1m",
		Help:  "longest wait for a command to make progress, per point for a simulator, such as 30s",
		field: one(duration, func(s *Spec) *time.Duration { return &s.Timeout }),
	},
})

package specs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Option is the one declaration of something that a user can choose. Its flag, its
// key in an experiment file and its help follow from it, and so does how it is
// saved, overridden and passed to a cluster's tasks.
type Option struct {
	// Name is the flag's. With underscores for hyphens it is the Python keyword.
	Name string
	// Unit stands for the value in the help: "kW", "time", "file". A switch has none.
	Unit string
	// Default says, for the help, what holds without the option. A condition at its default is left out of results.
	Default string
	Help    string
	// Topic is the page of the help that lists it.
	Topic string

	field    field                   // where it is kept, how it is read and what is checked
	key      string                  // in an experiment file, where that does not follow from the name
	isFile   func(name string) bool  // whether a value is the path of an input
	replaces string                  // an option that says the same in another way
	sweeps   Stage                   // set for a condition
	combine  func([]string) []string // turns a condition's values into its alternatives, where each is not one
	format   int                     // of the files that have it, if later than the first
}

// The pages of the help.
const (
	topicCases      = "cases"
	topicProblems   = "problems"
	topicLive       = "live"
	topicProfiles   = "profiles"
	topicConditions = "conditions"
	topicRuns       = "runs"
	topicOutside    = "outside"
)

func onTopic(topic string, options []Option) []Option {
	for i := range options {
		options[i].Topic = topic
	}
	return options
}

// Options lists them all, in the order of the help.
func Options() []Option {
	return slices.Concat(caseOptions, problemOptions, liveOptions, profileOptions, conditionOptions, runOptions, outsideOptions)
}

func optionNamed(name string) Option {
	all := Options()
	return all[slices.IndexFunc(all, func(o Option) bool { return o.Name == name })]
}

// Key returns the option's key in an experiment file.
func (o Option) Key() string {
	key := strings.ReplaceAll(o.Name, "-", "_")
	if o.field.form == inSeconds {
		key += "_seconds"
	}
	return cmp.Or(o.key, key)
}

// TakesList reports whether the option may have several values, which commas part.
func (o Option) TakesList() bool { return o.field.split != nil }

// NamesFiles reports whether a value may be the path of an input file.
func (o Option) NamesFiles() bool { return o.isFile != nil }

// Values returns what the spec has for the option, as text that [Option.Set] reads.
func (o Option) Values(s Spec) []string { return o.field.texts(&s) }

// Set checks a flag's text, and puts it into the spec. An option that takes a list adds to it.
func (o Option) Set(s *Spec, text string) (err error) {
	items := []string{text}
	if o.TakesList() {
		if items, err = o.field.split(text); err != nil {
			return err
		}
	}
	for _, item := range items {
		if item == "" {
			return errors.New("it must not be empty")
		}
		if err := o.field.add(s, item); err != nil {
			return err
		}
	}
	return nil
}

// Check holds a spec that was built in code to the checks that flags and files get.
func Check(s Spec) error {
	for _, o := range Options() {
		for _, text := range o.Values(s) {
			if err := o.field.add(&Spec{}, text); err != nil {
				return fmt.Errorf("%s is %s: %w", o.Name, text, err)
			}
		}
	}
	return nil
}

// DescribesScenario reports whether the spec has any option of a built-in problem.
func DescribesScenario(s Spec) bool {
	return s.Profile.Name != "" || slices.ContainsFunc(Options(), func(o Option) bool {
		return o.sweeps != OfLink && o.Topic != topicRuns && o.Topic != topicOutside && o.Values(s) != nil
	})
}

// Override returns the spec with some options taken from another, as flags override a file.
func Override(s, given Spec, options []Option) Spec {
	for _, o := range options {
		if o.field.copy(&s, &given); o.replaces != "" {
			optionNamed(o.replaces).field.copy(&s, &given)
		}
	}
	if (given.Instance != "" || given.InstanceSeeds != nil) && !NeedsInstanceSeed(s) {
		s.Instance, s.InstanceSeeds = given.Instance, given.InstanceSeeds // they are two ways to say one thing
	}
	if given.Profiles != nil {
		s.Profile.Name = ""
	}
	if given.BlackBox != "" {
		s.BlackBoxDir = given.Dir
	}
	return s
}

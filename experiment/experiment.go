// Package experiment runs many methods on many problems under the same
// conditions, scores them, and stores the results.
//
// A [Spec] says what to run, [Prepare] turns it into a [Plan], and
// [Plan.Execute] returns [Results], which [Load] can also read from a folder.
//
// This package plans and schedules. Each other job has a package under internal,
// which documents the fields and methods of the names below. From the top down:
//
//	tuning   searches for a method's best settings
//	merge    joins stored experiments
//	runner   makes one run, and scores it
//	store    keeps results in folders
//	export   writes a row for each query or step
//	specs    says what to run: the options, and the experiment file
//	records  is what is recorded of problems and runs, and its statistics
//	child    speaks the protocol with other programs
//	formats  numbers the layouts of files
package experiment

import (
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/specs"
)

// What to run.
type (
	// Spec describes an experiment: every method, with every seed, on every problem.
	Spec = specs.Spec
	// Option declares one field of a [Spec] for users: its flag, key, check and help.
	Option = specs.Option
	// MethodSpec is a method with its settings.
	MethodSpec = specs.MethodSpec
	// Sweep lists values of settings. The method enters once with each combination.
	Sweep = specs.Sweep
)

// What a [Spec] means by its zero values.
const (
	DefaultCase     = specs.DefaultCase
	DefaultScenario = specs.DefaultScenario
	DefaultTimeout  = specs.DefaultTimeout
)

// ExecPrefix starts the name of a method that is a command.
const ExecPrefix = specs.ExecPrefix

// ReadSpec reads a TOML experiment file. Its paths and commands start from its folder.
func ReadSpec(path string) (Spec, error) { return specs.ReadSpec(path) }

// ParseSpec is [ReadSpec] for a file's text.
func ParseSpec(path, text string) (Spec, error) { return specs.ParseSpec(path, text) }

// SpecOptions lists the options, in the order of the help.
func SpecOptions() []Option { return specs.Options() }

// Override returns the spec with some options taken from another, as flags override a file.
func Override(spec, given Spec, options []Option) Spec { return specs.Override(spec, given, options) }

// WorkError is a failure of a black box or of the disk, as opposed to bad input.
type WorkError = records.WorkError

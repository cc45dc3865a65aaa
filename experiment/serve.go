package experiment

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/zogrid/zogrid/algorithms"
	"github.com/zogrid/zogrid/experiment/internal/child"
	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/experiment/internal/store"
	"github.com/zogrid/zogrid/internal/slug"
)

// externalMethod is the algorithm's name in the results of a [Session].
const externalMethod = "external"

// Session is one run whose optimiser is the program at the other end of two
// streams, which speaks the protocol of docs/protocol.md.
type Session struct {
	// Dir, if set, gets a folder for the run when it ends. Many sessions may share one.
	Dir string
	// Replace lets the run take the place of a stored one of the same label,
	// problem and seed. One that failed is always replaced.
	Replace bool
	// Export is [Options.Export].
	Export string

	caller *child.Caller
}

// Connect returns the method that the optimiser stands for, to be a [Spec]'s only one.
func (s *Session) Connect(in io.Reader, out io.Writer) *algorithms.Method {
	s.caller = child.NewCaller(in, out)
	return new(s.caller.Optimiser(externalMethod))
}

// Serve makes the plan's one run. If the optimiser leaves without a word, the
// run is interrupted, and not stored. A read of the input may stay pending.
func (s *Session) Serve(ctx context.Context, plan *Plan) (*Results, error) {
	defer plan.Close()
	caller := s.caller
	if caller == nil {
		return nil, errors.New("the session is not connected")
	}
	if plan.Size() != 1 {
		return nil, fmt.Errorf("the options describe %d runs, and one can be open at a time: give one case, scenario, instance, day and seed, and one value of each condition", plan.Size())
	}
	if err := s.makeRoom(plan); err != nil {
		return nil, err
	}
	live := plan.Problems[0].Live
	if live != nil {
		caller.Price = new(live.Price)
	}

	var results *Results
	ended := make(chan error, 1)
	go func() {
		var err error
		results, err = plan.Execute(ctx, Options{Workers: 1, Export: s.Export})
		ended <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-ended:
		if err != nil {
			return nil, err
		}
	}
	run := &results.Runs[0]
	if caller.Left {
		run.Stop, run.Error = algorithms.StopInterrupted, ""
		return results, nil
	}
	if !caller.Recommended && live == nil {
		run.Warnings = nil // they would be about iterates, and someone may only be looking around
		if s.Dir != "" && !run.Failed() {
			run.Warnings = []string{"no point was recommended, so the start is what was scored"}
		}
	}
	if s.Dir == "" {
		return results, nil
	}
	return results, s.store(plan, run)
}

// folder is the same for two sessions only if they repeat each other.
func (s *Session) folder(plan *Plan) string {
	label := slug.Of(plan.Problems[0].Entries[0].Label)
	return filepath.Join(s.Dir, fmt.Sprintf("%s_%s_seed%d_%.8s", label, slug.Of(plan.Problems[0].ID), plan.FirstSeed, plan.Fingerprint))
}

// makeRoom finds out before the work whether its result can be stored.
func (s *Session) makeRoom(plan *Plan) error {
	if s.Dir == "" {
		return nil
	}
	if err := os.MkdirAll(s.Dir, 0o777); err != nil {
		return fmt.Errorf("results cannot be stored in %s: %w", s.Dir, err)
	}
	probe, err := os.MkdirTemp(s.Dir, ".")
	if err != nil {
		return fmt.Errorf("results cannot be stored in %s: %w", s.Dir, err)
	}
	return errors.Join(os.Remove(probe), s.checkVacant(plan))
}

func (s *Session) checkVacant(plan *Plan) error {
	stored, err := Load(s.folder(plan))
	if errors.Is(err, formats.ErrLater) {
		return err
	}
	if err == nil && !s.Replace && len(stored.Runs) > 0 && !stored.Runs[0].Failed() {
		return fmt.Errorf("%s already holds this run, and is left as it is: choose another label or seed, or set the option replace", s.folder(plan))
	}
	return nil
}

// store fills a hidden folder and renames it, so that a kill leaves no half of an experiment.
func (s *Session) store(plan *Plan, run *Run) error {
	if err := s.checkVacant(plan); err != nil {
		return err
	}
	folder, only := s.folder(plan), records.Jobs(&plan.Manifest)[0]
	draft := filepath.Join(s.Dir, "."+fmt.Sprintf("%010X", rand.Uint64()>>24)+".draft")
	defer func() { _ = os.RemoveAll(draft) }()
	if err := plan.Claim(draft); err != nil {
		return err
	}
	if err := store.WriteRun(draft, &plan.Manifest, only, run); err != nil {
		return err
	}
	err := os.Rename(draft, folder)
	if _, taken := os.Stat(folder); err != nil && taken == nil {
		err = errors.Join(
			os.Rename(filepath.Join(draft, store.ManifestFile), filepath.Join(folder, store.ManifestFile)),
			store.WriteRun(folder, &plan.Manifest, only, run))
	}
	if err != nil {
		return &WorkError{Err: err}
	}
	return nil
}

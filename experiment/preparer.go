package experiment

import (
	"context"
	"sync"

	"github.com/zogrid/zogrid/experiment/internal/specs"
	"github.com/zogrid/zogrid/scenarios"
)

// Preparer prepares several experiments, and finds the reference optimum of a plant once
// for all that pose it, behind whatever link. Its zero value is ready, for any number of goroutines.
type Preparer struct {
	mutex  sync.Mutex
	plants map[plantKey]func() (*scenarios.Scenario, error)
}

type plantKey struct {
	scenario, caseName, caseHash, instanceHash string
	instanceSeed                               uint64 // it also draws the meters
}

// Prepare gives the plan that the function [Prepare] does.
func (r *Preparer) Prepare(ctx context.Context, spec Spec) (*Plan, error) {
	return prepare(ctx, spec, r.build)
}

func (r *Preparer) build(ctx context.Context, f specs.Family) (*scenarios.Scenario, error) {
	bare := f
	bare.Options.SkipReference = true
	scenario, err := build(ctx, bare)
	if err != nil {
		return nil, err
	}
	key := plantKey{scenario: f.Kind.Name, instanceHash: scenario.InstanceHash, instanceSeed: f.Options.InstanceSeed}
	if f.Kind.OnGrid {
		key.caseName, key.caseHash = f.Network.Name(), f.Network.Hash()
	}
	r.mutex.Lock()
	if r.plants == nil {
		r.plants = map[plantKey]func() (*scenarios.Scenario, error){}
	}
	if r.plants[key] == nil {
		r.plants[key] = sync.OnceValues(func() (*scenarios.Scenario, error) { return build(ctx, f) })
	}
	once := r.plants[key]
	r.mutex.Unlock()
	if scenario, err = once(); err != nil { // as when its context ended, which the next caller's may not have
		r.mutex.Lock()
		delete(r.plants, key)
		r.mutex.Unlock()
	}
	return scenario, err
}

func build(ctx context.Context, f specs.Family) (*scenarios.Scenario, error) {
	return scenarios.New(ctx, f.Kind.Name, f.Options)
}

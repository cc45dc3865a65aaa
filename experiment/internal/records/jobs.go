package records

import (
	"fmt"

	"github.com/zogrid/zogrid/internal/slug"
)

// Job is one run of a manifest, by position.
type Job struct {
	Problem, Entry int
	Seed           uint64
}

// Jobs lists the runs by problem, then method, then seed.
func Jobs(m *Manifest) (jobs []Job) {
	for p, problem := range m.Problems {
		for e := range problem.Entries {
			for s := range uint64(m.Seeds) {
				jobs = append(jobs, Job{p, e, m.FirstSeed + s})
			}
		}
	}
	return jobs
}

// JobName is the name of a run's file, without its extension.
func JobName(m *Manifest, j Job) string {
	problem := &m.Problems[j.Problem]
	return fmt.Sprintf("%s_%d-%s_seed%d", slug.Of(problem.ID), j.Entry+1, slug.Of(problem.Entries[j.Entry].Label), j.Seed)
}

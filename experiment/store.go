package experiment

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/zogrid/zogrid/internal/atomicfile"
)

const (
	manifestFile = "experiment.json"
	runsFolder   = "runs"
)

var errLaterFormat = errors.New("it was written by a later release")

func checkFormat(path string, format int) error {
	switch {
	case format > NewestFormat:
		return fmt.Errorf("%s has format %d, and this release reads up to %d: %w", path, format, NewestFormat, errLaterFormat)
	case format < 1:
		return fmt.Errorf("%s is not a zogrid file: it has no valid format number", path)
	}
	return nil
}

func readStored[T Manifest | Run](path string) (*T, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var header struct{ Format int }
	if json.Unmarshal(data, &header) == nil {
		if err := checkFormat(path, header.Format); err != nil {
			return nil, err
		}
	}
	stored := new(T)
	if err := json.Unmarshal(data, stored); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return stored, nil
}

func readManifest(dir string) (*Manifest, error) {
	path := filepath.Join(dir, manifestFile)
	m, err := readStored[Manifest](path)
	if err != nil {
		return nil, err
	}
	if err := m.check(); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return m, nil
}

// Claim makes dir the folder of this experiment, or checks that it already is.
// A folder of other settings is refused and left as it is.
func (p *Plan) Claim(dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file, and results need a folder", dir)
	}
	// Runs are listed first: another shard that has stored one has stored the manifest too.
	strays, _ := os.ReadDir(filepath.Join(dir, runsFolder))
	stored, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		if len(strays) > 0 {
			return fmt.Errorf("%s has a folder %s but no %s: choose another folder", dir, runsFolder, manifestFile)
		}
		if err := p.createManifest(dir); err != nil && !errors.Is(err, fs.ErrExist) {
			return &WorkError{err}
		}
		stored, err = readManifest(dir)
	}
	if err != nil {
		return err
	}
	// Both lists end in "nothing more", so the shorter one differs before it runs out.
	ours := p.identity()
	for i, theirs := range stored.identity() {
		if theirs != ours[i] {
			return fmt.Errorf("%s holds an experiment with different settings, and is left as it is: it has %s, where this one has %s", dir, theirs, ours[i])
		}
	}
	p.Fingerprint = stored.Fingerprint
	return p.checkRevisions(dir, stored)
}

func (p *Plan) createManifest(dir string) error {
	data, err := json.Marshal(p.Manifest)
	if err != nil {
		return err
	}
	return atomicfile.Create(filepath.Join(dir, manifestFile), append(data, '\n'))
}

func runPath(dir string, m *Manifest, j job) string {
	return filepath.Join(dir, runsFolder, m.jobName(j)+".json")
}

func storeRun(dir string, m *Manifest, j job, run *Run) error {
	data, err := json.Marshal(run)
	if err == nil {
		err = atomicfile.Write(runPath(dir, m, j), append(data, '\n'), 0o666)
	}
	if err != nil {
		return &WorkError{err}
	}
	return nil
}

func readRun(dir string, m *Manifest, j job) (*Run, error) {
	path, problem := runPath(dir, m, j), &m.Problems[j.problem]
	run, err := readStored[Run](path)
	if err != nil {
		return nil, err
	}
	if run.Fingerprint != m.Fingerprint || run.Problem != problem.ID || run.Label != problem.Entries[j.entry].Label || run.Seed != j.seed {
		return nil, fmt.Errorf("%s belongs to another run or experiment", path)
	}
	if err := run.check(problem); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return run, nil
}

// resumeRun returns nil for a run that must be made. A file that is in its way is kept under another name.
func resumeRun(dir string, m *Manifest, j job) (*Run, error) {
	run, err := readRun(dir, m, j)
	_, unreadable := errors.AsType[*fs.PathError](err)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err == nil || unreadable || errors.Is(err, errLaterFormat):
		return run, err
	}
	return nil, os.Rename(runPath(dir, m, j), runPath(dir, m, j)+".damaged")
}

// sweepDrafts removes what a killed process left half written of these jobs.
func sweepDrafts(dir string, m *Manifest, jobs []job) {
	ours := map[string]bool{}
	for _, j := range jobs {
		ours[m.jobName(j)] = true
	}
	files, _ := os.ReadDir(filepath.Join(dir, runsFolder))
	for _, file := range files {
		if target, isDraft := atomicfile.Target(file.Name()); isDraft && ours[strings.TrimSuffix(target, ".json")] {
			_ = os.Remove(filepath.Join(dir, runsFolder, file.Name())) // a draft that stays does no harm
		}
	}
}

// Load reads a folder of results. It runs nothing and changes nothing.
func Load(dir string) (*Results, error) {
	m, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no experiment: it has no %s", dir, manifestFile)
	}
	if err != nil {
		return nil, err
	}
	results := &Results{Manifest: *m}
	for _, j := range m.jobs() {
		switch run, err := readRun(dir, m, j); {
		case err == nil:
			results.Runs = append(results.Runs, *run)
		case errors.Is(err, errLaterFormat):
			return nil, err
		case errors.Is(err, fs.ErrNotExist):
			results.Missing = append(results.Missing, m.jobName(j))
		default:
			results.Missing = append(results.Missing, fmt.Sprintf("%s (%v)", m.jobName(j), err))
		}
	}
	results.sortOutRevisions()
	return results, nil
}

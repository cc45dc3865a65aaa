// Package store keeps results in folders, and reads them back.
package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/zogrid/zogrid/experiment/internal/formats"
	"github.com/zogrid/zogrid/experiment/internal/records"
	"github.com/zogrid/zogrid/internal/atomicfile"
)

// The layout of a folder of results.
const (
	ManifestFile = "experiment.json"
	RunsFolder   = "runs"
)

func readStored[T records.Manifest | records.Run](path string) (*T, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var header struct{ Format int }
	if json.Unmarshal(data, &header) == nil {
		if err := formats.Check(path, header.Format); err != nil {
			return nil, err
		}
	}
	stored := new(T)
	if err := json.Unmarshal(data, stored); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return stored, nil
}

func readManifest(dir string) (*records.Manifest, error) {
	path := filepath.Join(dir, ManifestFile)
	m, err := readStored[records.Manifest](path)
	if err != nil {
		return nil, err
	}
	if err := checkManifest(m); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return m, nil
}

// Claim makes dir the folder of an experiment, or checks that it already is. The
// manifest then takes the folder's fingerprint.
func Claim(dir string, m *records.Manifest) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file, and results need a folder", dir)
	}
	// Runs are listed first: another shard that has stored one has stored the manifest too.
	strays, _ := os.ReadDir(filepath.Join(dir, RunsFolder))
	stored, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		if len(strays) > 0 {
			return fmt.Errorf("%s has a folder %s but no %s: choose another folder", dir, RunsFolder, ManifestFile)
		}
		if err := createManifest(dir, m); err != nil && !errors.Is(err, fs.ErrExist) {
			return &records.WorkError{Err: err}
		}
		stored, err = readManifest(dir)
	}
	if err != nil {
		return err
	}
	// Both lists end in "nothing more", so the shorter one differs before it runs out.
	ours := records.Identity(m)
	for i, theirs := range records.Identity(stored) {
		if theirs != ours[i] {
			return fmt.Errorf("%s holds an experiment with different settings, and is left as it is: it has %s, where this one has %s", dir, theirs, ours[i])
		}
	}
	for i := range stored.Problems {
		if change := records.Rescored(&stored.Problems[i], &m.Problems[i]); change != "" {
			return fmt.Errorf("%s is left as it is: it was begun by version %s, and this release scores %s with another %s. It can still be reported; make new runs in another folder",
				dir, stored.Version, stored.Problems[i].ID, change)
		}
	}
	m.Fingerprint = stored.Fingerprint
	return checkRevisions(dir, m, stored)
}

func createManifest(dir string, m *records.Manifest) error {
	data, err := json.Marshal(m)
	if err != nil {
		return err
	}
	return atomicfile.Create(filepath.Join(dir, ManifestFile), append(data, '\n'))
}

// RunPath is the file of a run.
func RunPath(dir string, m *records.Manifest, j records.Job) string {
	return filepath.Join(dir, RunsFolder, records.JobName(m, j)+".json")
}

// WriteRun stores a run, whole or not at all.
func WriteRun(dir string, m *records.Manifest, j records.Job, run *records.Run) error {
	data, err := json.Marshal(run)
	if err == nil {
		err = atomicfile.Write(RunPath(dir, m, j), append(data, '\n'), 0o666)
	}
	if err != nil {
		return &records.WorkError{Err: err}
	}
	return nil
}

func readRun(dir string, m *records.Manifest, j records.Job) (*records.Run, error) {
	path, problem := RunPath(dir, m, j), &m.Problems[j.Problem]
	run, err := readStored[records.Run](path)
	if err != nil {
		return nil, err
	}
	if run.Fingerprint != m.Fingerprint || run.Problem != problem.ID || run.Label != problem.Entries[j.Entry].Label || run.Seed != j.Seed {
		return nil, fmt.Errorf("%s belongs to another run or experiment", path)
	}
	if err := checkRun(run, problem); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return run, nil
}

// ResumeRun returns nil for a run that must be made. A file that is in its way is kept under another name.
func ResumeRun(dir string, m *records.Manifest, j records.Job) (*records.Run, error) {
	run, err := readRun(dir, m, j)
	_, unreadable := errors.AsType[*fs.PathError](err)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err == nil || unreadable || errors.Is(err, formats.ErrLater):
		return run, err
	}
	return nil, os.Rename(RunPath(dir, m, j), RunPath(dir, m, j)+".damaged")
}

// SweepDrafts removes what a killed process left half written of these jobs.
func SweepDrafts(dir string, m *records.Manifest, jobs []records.Job) {
	ours := map[string]bool{}
	for _, j := range jobs {
		ours[records.JobName(m, j)] = true
	}
	files, _ := os.ReadDir(filepath.Join(dir, RunsFolder))
	for _, file := range files {
		if target, isDraft := atomicfile.Target(file.Name()); isDraft && ours[strings.TrimSuffix(target, ".json")] {
			_ = os.Remove(filepath.Join(dir, RunsFolder, file.Name())) // a draft that stays does no harm
		}
	}
}

// Load reads a folder of results. It runs nothing and changes nothing.
func Load(dir string) (*records.Results, error) {
	m, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no experiment: it has no %s", dir, ManifestFile)
	}
	if err != nil {
		return nil, err
	}
	results := &records.Results{Manifest: *m}
	for _, j := range records.Jobs(m) {
		switch run, err := readRun(dir, m, j); {
		case err == nil:
			results.Runs = append(results.Runs, *run)
		case errors.Is(err, formats.ErrLater):
			return nil, err
		case errors.Is(err, fs.ErrNotExist):
			results.Missing = append(results.Missing, records.JobName(m, j))
		default:
			results.Missing = append(results.Missing, fmt.Sprintf("%s (%v)", records.JobName(m, j), err))
		}
	}
	sortOutRevisions(results)
	return results, nil
}

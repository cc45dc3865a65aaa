package slurm

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/atomicfile"
)

// Inputs are the files that a job reads, as they were when it was submitted.
type Inputs struct {
	folder   string
	contents map[string][]byte // by absolute path
}

// Freeze reads files, given by absolute paths, for [Job.Submit] to store. Their
// folder is named by their contents, so a later submission cannot change them.
func (j *Job) Freeze(paths []string) (Inputs, error) {
	contents, hash := map[string][]byte{}, sha256.New()
	for _, path := range slices.Compact(slices.Sorted(slices.Values(paths))) {
		data, err := os.ReadFile(path)
		if err != nil {
			return Inputs{}, err
		}
		contents[path] = data
		hash.Write(fmt.Appendf(nil, "%q %x\n", path, sha256.Sum256(data)))
	}
	j.inputs = Inputs{filepath.Join(j.folder(), fmt.Sprintf("inputs-%.6x", hash.Sum(nil))), contents}
	return j.inputs, nil
}

// Copy returns where the tasks find a file. The copies keep their whole paths, so
// that one which includes another still finds it.
func (in Inputs) Copy(path string) string {
	return filepath.Join(in.folder, strings.TrimPrefix(path, filepath.VolumeName(path)))
}

func (in Inputs) store() error {
	for path, data := range in.contents {
		if err := writeOnce(in.Copy(path), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// keep copies the program to where the nodes can reach it, in a folder that no
// other build has. "go run" deletes its own, and a rebuild must not change queued jobs.
func (j *Job) keep(program string) (string, error) {
	data, err := os.ReadFile(program)
	if err != nil {
		return "", err
	}
	path := filepath.Join(j.folder(), fmt.Sprintf("%.4x", sha256.Sum256(data)), "testbed")
	return path, writeOnce(path, data, 0o777)
}

// writeOnce leaves alone a copy that running tasks may have open.
func writeOnce(path string, data []byte, mode fs.FileMode) error {
	_, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return atomicfile.Write(path, data, mode)
	}
	return err
}

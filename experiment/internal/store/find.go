package store

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/zogrid/zogrid/experiment/internal/records"
)

// Stored is an experiment that was found in Dir, which is Root or lies below it.
type Stored struct {
	*records.Results
	Root, Dir string
}

// LoadAll reads every experiment in or below some folders, but for hidden ones.
// Each folder must have at least one.
func LoadAll(roots ...string) (all []Stored, err error) {
	seen := map[string]bool{}
	for _, root := range roots {
		dirs, err := experimentFolders(root)
		if len(dirs) == 0 {
			dirs = []string{root} // for Load to explain
		} else if err != nil {
			return nil, err
		}
		for _, dir := range dirs {
			results, err := Load(dir)
			if err != nil {
				return nil, err
			}
			place, err := filepath.Abs(dir)
			if err == nil {
				place, err = filepath.EvalSymlinks(place)
			}
			if err != nil {
				return nil, fmt.Errorf("cannot locate %s: %w", dir, err)
			}
			if !seen[place] {
				seen[place], all = true, append(all, Stored{results, filepath.Clean(root), filepath.Clean(dir)})
			}
		}
	}
	return all, nil
}

func experimentFolders(root string) (dirs []string, err error) {
	entries, err := os.ReadDir(root)
	if _, statErr := os.Stat(filepath.Join(root, ManifestFile)); statErr == nil {
		dirs = []string{root}
	}
	for _, entry := range entries {
		if entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") && err == nil {
			var below []string
			below, err = experimentFolders(filepath.Join(root, entry.Name()))
			dirs = append(dirs, below...)
		}
	}
	return dirs, err
}

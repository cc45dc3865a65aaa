package specs

import (
	"path/filepath"
	"slices"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
)

// MapPaths returns the spec with the path of each input file changed. The names
// of built-in cases and days stay, and so do commands.
func (s Spec) MapPaths(change func(path string) string) Spec {
	s.Cases, s.Profiles = slices.Clone(s.Cases), slices.Clone(s.Profiles)
	apply := func(name *string, isFile bool) {
		if isFile {
			*name = change(*name)
		}
	}
	for i, name := range s.Cases {
		apply(&s.Cases[i], isCaseFile(name))
	}
	for i, name := range s.Profiles {
		apply(&s.Profiles[i], IsProfileFile(name))
	}
	apply(&s.Profile.Name, IsProfileFile(s.Profile.Name))
	apply(&s.Instance, s.Instance != "")
	apply(&s.CaseOptions.LoadsFile, s.CaseOptions.LoadsFile != "")
	return s
}

func isCaseFile(name string) bool { return name != "" && !cases.IsBuiltin(name) }

// IsProfileFile tells a file from a built-in day.
func IsProfileFile(name string) bool { return name != "" && !demand.IsDay(name) }

func (s Spec) path(name string) string {
	if name == "" || s.Dir == "" || filepath.IsAbs(name) {
		return name
	}
	if joined := filepath.Join(s.Dir, name); isCaseFile(joined) && IsProfileFile(joined) {
		return joined
	}
	return name // such as ./cloudy, which is a file only with its dot
}

package specs

import (
	"path/filepath"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/demand"
)

// MapPaths returns the spec with the path of each input file changed. The names
// of built-in cases and days stay, and so do commands.
func (s Spec) MapPaths(change func(path string) string) Spec {
	for _, o := range Options() {
		if !o.NamesFiles() {
			continue
		}
		names := o.Values(s)
		o.field.clear(&s)
		for _, name := range names {
			if o.isFile(name) {
				name = change(name)
			}
			_ = o.field.add(&s, name) // any text is a name
		}
	}
	if IsProfileFile(s.Profile.Name) {
		s.Profile.Name = change(s.Profile.Name)
	}
	return s
}

func isNamed(name string) bool { return name != "" }

func isCaseFile(name string) bool { return name != "" && !cases.IsBuiltin(name) }

// IsProfileFile tells a file from a built-in day.
func IsProfileFile(name string) bool {
	return name != "" && !demand.IsDay(name) && !demand.IsCase(name)
}

func (s Spec) path(name string) string {
	if name == "" || s.Dir == "" || filepath.IsAbs(name) {
		return name
	}
	if joined := filepath.Join(s.Dir, name); isCaseFile(joined) && IsProfileFile(joined) {
		return joined
	}
	return name // such as ./cloudy, which is a file only with its dot
}

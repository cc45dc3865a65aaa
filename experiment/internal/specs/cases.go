package specs

import (
	"path/filepath"
	"slices"
	"strconv"

	"github.com/zogrid/zogrid/cases"
	"github.com/zogrid/zogrid/internal/slug"
)

func (s Spec) openCases() (opened []Family, warnings []string, err error) {
	for _, name := range OrDefault(s.Cases, DefaultCase) {
		options := s.CaseOptions
		if !isCaseFile(name) && slices.ContainsFunc(s.Cases, isCaseFile) {
			options = cases.Options{} // they are meant for the files beside it
		}
		c, said, err := cases.Open(name, options)
		if err != nil {
			return nil, nil, err
		}
		opened, warnings = append(opened, Family{CaseName: name, Network: c}), append(warnings, said...)
	}
	tellApart(opened)
	return opened, warnings, nil
}

// tellApart renames different cases of one name. Circuits, whose names seldom say
// much, get their file's or their folder's. All else gets its place in the list.
func tellApart(opened []Family) {
	hasNamesake := func(f Family, among []Family) bool {
		return slices.ContainsFunc(among, func(other Family) bool {
			return other.CaseName != f.CaseName && slug.Of(other.Network.Name()) == slug.Of(f.Network.Name())
		})
	}
	marks := make([]string, len(opened))
	for i, f := range opened {
		if f.Network.Circuit == nil || !hasNamesake(f, opened) {
			continue
		}
		marks[i] = filepath.Base(f.CaseName)
		if slices.ContainsFunc(opened, func(other Family) bool {
			return other.CaseName != f.CaseName && filepath.Base(other.CaseName) == marks[i]
		}) {
			full, _ := filepath.Abs(f.CaseName) // the same name from any working directory
			marks[i] = filepath.Base(filepath.Dir(full))
		}
	}
	rename := func(f Family, mark string) {
		if f.Network.Circuit != nil {
			f.Network.Circuit.Name += " (" + mark + ")"
		} else {
			f.Network.Network.Name += " (" + mark + ")"
		}
	}
	for i, f := range opened {
		if marks[i] != "" {
			rename(f, marks[i])
		}
		if hasNamesake(f, opened[:i]) {
			rename(f, strconv.Itoa(i+1))
		}
	}
}

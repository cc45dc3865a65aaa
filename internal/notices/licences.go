package notices

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/internal/lazy"
)

type licence struct{ name, text string }

var (
	legalName   = lazy.Regexp(`(?i)licen[cs]e|^copying|^notice|^patents`)
	licenceName = lazy.Regexp(`(?i)licen[cs]e|^copying`)
)

// licences reads those in the part's root, and on the way down to each linked package.
func (p part) licences() (all []licence, err error) {
	folders := []string{p.root}
	for _, folder := range p.folders {
		for ; len(folder) > len(p.root); folder = filepath.Dir(folder) {
			folders = append(folders, folder)
		}
	}
	slices.Sort(folders)
	for _, folder := range slices.Compact(folders) {
		paths, err := legalFiles(folder, false)
		if err != nil {
			return nil, fmt.Errorf("the licence of %s cannot be read: %w", p.name, err)
		}
		for _, path := range paths {
			name := filepath.ToSlash(path[len(p.root)+1:])
			if p.name == "github.com/golang/freetype" && name == "licenses/gpl.txt" {
				continue // the licence that is not used
			}
			data, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			text := strings.ToValidUTF8(strings.ReplaceAll(string(data), "\r\n", "\n"), "?")
			all = append(all, licence{name, strings.Trim(text, "\n")})
		}
	}
	if !slices.ContainsFunc(all, func(l licence) bool { return licenceName().MatchString(l.name) }) {
		return nil, fmt.Errorf("%s is linked, and has no licence file in %s", p.name, p.root)
	}
	return all, nil
}

// legalFiles takes every file of a folder that is itself named for licences.
func legalFiles(folder string, every bool) (paths []string, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case !every && !legalName().MatchString(entry.Name()) || filepath.Ext(path) == ".go":
		case entry.IsDir():
			inside, err := legalFiles(path, true)
			if err != nil {
				return nil, err
			}
			paths = append(paths, inside...)
		default:
			paths = append(paths, path)
		}
	}
	return paths, nil
}

package matpower

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/zogrid/zogrid/grid/matpower/internal/mfile"
	"github.com/zogrid/zogrid/internal/textfile"
)

// maxParents bounds the cases that one file may draw on, at first hand or not.
const maxParents = 16

// session is the reading of one file, and of the cases that it starts from.
type session struct {
	Reader
	files    []string
	warnings []string
	open     []string // the files being run, outermost first
	parents  map[request]parent
}

type request struct {
	folder, name string
	isCall       bool
}

type parent struct {
	workspace *mfile.Workspace
	path      string
	err       error
}

func (s *session) loaderIn(folder string) mfile.Loader {
	return func(name string, isCall bool) (*mfile.Workspace, string, error) {
		r := request{folder, name, isCall}
		p, known := s.parents[r]
		if !known {
			p.workspace, p.path, p.err = s.load(r)
			s.parents[r] = p
		}
		return p.workspace, p.path, p.err
	}
}

func (s *session) load(r request) (*mfile.Workspace, string, error) {
	name, data, err := s.find(r)
	if err != nil {
		return nil, "", err
	}
	workspace, err := s.run(name, data)
	if err == nil && r.isCall && len(workspace.Outputs) > 0 {
		return workspace, workspace.Outputs[0], nil
	}
	var file *caseFile
	if err == nil {
		file, err = findCase(workspace)
	}
	if err != nil {
		return nil, "", errors.New(inFile(name, err).Error()) // its line is not one of the caller's
	}
	if file.prefix != "" {
		return workspace, strings.TrimSuffix(file.prefix, "."), nil
	}
	// As loadcase does, gather the tables of version 1 into a struct.
	gathered := mfile.NewWorkspace()
	gathered.Set("mpc.baseMVA", mfile.NewMatrix(1, 1, []float64{file.baseMVA}))
	for _, format := range tableFormats {
		gathered.Set("mpc."+format.field, file.tables[format.table].Matrix)
	}
	return gathered, "mpc", nil
}

// find looks beside the file, and then among the stock cases.
func (s *session) find(r request) (name string, data []byte, err error) {
	written := strings.ReplaceAll(r.name, `\`, "/")
	extensions := []string{".mat", ".m"} // in the order in which loadcase tries them
	if extension := path.Ext(written); slices.Contains(extensions, extension) {
		written, extensions = strings.TrimSuffix(written, extension), []string{extension}
	} else if r.isCall {
		extensions = extensions[1:]
	}
	// A path from another computer still tells the file's name.
	for _, stem := range []string{written, path.Base(written)} {
		for _, extension := range extensions {
			name = filepath.Join(r.folder, stem+extension)
			if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() || !filepath.IsLocal(stem) {
				continue
			}
			if slices.Contains(s.open, name) {
				return "", nil, fmt.Errorf("%s starts from itself", name)
			}
			if len(s.files) == maxParents {
				return "", nil, fmt.Errorf("the case draws on more than the limit of %d other files", maxParents)
			}
			s.files = append(s.files, name)
			data, err = textfile.ReadBytes(name, MaxFileBytes)
			return name, data, err
		}
	}
	name = path.Base(written)
	if s.Stock != nil {
		if text, warning, found := s.Stock(name); found {
			if warning != "" && !slices.Contains(s.warnings, warning) {
				s.warnings = append(s.warnings, warning)
			}
			return name, []byte(text), nil
		}
	}
	if r.isCall && !strings.Contains(strings.ToLower(name), "case") {
		return "", nil, mfile.ErrNoSuchFile
	}
	return "", nil, fmt.Errorf("the case %.80q is not built in, and is not beside this file: copy %.80s%s there", r.name, name, extensions[len(extensions)-1])
}

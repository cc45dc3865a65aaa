// Package matpower reads MATPOWER case files, versions 1 and 2, as they are
// distributed: tables, and the MATLAB statements that convert their units or
// edit another case. It also reads cases saved as binary .mat files.
//
// A statement that could change the network is either applied or refused with
// its line. docs/input-files.md lists what is supported and the limits.
package matpower

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/zogrid/zogrid/grid"
	"github.com/zogrid/zogrid/grid/matpower/internal/matfile"
	"github.com/zogrid/zogrid/grid/matpower/internal/mfile"
	"github.com/zogrid/zogrid/internal/lazy"
	"github.com/zogrid/zogrid/internal/textfile"
)

// MaxFileBytes is the size of the largest case file.
const MaxFileBytes = 256 << 20

// Reader reads case files that may start from cases that are not on disk.
type Reader struct {
	// Stock, if set, gives the text of a case for a name that no file has, with a
	// warning if it may not be the case that was meant.
	Stock func(name string) (text, warning string, found bool)
}

// ReadFile reads and validates a case file. The network is named after the file.
// The warnings name data that a power flow will ignore, such as DC lines.
func ReadFile(path string) (net *grid.Network, warnings []string, err error) {
	data, err := textfile.ReadBytes(path, MaxFileBytes)
	if err != nil {
		return nil, nil, err
	}
	return Parse(path, data)
}

// Parse is [ReadFile] for the contents of a file of the given name. A case that it
// starts from is read from that name's folder.
func Parse(name string, data []byte) (net *grid.Network, warnings []string, err error) {
	net, _, warnings, err = Reader{}.Parse(name, data)
	return net, warnings, err
}

// Recognise reports whether data is a .mat file, or has statements of a case file.
func Recognise(data []byte) bool {
	if matfile.Recognise(data) || otherSavedFormat("", data) != nil {
		return true
	}
	const enough = 1 << 20
	text, err := textfile.Decode(data[:min(len(data), enough)])
	return err == nil && caseStatement().MatchString(text)
}

var caseStatement = lazy.Regexp(`(?m)^[ \t]*(function[ \t]+(\[|\w+[ \t]*=)|(\w+\.)?(bus|branch)[ \t]*=[ \t]*\[|mpc[ \t]*[.=]|\w+[ \t]*=[ \t]*loadcase\b)`)

// Parse is the function [Parse], and also lists the other files that were read.
func (r Reader) Parse(name string, data []byte) (net *grid.Network, files, warnings []string, err error) {
	s := &session{Reader: r, parents: map[request]parent{}}
	workspace, err := s.run(name, data)
	if err != nil {
		return nil, nil, nil, inFile(name, err)
	}
	file, err := findCase(workspace)
	if err != nil {
		return nil, nil, nil, inFile(name, err)
	}
	if net, err = file.convert(); err == nil {
		err = net.Validate()
	}
	if err != nil {
		return nil, nil, nil, inFile(name, file.locate(err))
	}
	file.moveDispatchableLoads(net)
	net.Name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	return net, s.files, append(s.warnings, file.warnings(name)...), nil
}

// run returns the variables that a file holds, or leaves behind.
func (s *session) run(name string, data []byte) (workspace *mfile.Workspace, err error) {
	if err := textfile.CheckSize(int64(len(data)), MaxFileBytes); err != nil {
		return nil, err
	}
	if matfile.Recognise(data) {
		if workspace, err = readMAT(data); errors.Is(err, matfile.ErrVersion73) {
			err = withSaveAdvice(err)
		}
	} else if err = otherSavedFormat(name, data); err != nil {
		err = withSaveAdvice(err)
	} else {
		workspace, err = s.runText(name, data)
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range workspace.Warnings {
		s.warnings = append(s.warnings, inFile(name, warning).Error())
	}
	return workspace, nil
}

func (s *session) runText(name string, data []byte) (*mfile.Workspace, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	s.open = append(s.open, filepath.Clean(name))
	defer func() { s.open = s.open[:len(s.open)-1] }()
	return mfile.Run(text, s.loaderIn(filepath.Dir(name)))
}

func inFile(name string, err error) error {
	if located, ok := errors.AsType[*mfile.Error](err); ok {
		return fmt.Errorf("%s: %s", place(name, located.Line), located.Reason)
	}
	if located, ok := errors.AsType[*rowError](err); ok {
		return fmt.Errorf("%s: %w", place(name, located.line), err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// place leaves out a line of 0, which is that of data from a binary or another file.
func place(name string, line int) string {
	if line == 0 {
		return name
	}
	return fmt.Sprintf("%s:%d", name, line)
}

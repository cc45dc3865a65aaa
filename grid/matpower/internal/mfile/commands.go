package mfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// harmlessCommands print, draw, solve or save. They are known by name as they may
// come without brackets, and then look like a script, which could change anything.
var harmlessCommands = strings.Fields(`
	addpath assert axis beep box cla clc clf close colorbar colormap diary disp display drawnow echo figure format
	fprintf grid hold legend more mpver pause pkg print printf printpf rng rundcopf rundcpf runopf runpf save shg
	subplot tic title toc warning who whos xlabel ylabel zoom`)

// workspaceFunctions are those that change or end their caller's workspace. No
// other function can: MATLAB passes its arguments by value.
var workspaceFunctions = strings.Fields(`
	assignin builtin clear clearvars define_constants error eval evalc evalin feval global
	importdata input keyboard load run source syms uiimport uiload uiopen`)

func (m *machine) isHarmless(s *statement) bool {
	switch {
	case s.kind == command:
		return slices.Contains(harmlessCommands, s.word) && m.isFree(s.word)
	case m.variables.fields[s.word] != nil:
		return true // it only prints a value
	case m.localFunctions[s.word]:
		return !m.localsEscape
	case isBare(s):
		_, isBuiltin := lookupBuiltin(s.word)
		return isBuiltin || slices.Contains(harmlessCommands, s.word)
	}
	return !slices.Contains(workspaceFunctions, s.word)
}

func isBare(s *statement) bool {
	return s.kind == command || s.source.kind == nameExpr || s.source.kind == indexExpr && len(s.source.operands) == 1
}

func (m *machine) runCommand(s *statement) error {
	switch isFree := m.isFree(s.word); {
	case s.word == "assert" && isFree && s.kind == evaluation && s.source.kind == indexExpr && len(s.source.operands) > 1:
		m.checkAssertion(s.line, s.source.operands[1:])
		return nil
	case m.isHarmless(s):
		return nil
	case s.word == "define_constants" && isFree && isBare(s):
		return m.defineConstants(s.line)
	case (s.word == "clear" || s.word == "clearvars") && isFree && isBare(s):
		return m.clear(s.arguments)
	case s.word == "error" && isFree:
		return errors.New("the file stops itself with an error here")
	case s.kind == evaluation && isBare(s) && !slices.Contains(workspaceFunctions, s.word):
		return fmt.Errorf("%.40q is not a variable or a supported function; as a script, it could change the network", s.word)
	}
	return fmt.Errorf("the command %.40q is not supported, and could change the network", s.word)
}

func (m *machine) checkAssertion(line int, arguments []*expr) {
	// Octave's assert(a, b) compares the two.
	if len(arguments) > 1 && arguments[1].kind != textExpr || len(m.warnings) > 0 {
		return
	}
	if holds, err := m.condition(arguments[0]); err == nil && !holds {
		m.warnings = append(m.warnings, &Error{line, "this assertion fails, so MATLAB would stop here"})
	}
}

func (m *machine) clear(names []string) error {
	if len(names) == 0 || names[0] == "all" || names[0] == "variables" {
		m.variables = newStruct()
	}
	for _, name := range names {
		if !isLetter(name[0]) {
			return errors.New("clear is supported only with plain names")
		}
		delete(m.variables.fields, name)
	}
	return nil
}
